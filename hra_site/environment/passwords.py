"""Lets a URL's password be written as it is, or percent-encoded."""

import re
from urllib.parse import quote, unquote


def escaped(url: str) -> str:
    scheme, slashes, rest = url.partition("://")
    if not slashes:
        return url
    credentials, at, place = rest.rpartition("@")
    if at and not _last_at_follows_the_host(scheme.lower(), rest):
        # Someone who left one of these as it is has not encoded anything.
        is_literal = bool(re.search("[/?#]", credentials))
        parts = (part if is_literal else _decoded(part) for part in credentials.split(":", 1))
        rest = ":".join(quote(part, safe="", errors="surrogateescape") for part in parts) + at + place
    return f"{scheme.lower()}://{rest}"


def _decoded(text: str) -> str:
    try:
        return unquote(text, errors="strict")
    except UnicodeError:
        return text


def _last_at_follows_the_host(scheme: str, rest: str) -> bool:
    """It may be in a file's path, an option's value or a database's name."""
    host = r"(\[[^\]/]*\]|[\w.%-]*)(:\d+)?"
    authority = rf"([^/?#]*@)?{host}(,{host})*"
    if rest.startswith("/") or re.fullmatch(rf"{authority}(/[^?#]*)?\?([^#]*&)?\w{{3,}}=[^&#]*@[^@#]*", rest):
        return True
    has_named_path = not scheme.startswith(("smtp", "redis", "sentinel"))
    return has_named_path and bool(re.fullmatch(rf"{authority}/[^/?#]*@[^/:@]*", rest))
