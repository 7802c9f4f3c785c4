# Put SECRET_KEY, POSTGRES_PASSWORD and HRA_BASE_URL in a file called .env: see docs/running.md.
x-app: &app
  build: .
  restart: unless-stopped
  environment:
    DATABASE_URL: "postgres://hra@postgres/hra"
    # Apart from the URL, where some characters would have another meaning.
    PGPASSWORD: "${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}"
    CELERY_BROKER_URL: "redis://redis/0"
    HRA_DATA_DIR: /data
    HRA_HEARTBEAT_FILE: /data/heartbeat
    HRA_LOCALE_DIR: /locale
    SECRET_KEY: "${SECRET_KEY:?set SECRET_KEY}"
    HRA_BASE_URL: "${HRA_BASE_URL:?set HRA_BASE_URL}"
    HRA_FORMER_SECRET_KEY: "${HRA_FORMER_SECRET_KEY:-}"
    HRA_ALLOWED_HOSTS: "${HRA_ALLOWED_HOSTS:-}"
    HRA_TRUSTED_PROXIES: "${HRA_TRUSTED_PROXIES:-}"
    HRA_QUEUE: "${HRA_QUEUE:-}"
    EMAIL_URL: "${EMAIL_URL:-}"
    HRA_MAIL_FROM: "${HRA_MAIL_FROM:-}"
    HRA_TIME_ZONE: "${HRA_TIME_ZONE:-}"
    HRA_EXPERT_LANGUAGE: "${HRA_EXPERT_LANGUAGE:-}"
    HRA_CALCULATIONS_A_MINUTE: "${HRA_CALCULATIONS_A_MINUTE:-}"
    HRA_CALCULATION_SECONDS: "${HRA_CALCULATION_SECONDS:-}"
    HRA_DEBUG: "${HRA_DEBUG:-}"
  volumes: ["${HRA_LOCALE_DIR:-./locale}:/locale:ro"]

services:
  web:
    <<: *app
    command: sh -c "hra prepare && exec gunicorn hra_site.wsgi --bind 0.0.0.0:8000 --workers 3 --threads 24 --timeout 600"
    ports: ["127.0.0.1:8000:8000"]
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz?only=database', timeout=8)"]
      interval: 10s
      start_period: 60s

  worker:
    <<: *app
    command: celery -A hra_site worker --concurrency 3
    cpu_shares: 128  # of the others' 1024, so that saves come first on a busy machine
    depends_on:
      web: {condition: service_healthy}
    healthcheck:
      # The worker touches this file at every sweep.
      test: ["CMD-SHELL", "find $$HRA_HEARTBEAT_FILE -mmin -1 | grep -q ."]
      interval: 15s
      start_period: 60s

  postgres:
    image: postgres:16
    restart: unless-stopped
    environment:
      POSTGRES_USER: hra
      POSTGRES_PASSWORD: "${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}"
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "hra"]
      interval: 5s

  redis:
    image: redis:7
    restart: unless-stopped
    # The database says what is due, so Redis need keep nothing.
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  postgres:
