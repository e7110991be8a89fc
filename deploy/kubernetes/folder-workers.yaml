# Workers that each keep a volume, which jobs read and write as workers://. After scaling down, retire
# the workers that are gone.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: shardsort-folder-worker
spec:
  serviceName: shardsort-folder-worker
  podManagementPolicy: Parallel
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 100Gi}
  replicas: 2
  selector:
    matchLabels:
      app: shardsort-folder-worker
  template:
    metadata:
      labels:
        app: shardsort-folder-worker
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
          args: [worker, --join, "shardsort-coordinator:25520", --host, 0.0.0.0, --port, "25521", --data-port, "25531", --parallel, "2", --local-dir, /data]
          ports:
            - {name: nodes, containerPort: 25521}
            - {name: data, containerPort: 25531}
          readinessProbe:
            tcpSocket: {port: nodes}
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
            - {name: data, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: credentials
          secret:
            secretName: shardsort-credentials
            defaultMode: 0440
            items:
              - {key: certificate.pem, path: certificate.pem}
              - {key: key.pem, path: key.pem}
        - name: spill
          ephemeral:
            volumeClaimTemplate:
              spec:
                accessModes: [ReadWriteOnce]
                resources:
                  requests: {storage: 100Gi}
        - name: tmp
          emptyDir: {sizeLimit: 64Mi}
