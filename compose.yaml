# Needs a .env with APP_ID, PRIVATE_KEY, WEBHOOK_SECRET and POSTGRES_PASSWORD.
x-sounding: &sounding
  build: .
  restart: unless-stopped
  stop_grace_period: 30s
  env_file: .env
  environment:
    DATABASE_URL: postgres://sounding@database/sounding
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    HOST: 0.0.0.0
    PORT: '3000'
    SOUNDING_DATA_DIR: /data
  depends_on:
    database:
      condition: service_healthy

services:
  web:
    <<: *sounding
    command: [serve, --role, web]
    ports:
      - '3000:3000'

  worker:
    <<: *sounding
    command: [serve, --role, worker]
    deploy:
      replicas: 2
    volumes:
      - mirrors:/data

  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: sounding
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, sounding]
      interval: 5s
      retries: 12
    volumes:
      - database:/var/lib/postgresql/data

volumes:
  mirrors:
  database:
