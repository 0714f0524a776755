apiVersion: batch/v1
kind: Job
metadata:
  name: inventory-worker-migration
  labels:
    app.kubernetes.io/name: inventory-worker-migration
spec:
  backoffLimit: 6
  activeDeadlineSeconds: 3600
  # A Job cannot be edited, so it removes itself in time for the next version's.
  ttlSecondsAfterFinished: 600
  template:
    metadata:
      labels:
        app.kubernetes.io/name: inventory-worker-migration
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: migrate
          image: inventory-worker
          args: [migrate]
          env:
            - name: ConnectionStrings__Postgres
              valueFrom:
                secretKeyRef: { name: inventory-worker, key: postgres }
          resources:
            requests: { cpu: 100m, memory: 128Mi }
            limits: { memory: 512Mi }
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
