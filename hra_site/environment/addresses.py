"""Settings that say where the site and its proxy are."""

import ipaddress
import re
from urllib.parse import urlsplit

from hra_site.environment.reader import Bad, Doubtful

_DEFAULT_PORTS = {"http": 80, "https": 443}


def base_url(text: str) -> str:
    """Spelt as a browser spells its Origin header, which forms are checked against."""
    example = "like https://hra.example.org"
    try:
        url = urlsplit(text)
        port = url.port
    except ValueError:
        raise Bad(f"has a bad host or port. Write it {example} or http://10.0.0.5:8000.") from None
    if url.scheme not in _DEFAULT_PORTS or not url.netloc:
        raise Bad(f"must start with https:// or http://, {example}.")
    if url.path.strip("/") or url.query or url.fragment or "@" in url.netloc:
        raise Bad(f"cannot have a path, a query or a user. Give the site a host name of its own, {example}.")
    if not (host := _host(url.hostname or "")) or host.startswith("."):
        raise Bad(f"has a bad host name. Write it {example}.")
    return f"{url.scheme}://{host}" + ("" if port in (None, _DEFAULT_PORTS[url.scheme]) else f":{port}")


def host_of(url: str) -> str:
    """As ALLOWED_HOSTS wants it: with no port, and with IPv6 in brackets."""
    try:
        return _host(urlsplit(url).hostname or "").removesuffix(".")
    except ValueError:
        return ""


def hosts(text: str) -> list[str]:
    found = [_allowed_host(each) for each in _listed(text)]
    if not all(found):
        cure = "has an entry that is no host name, and is ignored. Write it like hra.example.org, 10.0.0.5."
        raise Doubtful(cure, [host for host in found if host])
    return found


def networks(text: str) -> list[ipaddress.IPv4Network | ipaddress.IPv6Network]:
    try:
        found = [ipaddress.ip_network(each, strict=False) for each in _listed(text)]
    except ValueError:
        raise Bad("must list addresses or networks, not names. Write it like 127.0.0.1, 172.16.0.0/12.") from None
    if any(network.prefixlen == 0 for network in found):
        raise Bad("would let anyone choose their own address. List only the proxy, like 127.0.0.1.")
    return found


def _listed(text: str) -> list[str]:
    return re.findall(r"[^,;\s]+", text)


def _allowed_host(entry: str) -> str:
    if entry == "*":
        return entry
    entry = re.sub(r"^\*\.", ".", entry)  # Django's way to write "any subdomain"
    return _host(entry) or host_of(entry if "://" in entry else f"//{entry}")


def _host(name: str) -> str:
    """Empty if it is no host."""
    try:
        if ":" in name:
            return f"[{ipaddress.IPv6Address(name)}]"
        name = "." * name.startswith(".") + name.removeprefix(".").encode("idna").decode().lower()
    except ValueError:
        return ""
    return name if re.fullmatch(r"[\w.-]+", name) else ""
