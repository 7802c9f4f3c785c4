"""The shorter way to weigh a group of indices."""

from collections.abc import Callable

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from elicitation.methods.operators.questions.kinds.base import WeighingKind
from elicitation.questionnaires.best_worst.kind import BestWorst, Item, Words
from elicitation.typed import Json


class WeighByBwm(WeighingKind, BestWorst):
    name = "weigh-bwm"
    label = gettext_noop("Comparisons")

    def items(self, details: Json) -> list[Item]:
        return [Item(number, self.name_of(number), self.indices[number].description) for number in details["items"]]

    def namer(self, details: Json) -> Callable[[int], str]:
        return self.name_of

    def words(self) -> Words:
        return Words(
            which_most=_("Which matters most for an operator's reliability?"),
            which_least=_("Which matters least?"),
            think_of=_("Think of what makes an operator work safely and without error."),
            meanings=_("What each one means"),
            choose_anchors=_("Choose the ones that matter most and least."),
            not_both=_("One cannot matter both most and least. Choose another."),
        )
