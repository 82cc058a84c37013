# Where raycluster.yaml keeps its study folders. In a file of its own, so that deleting the cluster keeps them.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: gearstudy-studies
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests:
      storage: 20Gi
