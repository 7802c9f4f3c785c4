"""The address at which phones reach the site, or why they cannot. `reach.html` puts it into words."""

from dataclasses import dataclass, field, replace
from typing import Literal
from urllib.parse import urlsplit

from django.conf import settings
from django.core.cache import cache
from django.http import HttpRequest
from django.http.request import validate_host
from django.urls import reverse

from elicitation.projects import clients
from elicitation.questionnaires import network, qr
from elicitation.questionnaires.models import LINK_LASTS

Problem = Literal["", "not-listening", "no-network", "set-to-loopback", "set-to-another", "not-set"]


@dataclass(frozen=True)
class Served:
    """What `hra serve` listens on, and HRA_BASE_URL as it was set."""

    host: str
    port: int
    configured: str = ""

    @property
    def addresses(self) -> dict[str, str]:
        """On the network, each with its interface's name. The likeliest is first."""
        own = network.parsed(self.host)
        if own is None:
            return {}
        return {
            network.url_of(each.address, self.port): each.name
            for each in network.interfaces()
            if each.address == own or (own.is_unspecified and own.version == each.address.version)
        }

    @property
    def is_closed(self) -> bool:
        own = network.parsed(self.host)
        return network.is_loopback(self.host) and not (own and own.is_unspecified)


served: Served | None = None  # None under any other server


@dataclass(frozen=True)
class Reach:
    """Holds no personal link, so it may be projected."""

    address: str = ""  # what codes start with; blank if phones can reach none
    problem: Problem = ""
    configured: str = ""
    choices: dict[str, str] = field(default_factory=dict)  # this computer's addresses, with their interfaces
    outdated: tuple[str, ...] = ()  # in codes that were given out, and no longer the site's

    @property
    def is_plain(self) -> bool:
        return self.address.startswith("http://")

    @property
    def trial(self) -> str:
        return self.address + reverse("phone-trial")

    @property
    def trial_code(self) -> str:
        return qr.picture(self.trial)


def check(request: HttpRequest) -> Reach:
    given = _given_out(request)
    reach = _of_serve(request, served) if served else _of_another_server(request)
    if not reach.address:
        return reach
    if kept := [address for address in given if address in reach.choices]:
        reach = replace(reach, address=kept[-1])
    return replace(reach, outdated=tuple(each for each in given if each not in (reach.address, *reach.choices)))


def give_out(request: HttpRequest, address: str) -> None:
    """The project's codes keep to this address while the computer has it, and its loss is pointed out."""
    given = _given_out(request)
    if given[-1:] != [address]:
        _note(request, [each for each in given if each != address] + [address])


def forget_outdated(request: HttpRequest) -> None:
    outdated = check(request).outdated
    _note(request, [each for each in _given_out(request) if each not in outdated])


def _of_serve(request: HttpRequest, served: Served) -> Reach:
    configured, choices = served.configured, served.addresses
    site = urlsplit(configured)
    host = site.hostname or ""
    if configured and not network.is_loopback(host):
        # On any other port, a proxy answers, of which nothing can be known here.
        if site.scheme == "http" and (site.port or 80) == served.port:
            if served.is_closed:
                return Reach(problem="not-listening", configured=configured)
            if network.parsed(host) and not network.is_own(host) and _is_at_the_computer(request):
                return Reach(problem="set-to-another", configured=configured, choices=choices)
        return Reach(configured, configured=configured)
    if served.is_closed:
        return Reach(problem="not-listening")
    if site.scheme == "https":  # every other address would be redirected to it
        return Reach(problem="set-to-loopback", configured=configured)
    allowed = {url: name for url, name in choices.items() if _is_allowed(url)}
    if _is_on_the_network(request) and not (_is_at_the_computer(request) and allowed):
        # It has just worked from another device, as through a container's port.
        return Reach(_origin(request), choices={_origin(request): "this page's address"} | allowed)
    if allowed:
        return Reach(_origin(request) if _origin(request) in allowed else next(iter(allowed)), choices=allowed)
    if configured and choices:
        return Reach(problem="set-to-loopback", configured=configured)
    if served.host and not network.parsed(served.host):
        return Reach(network.url_of(served.host, served.port))
    return Reach(problem="no-network")


def _of_another_server(request: HttpRequest) -> Reach:
    address = settings.BASE_URL or _origin(request)
    if network.is_loopback(urlsplit(address).hostname or ""):
        return Reach(problem="not-set")
    return Reach(address, configured=settings.BASE_URL)


def _origin(request: HttpRequest) -> str:
    return request.build_absolute_uri("/").removesuffix("/")


def _is_on_the_network(request: HttpRequest) -> bool:
    return not network.is_loopback(urlsplit(_origin(request)).hostname or "")


def _is_at_the_computer(request: HttpRequest) -> bool:
    return network.is_own(clients.address(request) or "")


def _is_allowed(url: str) -> bool:
    return validate_host(urlsplit(url).netloc.rpartition(":")[0], settings.ALLOWED_HOSTS)


# An address belongs to this computer and not to the study, so it is kept where no archive takes it along.
def _key(request: HttpRequest) -> str:
    return f"code-addresses-{request.resolver_match.kwargs.get('project_id') if request.resolver_match else None}"


def _given_out(request: HttpRequest) -> list[str]:
    return list(cache.get(_key(request), []))


def _note(request: HttpRequest, addresses: list[str]) -> None:
    cache.set(_key(request), addresses, LINK_LASTS.total_seconds())
