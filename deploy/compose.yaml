# A head and any number of workers on one machine. See docs/guides/deploy.md.
#   export RAY_AUTH_TOKEN=$(ray get-auth-token --generate)
#   docker compose -f deploy/compose.yaml up --build --detach --scale worker=4
name: gearstudy

x-node: &node
  image: gearstudy:local
  init: true
  restart: unless-stopped
  shm_size: 1gb  # holds Ray's object store
  ulimits:
    nofile: {soft: 65536, hard: 65536}  # the head holds several connections for each worker
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-token: &token
  RAY_AUTH_TOKEN: "${RAY_AUTH_TOKEN:?set it to the output of ray get-auth-token --generate}"

services:
  head:
    <<: *node
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    # No designs are computed here, so a task that runs out of memory cannot take the studies down.
    command: >-
      ray start --block --head --port=6379 --dashboard-host=0.0.0.0
      --num-cpus=0 --object-store-memory=1000000000
    environment:
      <<: *token
      # For --out s3://…; each is passed on only if it is set. Only the head writes results.
      AWS_ACCESS_KEY_ID:
      AWS_SECRET_ACCESS_KEY:
      AWS_SESSION_TOKEN:
      AWS_REGION:
      AWS_ENDPOINT_URL:
    ports:
      - "127.0.0.1:8265:8265"  # the Jobs API and the dashboard, for this machine only
    volumes:
      - studies:/studies
    healthcheck:
      test: [CMD, wget, --quiet, --output-document=-, "http://127.0.0.1:8265/api/gcs_healthz"]
      interval: 5s
      timeout: 5s
      start_period: 60s

  worker:
    <<: *node
    pull_policy: never  # the head builds it
    command: >-
      ray start --block --address=head:6379
      --num-cpus=${WORKER_CPUS:-1} --object-store-memory=500000000
    environment: *token
    depends_on:
      head:
        condition: service_healthy

volumes:
  studies:
