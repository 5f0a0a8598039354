# Needs ZDG_ADDRESS, ZDG_SECRET_KEY and POSTGRES_PASSWORD in .env. See docs/operations.md.

x-app: &app
  build: .
  # Otherwise an upgrade would start the old image again.
  pull_policy: build
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://zdg:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/zdg
    REDIS_URL: redis://redis:6379/0
    ZDG_ADDRESS: ${ZDG_ADDRESS:?set it in .env}
    ZDG_HOSTS: ${ZDG_HOSTS:-}
    ZDG_SECRET_KEY: ${ZDG_SECRET_KEY:?set it in .env}
    ZDG_FILES_DIR: /data
    ZDG_LOG: json
    EMAIL_URL: ${EMAIL_URL:-}
    ZDG_MAIL_FROM: ${ZDG_MAIL_FROM:-}
    ZDG_AUTHORITY: ${ZDG_AUTHORITY:-}
    ZDG_STREET_MAP: ${ZDG_STREET_MAP:-}
    ZDG_TILES: ${ZDG_TILES:-}
    ZDG_TILES_CREDIT: ${ZDG_TILES_CREDIT:-}
    ZDG_JOB_SECONDS: ${ZDG_JOB_SECONDS:-3600}
    ZDG_SILENT_SECONDS: ${ZDG_SILENT_SECONDS:-60}
    ZDG_LARGE_JOBS: ${ZDG_LARGE_JOBS:-1}
  volumes:
    - files:/data
    - cache:/cache
  depends_on:
    prepare: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  prepare:
    <<: *app
    restart: "no"
    command: ["sh", "-c", "zdg manage migrate --noinput && zdg manage compile_engine"]
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *app
    command: ["gunicorn", "emissions_app.wsgi", "--bind", "0.0.0.0:8000", "--workers", "${ZDG_WEB_WORKERS:-3}", "--threads", "4", "--preload", "--timeout", "120", "--keep-alive", "300", "--no-control-socket"]
    ports: ["127.0.0.1:${ZDG_PORT:-8000}:8000"]
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/health/?web', timeout=10)"]
      interval: 30s
      start_period: 30s

  worker:
    <<: *app
    command: ["celery", "--quiet", "-A", "emissions_app", "worker", "--concurrency", "2", "--without-gossip", "--without-mingle"]
    stop_grace_period: 5m
    healthcheck:
      test: ["CMD", "zdg", "manage", "alive", "worker"]
      interval: 60s
      start_period: 30s

  beat:
    <<: *app
    command: ["celery", "--quiet", "-A", "emissions_app", "beat"]
    healthcheck:
      test: ["CMD", "zdg", "manage", "alive", "scheduler"]
      interval: 60s
      retries: 10
      start_period: 60s

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: zdg
      POSTGRES_DB: zdg
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "-h", "127.0.0.1", "-U", "zdg"]
      interval: 5s
      retries: 20

  # It keeps nothing on disk: the jobs' rows are the truth.
  redis:
    image: redis:7
    restart: unless-stopped
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
      retries: 20

volumes:
  database:
  files:
  cache:
