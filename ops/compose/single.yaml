# One worker on SQLite:  docker compose -f ops/compose/single.yaml up -d
name: almanac

services:
  almanac:
    build: ../..
    image: almanac
    restart: unless-stopped
    stop_grace_period: 30s
    environment:
      ALMANAC_WEBHOOK: ${ALMANAC_WEBHOOK:-}
      FRED_API_KEY: ${FRED_API_KEY:-}
    ports:
      - 127.0.0.1:8642:8642
    volumes:
      - home:/var/lib/almanac
      # Downloads are saved beside the pipelines, so user 1654 must be able to write there if any source downloads.
      - ${PIPELINES:-../../pipelines}:/srv/almanac/pipelines
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

volumes:
  home:
