apiVersion: v1
kind: Service
metadata:
  name: shardsort-coordinator
spec:
  # Workers must dial the pod's own address, which a headless service gives them.
  clusterIP: None
  selector:
    app: shardsort-coordinator
  ports:
    - {name: api, port: 7700}
    - {name: nodes, port: 25520}
    - {name: data, port: 25530}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: shardsort-coordinator
spec:
  # A cluster has one coordinator, also during an update.
  replicas: 1
  strategy:
    type: Recreate
  selector:
    matchLabels:
      app: shardsort-coordinator
  template:
    metadata:
      labels:
        app: shardsort-coordinator
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: coordinator
          image: shardsort
          imagePullPolicy: IfNotPresent
          # After a restart, workers find the new address only once DNS caches have forgotten the old.
          args: [coordinator, --host, 0.0.0.0, --data-port, "25530", --worker-wait, "120", --state-dir, /var/lib/shardsort]
          ports:
            - {name: api, containerPort: 7700}
            - {name: nodes, containerPort: 25520}
            - {name: data, containerPort: 25530}
          startupProbe:
            httpGet: {path: /health, port: api, scheme: HTTPS}
            periodSeconds: 2
            timeoutSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: {path: /health, port: api, scheme: HTTPS}
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /health, port: api, scheme: HTTPS}
            timeoutSeconds: 10
            failureThreshold: 6
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: credentials, mountPath: /etc/shardsort/credentials, readOnly: true}
            - {name: spill, mountPath: /var/spool/shardsort}
            - {name: state, mountPath: /var/lib/shardsort}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: credentials
          secret: {secretName: shardsort-credentials, defaultMode: 0440}
        - name: state
          persistentVolumeClaim: {claimName: shardsort-state}
        # It holds unpacked uploads, and buckets on their way to an output.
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
---
# It holds the request, the uploads and the output of every job, also across a restart.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: shardsort-state
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 100Gi}
