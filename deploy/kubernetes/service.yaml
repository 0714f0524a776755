apiVersion: v1
kind: Service
metadata:
  name: inventory-worker
  labels:
    app.kubernetes.io/name: inventory-worker
spec:
  selector:
    app.kubernetes.io/name: inventory-worker
  ports:
    - { name: http, port: 80, targetPort: http }
