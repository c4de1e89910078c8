# srgm-engine with a PostgreSQL warehouse. Put srgm.toml beside this file, and in a file .env:
#   POSTGRES_PASSWORD, WRITER_PASSWORD, READER_PASSWORD (letters and digits), and SRGM_TRACKER__URL or __TOKEN
# Put exports and other files that srgm.toml names in a folder input: file = "input/bugs.csv".
# Then, with Docker Engine 25 or newer: docker compose -f deploy/compose.yaml up --detach
services:
  warehouse:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_DB: warehouse
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
      WRITER_PASSWORD: ${WRITER_PASSWORD:?set it in .env}
      READER_PASSWORD: ${READER_PASSWORD:?set it in .env}
    volumes:
      - warehouse:/var/lib/postgresql/data
      - ./roles.sql:/docker-entrypoint-initdb.d/1-roles.sql:ro
      - ./passwords.sql:/docker-entrypoint-initdb.d/2-passwords.sql:ro
    ports:
      - 127.0.0.1:5432:5432
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, postgres]
      interval: 1m
      start_period: 5m
      start_interval: 2s

  srgm:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    init: true
    stop_grace_period: 1m
    depends_on:
      warehouse:
        condition: service_healthy
    environment:
      SRGM_TRACKER__URL: ${SRGM_TRACKER__URL:-}
      SRGM_TRACKER__TOKEN: ${SRGM_TRACKER__TOKEN:-}
      SRGM_ALERTS__SMTP_URL: ${SRGM_ALERTS__SMTP_URL:-}
      SRGM_ALERTS__OAUTH2__CLIENT_SECRET: ${SRGM_ALERTS__OAUTH2__CLIENT_SECRET:-}
      SRGM_ALERTS__WEBHOOKS: ${SRGM_ALERTS__WEBHOOKS:-}
      SRGM_ALERTS__OPERATOR_WEBHOOKS: ${SRGM_ALERTS__OPERATOR_WEBHOOKS:-}
      SRGM_ALERTS__HEARTBEAT_URL: ${SRGM_ALERTS__HEARTBEAT_URL:-}
      SRGM_WAREHOUSE__URL: postgresql://srgm_writer:${WRITER_PASSWORD}@warehouse/warehouse
      SRGM_WAREHOUSE__SCHEMA: srgm
    volumes:
      - state:/var/lib/srgm
      - ./srgm.toml:/var/lib/srgm/srgm.toml:ro
      # A whole folder is mounted, because a mounted file would not follow an export that replaces it.
      - ./input:/var/lib/srgm/input:ro
    healthcheck:
      test: [CMD, srgm, status, --max-age, 26h]
      interval: 30m
      start_period: 26h
      # Otherwise Docker would start srgm every five seconds until the first run has published.
      start_interval: 5m

volumes:
  warehouse:
  state:
