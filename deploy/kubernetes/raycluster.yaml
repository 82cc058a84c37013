# A standing cluster for `gearstudy submit`, with no workers while it is idle. See docs/guides/deploy.md.
apiVersion: ray.io/v1
kind: RayCluster
metadata:
  name: gearstudy
spec:
  rayVersion: "2.61.0"
  authOptions:
    mode: token  # KubeRay makes one, and keeps it in the Secret "gearstudy"
  enableInTreeAutoscaling: true
  autoscalerOptions:
    version: v2
    idleTimeoutSeconds: 120
    securityContext: &container-security
      allowPrivilegeEscalation: false
      capabilities: {drop: [ALL]}
  headGroupSpec:
    serviceType: ClusterIP  # reach it with kubectl port-forward
    rayStartParams:
      num-cpus: "0"  # the head runs the studies' drivers, and computes no designs
    template:
      spec:
        securityContext: &pod-security
          runAsNonRoot: true
          fsGroup: 1000
          seccompProfile: {type: RuntimeDefault}
        containers:
          - name: head
            image: &image gearstudy:local  # replace with the image that you pushed
            securityContext: *container-security
            envFrom:
              - secretRef: {name: gearstudy-s3, optional: true}  # keys for --out s3://…
            ports:
              - {name: gcs-server, containerPort: 6379}
              - {name: dashboard, containerPort: 8265}
            resources:
              requests: {cpu: "2", memory: 8Gi}
              limits: {cpu: "2", memory: 8Gi}
            volumeMounts:
              - {name: studies, mountPath: /studies}
        volumes:
          - name: studies
            persistentVolumeClaim: {claimName: gearstudy-studies}
  workerGroupSpecs:
    - groupName: workers
      minReplicas: 0
      maxReplicas: 16
      rayStartParams: {}
      template:
        spec:
          automountServiceAccountToken: false
          securityContext: *pod-security
          containers:
            - name: worker
              image: *image
              securityContext: *container-security
              resources:  # one design at a time for each CPU
                requests: {cpu: "4", memory: 8Gi}
                limits: {cpu: "4", memory: 8Gi}
