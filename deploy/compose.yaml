# docker compose -f deploy/compose.yaml up --build --scale worker=3
name: shardsort

x-node: &node
  image: shardsort
  restart: unless-stopped
  # Time for a worker to tell the coordinator that it is leaving. Podman gives none by default.
  stop_grace_period: 10s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  coordinator:
    <<: *node
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    command: [coordinator, --host, 0.0.0.0, --state-dir, /var/lib/shardsort]
    ports: ["127.0.0.1:7700:7700"]
    mem_limit: 1g
    volumes:
      # The first start fills this.
      - credentials:/etc/shardsort/credentials
      - state:/var/lib/shardsort
      - /var/spool/shardsort
    healthcheck:
      test: [CMD, shardsort, status, --cluster, "https://coordinator:7700"]
      interval: 10s
      start_period: 30s

  worker: &worker
    <<: *node
    # The coordinator's service builds the image.
    pull_policy: never
    command: [worker, --join, "coordinator:25520", --host, 0.0.0.0]
    depends_on:
      coordinator:
        condition: service_healthy
    deploy:
      replicas: 2
    # A node takes about two thirds of its container's memory for records, and spills the rest.
    mem_limit: 4g
    volumes:
      - credentials:/etc/shardsort/credentials:ro
      - /var/spool/shardsort

  # With --profile folders: two more workers, each with a volume that jobs read and write as workers://.
  worker-a: &folder-worker
    <<: *worker
    profiles: [folders]
    command: [worker, --join, "coordinator:25520", --host, 0.0.0.0, --local-dir, /data]
    deploy: {replicas: 1}
    volumes: ["credentials:/etc/shardsort/credentials:ro", /var/spool/shardsort, "data-a:/data"]

  worker-b:
    <<: *folder-worker
    volumes: ["credentials:/etc/shardsort/credentials:ro", /var/spool/shardsort, "data-b:/data"]

volumes:
  credentials:
  state:
  data-a:
  data-b:
