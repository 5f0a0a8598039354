"""The server's settings. With an empty environment everything lives in one data folder."""

import django_stubs_ext
import environ

from emissions_app.data_folder import data_folder, stored_secret
from emissions_app.file_settings import *  # noqa: F403

django_stubs_ext.monkeypatch()
env = environ.Env()

DATA_DIR = data_folder()
SECRET_KEY = env("ZDG_SECRET_KEY", default="") or stored_secret(DATA_DIR)
DEBUG = env.bool("ZDG_DEBUG", default=False)
ALLOWED_HOSTS = env.list("ZDG_HOSTS", default=["127.0.0.1", "localhost", "[::1]"])

INSTALLED_APPS = [
    "emissions_app",
    "reports",
    "dispersion",
    "inventory",
    "accounts",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "accounts.middleware.SignInRequired",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "emissions_app.urls"
WSGI_APPLICATION = "emissions_app.wsgi.application"
FORM_RENDERER = "accounts.forms.Renderer"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 2**20

if env("DATABASE_URL", default=""):
    DATABASES = {"default": env.db()}
else:
    DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "zdg.sqlite3"}}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # Web and worker write at the same time: each waits for its turn, and neither blocks a reader.
    _SHARED_FILE = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"}
    DATABASES["default"]["OPTIONS"] = _SHARED_FILE

MEDIA_ROOT = DATA_DIR / "files"
WHITENOISE_USE_FINDERS = True

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "projects"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "accounts.passwords.LongEnough"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]

CELERY_BROKER_URL = env("REDIS_URL", default="") or f"sqla+sqlite:///{DATA_DIR / 'broker.sqlite3'}"
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
ZDG_SILENT_SECONDS = env.float("ZDG_SILENT_SECONDS", default=60)
ZDG_LARGE_JOBS = env.int("ZDG_LARGE_JOBS", default=1)
ZDG_TILES = env("ZDG_TILES", default="")
ZDG_TILES_CREDIT = env("ZDG_TILES_CREDIT", default="")
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_SOFT_TIME_LIMIT = env.int("ZDG_JOB_SECONDS", default=3600)
CELERY_TASK_TIME_LIMIT = CELERY_TASK_SOFT_TIME_LIMIT + 60
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}},
}
