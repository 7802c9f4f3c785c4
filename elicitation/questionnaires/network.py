"""This computer's own addresses. They are read from its interfaces, so nothing is sent anywhere."""

import re
import socket
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address

import psutil

Address = IPv4Address | IPv6Address

# Interfaces of containers, virtual machines and VPNs, on which the phones of a room seldom are.
_VIRTUAL = re.compile(
    r"^(docker|br-|veth|virbr|vmnet|vbox|lx[cd]|cni|podman|u?tun|tap|wg|zt|ppp)|virtual|vmware|vpn|tailscale", re.I
)
_WIRELESS = re.compile(r"^(wl|wi-?fi|en0$)", re.I)


@dataclass(frozen=True)
class Interface:
    name: str
    address: Address


def interfaces() -> list[Interface]:
    """Those that another device could reach, with the likeliest first."""
    working = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [each for each in _all() if each.name in working]
    usable = (each for each in found if not (each.address.is_loopback or each.address.is_link_local))
    return sorted(usable, key=lambda each: (bool(_VIRTUAL.search(each.name)), not _WIRELESS.search(each.name)))


def is_own(host: str) -> bool:
    return is_loopback(host) or parsed(host) in {each.address for each in _all()}


def is_loopback(host: str) -> bool:
    """Whether the name or address means, to every device, that device itself."""
    if address := parsed(host):
        return address.is_loopback or address.is_unspecified
    return host.removesuffix(".").rpartition(".")[2].lower() == "localhost"


def parsed(host: str) -> Address | None:
    try:
        return ip_address(host.strip("[]").partition("%")[0])
    except ValueError:
        return None


def url_of(host: object, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in str(host) else f"http://{host}:{port}"


def _all() -> list[Interface]:
    return [
        Interface(name, address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if entry.family in (socket.AF_INET, socket.AF_INET6) and (address := parsed(entry.address))
    ]
