"""Best-worst comparisons of a task's conditions."""

from collections.abc import Callable

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from elicitation.methods.heart.questions.kinds.base import HeartKind
from elicitation.questionnaires.best_worst.kind import BestWorst, Item, Words
from elicitation.typed import Json


class Compare(BestWorst, HeartKind):
    name = "compare"
    label = gettext_noop("Comparisons")

    def items(self, details: Json) -> list[Item]:
        conditions = (self.catalogue.conditions[epc] for epc in details["epcs"])
        return [Item(each.number, each.name, each.example) for each in conditions]

    def numbers(self, details: Json) -> list[int]:
        return list(details["epcs"])

    def namer(self, details: Json) -> Callable[[int], str]:
        return self.name_of

    def words(self) -> Words:
        return Words(
            which_most=_("Which condition matters most here?"),
            which_least=_("Which condition matters least here?"),
            think_of=_("Think of what makes this task go wrong."),
            meanings=_("What the conditions mean"),
            choose_anchors=_("Choose the conditions that matter most and least."),
            not_both=_("One condition cannot matter both most and least. Choose another."),
        )
