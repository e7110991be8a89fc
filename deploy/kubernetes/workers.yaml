apiVersion: apps/v1
kind: Deployment
metadata:
  name: shardsort-worker
spec:
  replicas: 2
  selector:
    matchLabels:
      app: shardsort-worker
  template:
    metadata:
      labels:
        app: shardsort-worker
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: worker
          image: shardsort
          imagePullPolicy: IfNotPresent
          args: [worker, --join, "shardsort-coordinator:25520", --host, 0.0.0.0, --port, "25521", --data-port, "25531", --parallel, "2"]
          ports:
            - {name: nodes, containerPort: 25521}
            - {name: data, containerPort: 25531}
          # A worker listens only while it has a coordinator, and waits for one by itself. So its port
          # tells whether it is ready, and a liveness probe would restart it for nothing.
          readinessProbe:
            tcpSocket: {port: nodes}
          # A node takes about two thirds of its memory limit for records, and spills the rest.
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: credentials, mountPath: /etc/shardsort/credentials, readOnly: true}
            - {name: spill, mountPath: /var/spool/shardsort}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: credentials
          secret:
            secretName: shardsort-credentials
            defaultMode: 0440
            # A worker has no use for the API's token.
            items:
              - {key: certificate.pem, path: certificate.pem}
              - {key: key.pem, path: key.pem}
        - name: spill
          # Spill files have no names, so the size limit of an emptyDir would not see them.
          ephemeral:
            volumeClaimTemplate:
              spec:
                accessModes: [ReadWriteOnce]
                resources:
                  requests: {storage: 100Gi}
        - name: tmp
          emptyDir: {sizeLimit: 64Mi}
