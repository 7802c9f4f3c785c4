"""The direct estimate: how often does it happen at best, at worst, and most likely?"""

from bisect import bisect_right
from collections import Counter
from typing import ClassVar

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from elicitation.methods.evidence.inputs import OF_SEED, OF_TASK
from elicitation.methods.evidence.models import SeedTask
from elicitation.methods.evidence.questions import one_in
from elicitation.projects.models import Project
from elicitation.questionnaires.models import Answer, Round
from elicitation.questionnaires.registry import Fields, Prompt, QuestionKind, Tally
from elicitation.questionnaires.values import Faults, first
from elicitation.typed import Json

_PARTS = ("low", "high", "best")  # as they are asked: the ends come first, or they would hug the best estimate
_BANDS = (1, 3, 10, 30, 100, 300, 1000, 3000, 10**4, 10**5, 10**6)


class _Range(QuestionKind):
    """The value is {"low": 1000, "high": 20, "best": 200}, each the N of "1 in N".

    `low` is the lowest chance, so a whole answer has low > best > high.
    """

    template = "evidence/ask_estimate.html"
    script = "evidence/estimate.js"
    analysts_only = True
    asks: ClassVar[str]

    def from_fields(self, details: Json, fields: Fields) -> Json:
        return {part: first(fields, part) for part in _PARTS}

    def to_fields(self, details: Json, value: Json) -> dict[str, list[str]]:
        return {part: [one_in.typed(value[part])] for part in _PARTS if part in value}

    def clean(self, details: Json, value: Json) -> Json:
        faults = Faults(value, _PARTS)
        numbers = {part: faults.check(part, one_in.read, value.get(part)) for part in _PARTS}
        faults.raise_any()
        return {part: number for part, number in numbers.items() if number is not None}

    def lacks(self, details: Json, value: Json) -> str:
        if part := _out_of_order(value):
            return _hints()[part]
        return "" if value.keys() >= set(_PARTS) else _("Give all three numbers: at best, at worst and most likely.")

    def describe(self, details: Json, value: Json) -> list[str]:
        return [_echo(part, value[part]) for part in _PARTS if part in value]

    def prompts(self, details: Json) -> list[Prompt]:
        low, high, best = (
            f"{it['heading']}: {it['line'].format(box='____')}. {it['help']}" for it in _words().values()
        )
        lead = " ".join(filter(None, (details.get("description"), _(self.asks), _how_wide())))
        return [Prompt("low", f"{lead}\n{low}"), Prompt("high", high), Prompt("best", best)]

    def context(self, details: Json, fields: Fields) -> Json:
        given, faults = self.from_fields(details, fields), Faults({}, ())
        value = {part: number for part in _PARTS if (number := faults.check(part, one_in.read, given[part]))}
        return {
            "asks": _(self.asks),
            "how_wide": _how_wide(),
            "parts": [
                words
                | dict(zip(("before", "box", "after"), words["line"].partition("{box}"), strict=True))
                | {
                    "name": part,
                    "value": given[part],
                    "said": _echo(part, value[part]) if part in value else "",
                    "hint": _hints().get(part, ""),
                    "is_out_of_order": part == _out_of_order(value),
                }
                for part, words in _words().items()
            ],
        }


class Estimate(_Range):
    name = OF_TASK
    label = gettext_noop("Chance of an error")
    asks = gettext_noop("Of all the times that this task is done, how often does it go wrong?")

    def shares_earlier(self, round: Round) -> bool:
        """A copied answer would earn a score. To hide only a seed task's would mark it, so the whole round hides."""
        return not Answer.objects.filter(questionnaire__round=round.pk, task__in=seed_tasks(self.project)).exists()

    def tally(self, details: Json, values: list[Json]) -> list[Tally]:
        words = _words()
        return [Tally(words[part]["heading"], _by_band([each[part] for each in values])) for part in _PARTS]


class Seed(_Range):
    """The details hold the seed's `title` and `description`, and nothing else of it."""

    name = OF_SEED
    label = gettext_noop("Chance of an event")
    asks = gettext_noop("Of all the times that this could happen, how often does it?")
    judges_failures = False

    def shares_earlier(self, round: Round) -> bool:
        return False


KINDS = (Estimate, Seed)


def seed_tasks(project: Project) -> set[int]:
    return set(SeedTask.objects.filter(project=project, removed=False).values_list("task_id", flat=True))


def _out_of_order(value: Json) -> str:
    """The part at which the numbers so far stop making sense."""
    low, high, best = map(value.get, _PARTS)
    if low and high and low <= high:
        return "high"
    return "best" if best and ((low and best >= low) or (high and best <= high)) else ""


def _hints() -> dict[str, str]:
    return {
        "high": _("“At worst” needs a smaller number than “At best”: 1 in 10 is more often than 1 in 100."),
        "best": _("“Most likely” needs a number between the other two, and not the same as either."),
    }


def _how_wide() -> str:
    return _("Make your range wide enough that the truth would fall outside it only 1 time in 10.")


def _words() -> dict[str, dict[str, str]]:
    return {
        "low": {
            # Translators: the case in which the unwanted event is rarest.
            "heading": _("At best"),
            # Translators: {box} is where the expert types a number.
            "line": _("As rarely as 1 in {box}"),
            "help": _("The rarer it is, the bigger the number. This is your biggest."),
            "echo": _("At best, it happens 1 time in {number}."),
        },
        "high": {
            "heading": _("At worst"),
            "line": _("As often as 1 in {box}"),
            "help": _("This is your smallest number."),
            "echo": _("At worst, it happens 1 time in {number}."),
        },
        "best": {
            "heading": _("Most likely"),
            "line": _("About 1 in {box}"),
            "help": _("Between the two. The truth is as likely to be above it as below."),
            "echo": _("Most likely, it happens 1 time in {number}."),
        },
    }


def _echo(part: str, number: float) -> str:
    return _words()[part]["echo"].format(number=one_in.shown(number))


def _by_band(numbers: list[float]) -> list[tuple[str, int]]:
    """The rarest first. Bands hide an odd number, by which its author might be known."""
    counts = Counter(bisect_right(_BANDS, number) - 1 for number in numbers)
    return [(_band(place), counts[place]) for place in sorted(counts, reverse=True)]


def _band(place: int) -> str:
    start, *rest = map(one_in.shown, _BANDS[place : place + 2])
    if not rest:
        return _("1 in %(number)s, or rarer") % {"number": start}
    return _("From 1 in %(start)s to 1 in %(end)s") % {"start": start, "end": rest[0]}
