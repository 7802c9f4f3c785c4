"""The network address that a request came from."""

from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address, IPv6Network, ip_address

from django.conf import settings
from django.http import HttpRequest

Address = IPv4Address | IPv6Address


def address(request: HttpRequest) -> str | None:
    found = _forwarded(request) or _peer(request)
    return str(found) if found else None


def network(request: HttpRequest) -> str:
    """What limits count by. One IPv6 subscriber has a whole /64 to choose from."""
    found = _forwarded(request) or _peer(request)
    return str(IPv6Network((found, 64), strict=False) if isinstance(found, IPv6Address) else found)


def is_hidden_by_proxy(request: HttpRequest) -> bool:
    """Whether the address is only a proxy's, which all the world shares."""
    return not _forwarded(request) and (_is_from_trusted_proxy(request) or bool(settings.SECURE_PROXY_SSL_HEADER))


def _forwarded(request: HttpRequest) -> Address | None:
    if not _is_from_trusted_proxy(request):
        return None
    # The proxy wrote the last entry. Any before it are the client's own word.
    return _parsed(request.headers.get("X-Forwarded-For", "").rpartition(",")[2])


def _is_from_trusted_proxy(request: HttpRequest) -> bool:
    peer = _peer(request) or ip_address("127.0.0.1")  # a Unix socket has no address
    return any(peer in each for each in settings.TRUSTED_PROXIES)


def _peer(request: HttpRequest) -> Address | None:
    return _parsed(request.META.get("REMOTE_ADDR") or "")


def _parsed(text: str) -> Address | None:
    text = text.strip()
    for candidate in (text, text.rpartition(":")[0].strip("[]")):  # some proxies add the port
        with suppress(ValueError):
            found = ip_address(candidate.partition("%")[0])
            return getattr(found, "ipv4_mapped", None) or found
    return None
