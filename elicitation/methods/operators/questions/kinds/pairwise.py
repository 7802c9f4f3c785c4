"""AHP: every pair of a group is compared, with one tap each."""

from collections import Counter
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, ngettext

from calculations import ahp
from elicitation.methods.operators.analysis import pairs
from elicitation.methods.operators.questions.kinds.base import WeighingKind
from elicitation.questionnaires.best_worst import wording
from elicitation.questionnaires.best_worst.kind import still_to_make
from elicitation.questionnaires.registry import Fields, Prompt, Tally
from elicitation.questionnaires.values import Faults, each_field, first
from elicitation.typed import Json


@dataclass(frozen=True)
class _Suggestion:
    key: str
    suggested: str
    text: str


@dataclass(frozen=True)
class _Row:
    key: str
    name: str  # of its field
    question: str
    value: str | None
    said: str
    suggested: str | None
    # The first index, neither, and the second. Each has its steps, with the digit and the sentence of each.
    sides: list[tuple[str, list[tuple[str, str, str]]]]


class WeighByAhp(WeighingKind):
    """The value is {"pairs": {"1-2": "3", "1-3": "1/5"}}, as `analysis.pairs` reads it."""

    name = "weigh-ahp"
    label = gettext_noop("Pairwise comparisons")
    template = "operators/ask_pairs.html"
    advice_template = "operators/ask_consistency.html"
    script = "operators/pairs.js"

    def from_fields(self, details: Json, fields: Fields) -> Json:
        return {"pairs": each_field(fields, "pairs", pairs.of(details["items"]))}

    def to_fields(self, details: Json, value: Json) -> dict[str, list[str]]:
        given = value.get("pairs", {})
        return {f"pairs-{key}": [given[key]] for key in pairs.of(details["items"]) if key in given}

    def clean(self, details: Json, value: Json) -> Json:
        faults = Faults(value, ["pairs"])
        given = faults.check_each("pairs", _step, value.get("pairs"), pairs.of(details["items"]))
        faults.raise_any()
        return {"pairs": given}

    def lacks(self, details: Json, value: Json) -> str:
        return still_to_make(sum(key not in value.get("pairs", {}) for key in pairs.of(details["items"])))

    def describe(self, details: Json, value: Json) -> list[str]:
        given = value.get("pairs", {})
        return [self._sentence(pair, given[key]) for key, pair in pairs.of(details["items"]).items() if key in given]

    def advice(self, details: Json, value: Json) -> list[str]:
        return [each.text for each in self.feedback(details, value).get("reconsider", ())]

    def feedback(self, details: Json, value: Json) -> Json:
        """Half-way through, it is about the items that have all been compared with each other."""
        given = value.get("pairs", {})
        items = pairs.fully_compared(given, details["items"])
        if len(items) < 3:
            return {}
        found = ahp.weigh(pairs.matrix(given, items))
        parts = {"ratio": shown_ratio(found.cr), "done": len(items), "total": len(details["items"])}
        if len(items) < len(details["items"]):
            ratio = _("Consistency ratio so far, for %(done)s of %(total)s: %(ratio)s.") % parts
        else:
            ratio = _("Consistency ratio: %(ratio)s.") % parts
        verdict = _("Your answers fit together.") if found.consistent else _("Below 0.10 would fit together.")
        return {
            "ratio": f"{ratio} {verdict}",
            "consistent": found.consistent,
            "reconsider": [self._suggestion(items, each) for each in found.to_reconsider],
        }

    def tally(self, details: Json, values: list[Json]) -> list[Tally]:
        tallies = []
        for key, pair in pairs.of(details["items"]).items():
            counts = Counter(value["pairs"][key] for value in values if key in value["pairs"])
            if counts.total() > 1:  # one alone would be one expert's answer
                rows = [(self._sentence(pair, step), counts[step]) for step in pairs.STEPS if step in counts]
                tallies.append(Tally(self._question(pair), rows))
        return tallies

    def prompts(self, details: Json) -> list[Prompt]:
        options = [(step, _option(step)) for step in pairs.STEPS]
        former = [
            (step, f"The {'second' if '/' in step else 'first'} matters {wording.FORMER_SCALE[int(step[-1])]}")
            for step in pairs.STEPS
            if step != "1"
        ]
        return [
            Prompt(f"pairs-{key}", self._question(pair), options, former)
            for key, pair in pairs.of(details["items"]).items()
        ]

    def context(self, details: Json, fields: Fields) -> Json:
        asked = pairs.of(details["items"])
        given = {key: step for key in asked if (step := first(fields, f"pairs-{key}")) in pairs.STEPS}
        reconsider = self.feedback(details, {"pairs": given}).get("reconsider", ())
        suggested = {each.key: each.suggested for each in reconsider}

        def choices(pair: tuple[int, int], steps: list[str]) -> list[tuple[str, str, str]]:
            return [(step, step[-1], self._sentence(pair, step)) for step in steps]

        return {
            "items": [self.indices[number] for number in details["items"]],
            "scale": [(number, words) for number, words in wording.SCALE.items() if number > 1],
            "rows": [
                _Row(
                    key=key,
                    name=f"pairs-{key}",
                    question=self._question(pair),
                    value=given.get(key),
                    said=self._sentence(pair, given[key]) if key in given else "",
                    suggested=suggested.get(key),
                    sides=[
                        (self.name_of(pair[0]), choices(pair, pairs.STEPS[7::-1])),
                        ("", choices(pair, ["1"])),
                        (self.name_of(pair[1]), choices(pair, pairs.STEPS[9:])),
                    ],
                )
                for key, pair in asked.items()
            ],
        }

    def _question(self, pair: tuple[int, int]) -> str:
        return _("“%(first)s” or “%(second)s”?") % {"first": self.name_of(pair[0]), "second": self.name_of(pair[1])}

    def _sentence(self, pair: tuple[int, int], step: str) -> str:
        more, less = reversed(pair) if "/" in step else pair
        return wording.sentence(self.name_of(more), self.name_of(less), int(step[-1]))

    def _suggestion(self, items: list[int], suggestion: ahp.Suggestion) -> _Suggestion:
        pair = items[suggestion.row], items[suggestion.column]
        parts = {
            "given": self._sentence(pair, pairs.step_of(suggestion.given)),
            "fitting": self._sentence(pair, pairs.step_of(suggestion.suggested)),
            "ratio": shown_ratio(suggestion.cr),
        }
        # Translators: given and fitting are whole sentences, with their full stops. The ratio is that of consistency.
        text = _("You said: %(given)s Your other answers suggest: %(fitting)s The ratio would be %(ratio)s.") % parts
        return _Suggestion(f"{pair[0]}-{pair[1]}", pairs.step_of(suggestion.suggested), text)


def shown_ratio(cr: float) -> str:
    """Never rounded up to the limit, which it would then seem to miss."""
    return f"{min(cr, 0.099) if cr < 0.1 else cr:.3f}"


def _option(step: str) -> str:
    number = int(step[-1])
    if number == 1:
        return _("They matter equally")
    if "/" in step:
        text = ngettext(
            "The second matters %(number)s time as much", "The second matters %(number)s times as much", number
        )
    else:
        text = ngettext(
            "The first matters %(number)s time as much", "The first matters %(number)s times as much", number
        )
    return text % {"number": number}


def _step(raw: object) -> str:
    if str(raw) not in pairs.STEPS:
        raise ValueError(_("Give 1 to 9 where the first matters more, or 1/2 to 1/9 where the second does."))
    return str(raw)
