# Two nodes behind one address. docs/cluster.md explains it.
x-node: &node
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    database: { condition: service_healthy }
  environment:
    AERIE_DATABASE_URL: postgres://aerie:${DATABASE_PASSWORD:?choose one of letters and digits}@database/aerie
    AERIE_PUBLIC_URL: http://localhost:8080
    AERIE_TRUSTED_PROXIES: uniquelocal
    # Without a bucket, the nodes share the volume below.
    AERIE_S3_URL: ${AERIE_S3_URL:-}
    AWS_REGION: ${AWS_REGION:-}
    AWS_ACCESS_KEY_ID: ${AWS_ACCESS_KEY_ID:-}
    AWS_SECRET_ACCESS_KEY: ${AWS_SECRET_ACCESS_KEY:-}
  volumes:
    - uploads:/site/content/uploads

services:
  one: *node
  two: *node

  proxy:
    image: caddy:2
    restart: unless-stopped
    command: caddy reverse-proxy --from :8080 --to one:8080 --to two:8080
    depends_on: [one, two]
    ports:
      - 127.0.0.1:8080:8080

  database:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: aerie
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD}
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username aerie
      interval: 2s
      retries: 30
    volumes:
      - database:/var/lib/postgresql

volumes:
  database:
  uploads:
