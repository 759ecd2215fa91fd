# REPLICAS=4 docker compose up --build      the service, behind nginx, on port 8000
# docker compose --profile metrics up       with Prometheus on port 9090
#
# docker compose run --rm virgule voices download kokoro:af_heart
# VIRGULE_VOICE=kokoro:af_heart docker compose up
services:
  virgule:
    build: .
    deploy:
      replicas: ${REPLICAS:-2}
      resources:
        limits:
          memory: ${MEMORY:-2560M} # the server and one Kokoro worker; add 1.5G for each further one
    environment:
      VIRGULE_WORKERS: ${VIRGULE_WORKERS:-1}
      VIRGULE_VOICE: ${VIRGULE_VOICE:-}
      VIRGULE_API_KEY: ${VIRGULE_API_KEY:-}
    volumes:
      - voices:/voices
      - cache:/cache
    restart: unless-stopped
    stop_grace_period: 2m

  nginx:
    image: nginx:stable-alpine
    depends_on:
      virgule:
        condition: service_healthy
        restart: true
    ports:
      - ${LISTEN:-127.0.0.1:8000}:8000
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/conf.d/default.conf:ro
    restart: unless-stopped

  prometheus:
    image: prom/prometheus
    profiles: [metrics]
    ports:
      - 127.0.0.1:9090:9090
    volumes:
      - ./deploy/prometheus.yml:/etc/prometheus/prometheus.yml:ro

volumes:
  voices:
  cache:
