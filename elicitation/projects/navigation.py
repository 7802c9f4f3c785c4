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


def around(member: Member, here: str) -> Navigation:
    """`here` names a tab, or a method's page under one."""
    tabs, parts = [], dict[str, str]()
    for tab in sorted(registry.TABS, key=lambda tab: tab.order):
        is_current = here == tab.url_name or any(here in tab.parts_of(each) for each in registry.METHODS.values())
        if member.can_edit or not tab.analysts_only:
            tabs.append(Link(tab.label, tab.url_name, is_current))
        for method in registry.methods_for(member) if is_current else ():
            parts.update(tab.parts_of(method))
    # On the page of a method that is switched off, even one other method is a way on.
    has_choice = bool(parts.keys() - {here})
    return Navigation(tabs, [Link(label, name, name == here) for name, label in parts.items() if has_choice])
