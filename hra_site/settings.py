"""Settings. Everything that varies between installations comes from the environment: see docs/running.md."""

import os
import secrets
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from elicitation import VERSION
from hra_site import data_dir
from hra_site.environment import addresses, folders, keys, services, values
from hra_site.environment.reader import Reader

# `hra calculate` stores nothing and uses no setting, so it must work where nothing can be written or one is bad.
STATELESS = os.environ.get("_HRA_STATELESS") == "1"
env = Reader({"SECRET_KEY": secrets.token_hex()} if STATELESS else os.environ)
SITE_DIR = Path(__file__).resolve().parent
# A checkout has templates/ and static/ at its top level. An installation has them in this app, where Django looks.
_IS_CHECKOUT = not (SITE_DIR / "templates" / "base.html").exists()
DATA_DIR = env.read("HRA_DATA_DIR", folders.data, data_dir.default_location())

DEBUG = env.read("HRA_DEBUG", values.switch, False)
SECRET_KEY, SECRET_KEY_FALLBACKS = keys.current_and_former(env, DATA_DIR)
BASE_URL = env.read("HRA_BASE_URL", addresses.base_url, "")
_base = urlsplit(BASE_URL)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.read("HRA_ALLOWED_HOSTS", addresses.hosts, ())]
# None by default: a proxy that does not set X-Forwarded-For passes on whatever the client wrote there.
TRUSTED_PROXIES = env.read("HRA_TRUSTED_PROXIES", addresses.networks, ())
if BASE_URL:
    ALLOWED_HOSTS.append(addresses.host_of(BASE_URL))
    CSRF_TRUSTED_ORIGINS = [BASE_URL]
if _base.scheme == "https":
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SECURE_SSL_HOST = _base.netloc
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "hra_site",
    "elicitation.projects",
    "elicitation.questionnaires",
    "elicitation.runs",
    "elicitation.reports",
    "elicitation.methods.heart",
    "elicitation.methods.factors",
    "elicitation.methods.cream",
    "elicitation.methods.evidence",
    "elicitation.methods.risk",
    "elicitation.methods.scenarios",
    "elicitation.methods.operators",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "elicitation.questionnaires.workshop.polls.middleware",
    "elicitation.projects.static_files.middleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "hra_site.middleware.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "hra_site.right_to_left.middleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "elicitation.projects.kept_forms.middleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
    "elicitation.projects.work.waiting.Middleware",
]
CSRF_FAILURE_VIEW = "elicitation.projects.kept_forms.csrf_failure"
ROOT_URLCONF = "hra_site.urls"
WSGI_APPLICATION = "hra_site.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [SITE_DIR.parent / "templates"] if _IS_CHECKOUT else [],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "elicitation.projects.templatetags.hra",
                "elicitation.questionnaires.templatetags.alike",
                "elicitation.questionnaires.templatetags.expert_language",
            ],
        },
    }
]
FORM_RENDERER = "hra_site.forms.Renderer"
DATA_UPLOAD_MAX_MEMORY_SIZE = 4 * 2**20  # of JSON or pasted text; files have limits of their own
DATA_UPLOAD_MAX_NUMBER_FIELDS = 25_000  # a form may tick every task of a large study
STATIC_URL = "/static/"
STATICFILES_DIRS = [SITE_DIR.parent / "static"] if _IS_CHECKOUT else []
# Files are served straight from the packages, so no installation needs a collectstatic step.
WHITENOISE_USE_FINDERS = True
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "elicitation.projects.static_files.MarkedStorage"},
}
TIME_ZONE = env.read("HRA_TIME_ZONE", values.time_zone, "UTC")
LANGUAGE_CODE = "en-gb"
# Translations are for the experts' pages and mail alone.
LOCALE_PATHS = [env.read("HRA_LOCALE_DIR", folders.translations, DATA_DIR / "locale")]
EXPERT_LANGUAGE = env.read("HRA_EXPERT_LANGUAGE", lambda text: values.language(text, LOCALE_PATHS[0]), LANGUAGE_CODE)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

DATABASES: dict[str, dict[str, Any]]
if _database := env.read("DATABASE_URL", services.database, None):
    DATABASES = {"default": {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True, **_database}}
elif STATELESS or "DATABASE_URL" in env.errors:
    DATABASES = {"default": {"ENGINE": services.SQLITE, "NAME": ":memory:"}}
else:
    DATABASES = {"default": {"ENGINE": services.SQLITE, "NAME": str(DATA_DIR / data_dir.DATABASE)}}
    with folders.using_data(env, DATA_DIR):
        folders.writable_file(data_dir.prepared(DATA_DIR) / data_dir.DATABASE)
if "sqlite" in DATABASES["default"]["ENGINE"]:
    # Without these, concurrent writers fail with "database is locked" instead of waiting their turn.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA journal_size_limit=67108864",
    }
    DATABASES["default"].setdefault("CONN_MAX_AGE", 60)  # opening a connection takes as long as a save
else:
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)

CELERY_BROKER_URL = env.read("CELERY_BROKER_URL", services.broker, "")
if "CELERY_BROKER_URL" in env.variables and not env.errors:
    os.environ["CELERY_BROKER_URL"] = CELERY_BROKER_URL  # Celery prefers the variable to the setting
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any]
if CELERY_BROKER_URL or STATELESS or "CELERY_BROKER_URL" in env.errors:
    # A request must not wait on a dead broker: the sweep delivers what a failed nudge could not.
    CELERY_BROKER_TRANSPORT_OPTIONS = {"max_retries": 0, "socket_timeout": 1, "socket_connect_timeout": 1}
else:
    _queue = str(DATA_DIR / "queue")
    with folders.using_data(env, DATA_DIR):
        folders.writable_file(data_dir.prepared(data_dir.prepared(DATA_DIR) / "queue") / "message")
    CELERY_BROKER_URL = "filesystem://localhost"
    CELERY_BROKER_TRANSPORT = "hra_site.file_queue:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": _queue,
        "data_folder_out": _queue,
        "polling_interval": 0.1,
    }
CELERY_TASK_DEFAULT_QUEUE = env.read("HRA_QUEUE", lambda text: values.queue(text, CELERY_BROKER_URL), "hra")
CELERY_TASK_PUBLISH_RETRY = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 300_000  # kB. It is replaced afterwards, as Python gives little memory back
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
HEARTBEAT_FILE = env.read("HRA_HEARTBEAT_FILE", folders.heartbeat, "")
CALCULATION_SECONDS = env.read("HRA_CALCULATION_SECONDS", values.whole_number(1), 1800)

_mail = env.read("EMAIL_URL", services.mail, None)
globals().update(_mail or {})
MAIL_ENABLED = bool(_mail)
EMAIL_TIMEOUT = 10
_sender = f"HRA Panel <hra-panel@{addresses.host_of(BASE_URL) or 'localhost'}>"
DEFAULT_FROM_EMAIL = env.read("HRA_MAIL_FROM", lambda text: values.sender(text, MAIL_ENABLED), _sender)

AUTH_USER_MODEL = "projects.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "projects"
# Lock the account, not the address: a whole plant often sits behind one address.
AXES_LOCKOUT_PARAMETERS = ["username"]
AXES_CLIENT_IP_CALLABLE = "elicitation.projects.clients.address"
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_ENABLE_ADMIN = AXES_VERBOSE = False
SILENCED_SYSTEM_CHECKS = [
    "axes.W006",  # asks for locking by address
    "security.W021",  # asks for HSTS preloading, which is hard to undo and so is for the domain's owner to choose
]
RATE_LIMITS = {
    "calculators": f"{env.read('HRA_CALCULATIONS_A_MINUTE', values.whole_number(0), 1200)}/minute",
    "password-resets": "5/hour",
    "bad-links": "30/minute",
    "sign-ins-from-network": "30/minute",
    "sign-ins-with-password": "10/hour",
}
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "rate_limits",
        "OPTIONS": {"MAX_ENTRIES": 20_000},
    }
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["elicitation.projects.api.auth.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["elicitation.projects.api.auth.TokenAllows"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": [
        "elicitation.projects.api.defaults.JSONParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_PAGINATION_CLASS": "elicitation.projects.api.defaults.Pages",
    "DEFAULT_SCHEMA_CLASS": "elicitation.projects.api.schema.Schema",
    "DEFAULT_METADATA_CLASS": None,  # the schema describes the routes, so OPTIONS need not
    "EXCEPTION_HANDLER": "elicitation.projects.api.refusals.as_json",
}
SPECTACULAR_SETTINGS = {
    "ENUM_NAME_OVERRIDES": {
        "StatusEnum": ["current", "empty", "failed", "pending"],
        "ActionStatusEnum": "elicitation.methods.risk.api.actions.STATUSES",
        "ScaleEnum": "elicitation.methods.cream.models.Options.Scale",
        "ControlLevelEnum": "elicitation.methods.risk.api.actions.LEVELS",
    },
    "TITLE": "HRA Panel",
    "DESCRIPTION": "Human reliability analysis by expert elicitation. Send `Authorization: Token KEY`.",
    "VERSION": VERSION,
    "SCHEMA_PATH_PREFIX": "/api/v1/(projects/{project_id}/)?",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [
        "elicitation.projects.api.typed_schema.name_enums",
        "elicitation.projects.api.schema.add_refusals",
    ],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": False},  # deep links nest a link in a button
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "hra_site.logs.WithoutLinks", "fmt": "%(asctime)s %(levelname)s %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}

env.report()
