"""The URLs of the database, the broker and the mail server."""

import re
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from environ import Env
from kombu.transport import TRANSPORT_ALIASES

from hra_site.environment import folders
from hra_site.environment.passwords import escaped
from hra_site.environment.reader import Bad, Doubtful

SQLITE = "django.db.backends.sqlite3"
_POSTGRESQL = "django.db.backends.postgresql"


def database(text: str) -> dict[str, Any]:
    cure = "Write it like postgres://USER:PASSWORD@host:5432/hra, or leave it out for SQLite."
    if not re.match(r"[A-Za-z][\w.+-]*:/", text):
        raise Bad(f"is not a URL. {cure}")
    try:
        found: dict[str, Any] = Env.db_url_config(escaped(text))
    except ValueError:
        raise Bad(f"has a bad host or port. {cure}") from None
    engine = found.get("ENGINE", "")
    if engine not in (SQLITE, _POSTGRESQL) and not _has_driver(engine):
        raise Bad(f"names a kind of database that is not supported. {cure}")
    if not found["NAME"] and "service" not in found.get("OPTIONS", {}):
        raise Bad(f"names no database. {cure}")
    if engine == SQLITE and not re.match(":memory:|file:", found["NAME"]):
        folders.writable_file(Path(found["NAME"]))
    return found


def broker(text: str) -> str:
    cure = "Write it like redis://:PASSWORD@host:6379/0, or leave it out for a queue in files."
    if re.fullmatch(r"[\w.-]+(:\d+)?", text):
        raise Doubtful(f"has no scheme, so it is taken for a RabbitMQ host. {cure}", text)
    urls = [escaped(each) for each in re.split(r";(?=[\w+]+://)", text)]  # Celery fails over along a list
    for url in urls:
        scheme, slashes, _ = url.partition("://")
        if not slashes or scheme.partition("+")[0] not in TRANSPORT_ALIASES:
            raise Bad(f"does not start with a known kind of broker. {cure}")
        _check_port(url, cure)
        if scheme in ("redis", "rediss") and not re.fullmatch(r"/?\d*", urlsplit(url).path):
            raise Bad(f"must end in the number of a Redis database. {cure}")
    return ";".join(urls)


def mail(text: str) -> dict[str, Any]:
    cure = "Write it like smtp+tls://USER:PASSWORD@host:587, or leave it out for no mail."
    url = escaped(text)
    scheme = url.partition(":")[0]
    if scheme not in Env.EMAIL_SCHEMES:
        raise Bad(f"must start with smtp+tls://, smtp+ssl:// or smtp://. {cure}")
    _check_port(url, cure)
    found: dict[str, Any] = Env.email_url_config(url)
    if scheme.startswith("smtp") and not found["EMAIL_HOST"]:
        raise Bad(f"names no host. {cure}")
    if found.get("EMAIL_USE_TLS") and found.get("EMAIL_USE_SSL"):
        raise Bad(f"asks for both STARTTLS and TLS from the start. {cure}")
    if found.get("EMAIL_USE_TLS") and found["EMAIL_PORT"] == 465:
        raise Doubtful("asks for STARTTLS on port 465, which usually needs smtp+ssl://.", found)
    return found


def _check_port(url: str, cure: str) -> None:
    try:
        _ = urlsplit(url).port
    except ValueError:
        raise Bad(f"has a bad host or port. {cure}") from None


def _has_driver(engine: str) -> bool:
    try:
        import_module(f"{engine}.base")
    except Exception:  # each backend has its own way to say that a library is missing
        return False
    return True
