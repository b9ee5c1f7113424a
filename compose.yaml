# A web server, workers and Postgres. docs/server/docker.md says how to start them.
name: quaygate

x-quaygate: &quaygate
  build: .
  init: true
  restart: unless-stopped
  depends_on:
    postgres:
      condition: service_healthy

x-database: &database
  QUAYGATE_DATABASE_URL: postgresql://quaygate@postgres/quaygate
  # Kept out of the URL, where some characters would need escaping.
  PGPASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}

services:
  web:
    <<: *quaygate
    command: serve
    environment:
      <<: *database
      QUAYGATE_WORKERS: "0"
      QUAYGATE_PUBLIC_URL: ${QUAYGATE_PUBLIC_URL:-}
      # The port is open to the host alone, whose proxy arrives from the network's gateway.
      QUAYGATE_TRUSTED_PROXIES: ${COMPOSE_NETWORK:-172.29.84}.1
    ports:
      - 127.0.0.1:8000:8000

  worker:
    <<: *quaygate
    command: worker
    environment: *database
    # The image's check asks the web server, which a worker does not have.
    healthcheck:
      disable: true

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: quaygate
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that sets the database up listens only on a socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=quaygate]
      interval: 3s
      retries: 20

networks:
  default:
    ipam:
      config:
        - subnet: ${COMPOSE_NETWORK:-172.29.84}.0/24
          gateway: ${COMPOSE_NETWORK:-172.29.84}.1

volumes:
  postgres:
