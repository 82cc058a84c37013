# One study on a cluster of its own, which is deleted afterwards. See docs/guides/deploy.md.
apiVersion: ray.io/v1
kind: RayJob
metadata:
  name: gearstudy-job
spec:
  # Name your bucket here: nothing in the pods outlasts the job.
  entrypoint: gearstudy run /study/study.toml --address auto --out s3://YOUR_BUCKET/study
  backoffLimit: 2  # a retry gets a new cluster, and goes on from what the bucket holds
  shutdownAfterJobFinishes: true
  rayClusterSpec:
    rayVersion: "2.61.0"
    authOptions:
      mode: token  # KubeRay makes one for each cluster
    enableInTreeAutoscaling: true
    autoscalerOptions:
      version: v2
      securityContext: &container-security
        allowPrivilegeEscalation: false
        capabilities: {drop: [ALL]}
    headGroupSpec:
      serviceType: ClusterIP
      rayStartParams:
        num-cpus: "0"  # the head runs the study's driver, and computes no designs
      template:
        spec:
          securityContext: &pod-security
            runAsNonRoot: true
            seccompProfile: {type: RuntimeDefault}
          containers:
            - name: head
              image: &image gearstudy:local  # replace with the image that you pushed
              securityContext: *container-security
              envFrom:
                - secretRef: {name: gearstudy-s3}
              ports:
                - {name: gcs-server, containerPort: 6379}
                - {name: dashboard, containerPort: 8265}
              resources:
                requests: {cpu: "2", memory: 8Gi}
                limits: {cpu: "2", memory: 8Gi}
              volumeMounts:
                - {name: study, mountPath: /study}
          volumes:
            - name: study
              configMap: {name: gearstudy-study}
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
