apiVersion: apps/v1
kind: Deployment
metadata:
  name: inventory-worker
  labels:
    app.kubernetes.io/name: inventory-worker
spec:
  replicas: 2
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  selector:
    matchLabels:
      app.kubernetes.io/name: inventory-worker
  template:
    metadata:
      labels:
        app.kubernetes.io/name: inventory-worker
    spec:
      # Longer than the 60 seconds that the worker allows itself to stop.
      terminationGracePeriodSeconds: 70
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: inventory-worker
      containers:
        - name: worker
          image: inventory-worker
          args: [serve]
          ports:
            - { name: http, containerPort: 8080 }
          env:
            - name: ConnectionStrings__Postgres
              valueFrom:
                secretKeyRef: { name: inventory-worker, key: postgres }
            - name: ConnectionStrings__RabbitMq
              valueFrom:
                secretKeyRef: { name: inventory-worker, key: rabbitmq }
            - name: Inventory__ApiKey
              valueFrom:
                secretKeyRef: { name: inventory-worker, key: api-key }
            # The Job migrates. A new pod stays unready until it has.
            - name: Inventory__MigrateOnStart
              value: "false"
            # Add the name of your Ingress.
            - name: AllowedHosts
              value: inventory-worker;*.svc;*.svc.cluster.local
            - name: Logging__Console__FormatterName
              value: json
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 60
          # Liveness ignores PostgreSQL and RabbitMQ: the worker waits out their outages, and a restart would not help.
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 20
            timeoutSeconds: 10
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            periodSeconds: 10
            timeoutSeconds: 8
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            limits: { cpu: "2", memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: tmp
          emptyDir: { sizeLimit: 64Mi }
