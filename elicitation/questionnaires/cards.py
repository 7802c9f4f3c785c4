"""An expert's personal link as a card to scan."""

from dataclasses import dataclass

from django.urls import reverse

from elicitation.questionnaires import languages, links, qr
from elicitation.questionnaires.models import Expert


@dataclass(frozen=True)
class Card:
    expert: Expert
    address: str  # at which phones reach the site; blank if they cannot

    @property
    def withheld_because(self) -> str:
        if self.expert.excluded_because:
            return "Excluded"
        if not self.expert.link_works:
            return "Link revoked" if self.expert.link_revoked else "Link expired"
        return ""

    @property
    def link(self) -> str:
        if self.withheld_because or not self.address:
            return ""
        return self.address + reverse("expert-home", args=[links.token_of(self.expert)])

    @property
    def code(self) -> str:
        return qr.picture(self.link)

    @property
    def language(self) -> str:
        return languages.of(self.expert).locale
