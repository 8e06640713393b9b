# Two workers that share PostgreSQL and a home:  POSTGRES_PASSWORD=... docker compose -f ops/compose/cluster.yaml up -d
name: almanac

x-worker: &worker
  build: ../..
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    database: { condition: service_healthy }
  environment:
    ALMANAC_DATABASE: Host=database;Database=almanac;Username=almanac
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    ALMANAC_WEBHOOK: ${ALMANAC_WEBHOOK:-}
    FRED_API_KEY: ${FRED_API_KEY:-}
  volumes:
    - home:/var/lib/almanac
    - ${PIPELINES:-../../pipelines}:/srv/almanac/pipelines
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  first:
    <<: *worker
    ports: ["127.0.0.1:8642:8642"]
  second:
    <<: *worker
    ports: ["127.0.0.1:8643:8642"]

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: almanac
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=almanac]
      interval: 5s
      retries: 12

volumes:
  home:
  database:
