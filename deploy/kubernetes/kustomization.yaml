# shardsort credentials deploy/kubernetes/credentials
# kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - coordinator.yaml
  - workers.yaml
  # For data on the workers' own disks, take this too or instead.
  # - folder-workers.yaml
secretGenerator:
  - name: shardsort-credentials
    files:
      - credentials/certificate.pem
      - credentials/key.pem
      - credentials/token
images:
  # Name the image that you built from deploy/Dockerfile and pushed.
  - name: shardsort
    newName: shardsort
    newTag: latest
