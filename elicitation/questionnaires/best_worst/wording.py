"""A comparison in words, and advice on those that contradict each other."""

from collections.abc import Callable, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.consistency import Suggestion
from elicitation.questionnaires.best_worst.comparisons import Comparisons
from elicitation.questionnaires.glossary.words import gettext_lazy

# The arithmetic takes each number as a ratio, so the words say that ratio and nothing else.
SCALE = {
    # Translators: this and the next eight answer “How much more does A matter than B?”, on small buttons.
    1: gettext_lazy("just as much"),
    2: gettext_lazy("twice as much"),
    3: gettext_lazy("three times as much"),
    4: gettext_lazy("four times as much"),
    5: gettext_lazy("five times as much"),
    6: gettext_lazy("six times as much"),
    7: gettext_lazy("seven times as much"),
    8: gettext_lazy("eight times as much"),
    9: gettext_lazy("nine times as much"),
}
# As workbooks up to version 0.6 have them.
FORMER_SCALE = {
    1: "just as much",
    2: "barely more",
    3: "somewhat more",
    4: "clearly more",
    5: "much more",
    6: "a great deal more",
    7: "far more",
    8: "very far more",
    9: "vastly more",
}


def quoted(name: str) -> str:
    return _("“%(name)s”") % {"name": name}


def question(more: str, less: str) -> str:
    # Translators: both are names of any form, often users' own. The answer is a ratio from 1 to 9.
    return _("How much more does “%(more)s” matter than “%(less)s”?") % {"more": more, "less": less}


def sentence(more: str, less: str, number: int) -> str:
    if number == 1:
        text = _("“%(more)s” matters just as much as “%(less)s”.")
    elif number == 2:
        text = _("“%(more)s” matters twice as much as “%(less)s”.")
    else:
        # Translators: a ratio from 3 to 9. With 3, the first has three times the weight of the second, not four.
        text = ngettext(
            "“%(more)s” matters %(number)s time as much as “%(less)s”.",
            "“%(more)s” matters %(number)s times as much as “%(less)s”.",
            number,
        )
    return text % {"more": more, "less": less, "number": number}


def advice(comparisons: Comparisons, name_of: Callable[[int], str]) -> list[str]:
    """Only for a whole set."""
    check, items = comparisons.check(), comparisons.items
    found = [_on_misfit(comparisons, items[each.index], each, name_of) for each in check.to_reconsider]
    for pair in check.reversed_pairs:
        if {check.best, check.worst} & set(pair):
            continue  # only an answer above best over worst does that, and it has its advice already
        ahead, behind = sorted((items[index] for index in pair), key=comparisons.best_to_others.__getitem__)
        found.append(
            _(
                "Your first comparisons put “%(ahead)s” ahead of “%(behind)s”, but the later ones put it behind. "
                "To fit, choose at least %(number)s when you compare “%(ahead)s” with “%(worst)s”."
            )
            % {
                "ahead": name_of(ahead),
                "behind": name_of(behind),
                "number": comparisons.others_to_worst[behind],
                "worst": name_of(comparisons.worst or 0),
            }
        )
    return found


def _on_misfit(comparisons: Comparisons, item: int, fix: Suggestion, name_of: Callable[[int], str]) -> str:
    best, worst = comparisons.best or 0, comparisons.worst or 0
    down, up = comparisons.best_to_others[item], comparisons.others_to_worst[item]
    # Translators: first, second and third are whole sentences with full stops: “A” matters twice as much as “B”.
    text = _("You said: %(first)s %(second)s Multiplied, those two come to %(product)s. But you also said: %(third)s")
    said = text % {
        "first": sentence(name_of(best), name_of(item), down),
        "second": sentence(name_of(item), name_of(worst), up),
        "product": down * up,
        "third": sentence(name_of(best), name_of(worst), comparisons.best_to_others[worst]),
    }
    return f"{said} {_cure(fix)}"


def _cure(fix: Suggestion) -> str:
    if fix.pair:
        return _("The first two would fit as %(first)s and %(second)s.") % {"first": fix.pair[0], "second": fix.pair[1]}
    if not fix.other_to_worst:
        return _("It would fit with %(first)s for the first.") % {"first": _either(fix.best_to_other)}
    if not fix.best_to_other:
        return _("It would fit with %(second)s for the second.") % {"second": _either(fix.other_to_worst)}
    both = {"first": _either(fix.best_to_other), "second": _either(fix.other_to_worst)}
    return _("It would fit with %(first)s for the first, or with %(second)s for the second.") % both


def _either(values: Sequence[int]) -> str:
    ends = {"low": values[0], "high": values[-1]}
    if len(values) == 1:
        return str(values[0])
    return _("%(low)s or %(high)s") % ends if len(values) == 2 else _("%(low)s to %(high)s") % ends
