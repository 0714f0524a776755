# docs/deployment.md has the steps. The Secret `inventory-worker` is yours to create.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - migration.yaml
  - deployment.yaml
  - service.yaml
images:
  # Add newName with the registry that you pushed the image to.
  - name: inventory-worker
    newTag: 1.0.0
