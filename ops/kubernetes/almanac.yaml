# A cluster of two workers. It expects the image in your registry, a PostgreSQL database, and:
#   kubectl create secret generic almanac --from-literal=ALMANAC_DATABASE='Host=...;Database=almanac;Username=...;Password=...'
# Pipelines and their data go in the volume's folder "pipelines".
# For one worker on SQLite, leave ALMANAC_DATABASE out, and set replicas: 1 and the access mode ReadWriteOnce.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: almanac
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: { storage: 20Gi }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: almanac
spec:
  replicas: 2
  # Two versions must not share a home.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/name: almanac }
  template:
    metadata:
      labels: { app.kubernetes.io/name: almanac }
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8642"
    spec:
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      # Service links would set variables named ALMANAC_*.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        runAsGroup: 1654
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: almanac
          image: almanac:1.0.0
          args: [serve]
          envFrom:
            - secretRef: { name: almanac, optional: true }
          ports:
            - { name: http, containerPort: 8642 }
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 5
            failureThreshold: 24
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 30
            timeoutSeconds: 10
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 15
            timeoutSeconds: 10
          resources:
            requests: { cpu: "1", memory: 1Gi }
            limits: { memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: shared, subPath: home, mountPath: /var/lib/almanac }
            - { name: shared, subPath: pipelines, mountPath: /srv/almanac/pipelines }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: shared
          persistentVolumeClaim: { claimName: almanac }
        - name: tmp
          emptyDir: {}
---
apiVersion: v1
kind: Service
metadata:
  name: almanac
spec:
  selector: { app.kubernetes.io/name: almanac }
  ports:
    - { name: http, port: 80, targetPort: http }
