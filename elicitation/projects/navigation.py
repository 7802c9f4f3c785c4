"""A project's tabs, which are the same whichever methods it uses, and its methods' pages under them."""

from dataclasses import dataclass

from elicitation.projects import registry
from elicitation.projects.models import Member


@dataclass(frozen=True)
class Link:
    label: str
    url_name: str
    is_current: bool


@dataclass(frozen=True)
class Navigation:
    tabs: list[Link]
    parts: list[Link]  # of the current tab
    switched_off: registry.Method | None  # the method whose inputs the page shows, if the project does not use it


def around(member: Member, here: str) -> Navigation:
    """`here` names a tab, or a method's page under one."""
    in_use = registry.methods_for(member)
    owner = next((each for each in registry.METHODS.values() if here in (each.results_page, *each.pages)), None)
    tabs, parts = [], dict[str, str]()
    for tab in sorted(registry.TABS, key=lambda tab: tab.order):
        own = tab.parts_of(owner) if owner else {}
        is_current = here in (tab.url_name, *own)
        # From a method's results to its inputs, and back, stays with that method.
        stays = own and owner and owner in in_use and not is_current and tab.stays_with(owner, member)
        url_name = next(iter(own)) if stays else tab.url_name
        if member.can_edit or not tab.analysts_only:
            tabs.append(Link(tab.label, url_name, is_current))
        for method in in_use if is_current else ():
            parts.update(tab.parts_of(method))
    # On the page of a method that is switched off, even one other method is a way on.
    has_choice = bool(parts.keys() - {here})
    links = [Link(label, name, name == here) for name, label in parts.items() if has_choice]
    return Navigation(tabs, links, owner if owner and owner not in in_use and here in owner.pages else None)
