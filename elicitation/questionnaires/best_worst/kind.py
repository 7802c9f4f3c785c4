"""Best-to-others and others-to-worst: 2n − 3 comparisons, each read as a sentence."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from elicitation.questionnaires.best_worst import wording
from elicitation.questionnaires.best_worst.comparisons import VECTORS, Comparisons
from elicitation.questionnaires.registry import Fields, Prompt, QuestionKind, Tally
from elicitation.questionnaires.values import Faults, as_fields, each_field, first, one_of, whole_number_in
from elicitation.typed import Json

_ANCHORS = ("best", "worst")
_PARTS = tuple(zip(_ANCHORS, VECTORS, strict=True))


@dataclass(frozen=True)
class Item:
    number: int  # from 1
    name: str
    example: str = ""


@dataclass(frozen=True)
class Words:
    """What a method says of its items, in the expert's language."""

    which_most: str
    which_least: str
    think_of: str
    meanings: str  # heads the list of the items' examples
    choose_anchors: str
    not_both: str


class BestWorst(QuestionKind):
    """The value is `Comparisons.as_json`. Where the question fixes no `best` and `worst`, the expert picks them."""

    template = "questionnaires/ask_compare.html"
    script = "questionnaires/best_worst.js"

    def items(self, details: Json) -> list[Item]:
        raise NotImplementedError

    def words(self) -> Words:
        raise NotImplementedError

    def namer(self, details: Json) -> Callable[[int], str]:
        """Must also name the items of an earlier answer that are no longer asked about."""
        raise NotImplementedError

    def from_fields(self, details: Json, fields: Fields) -> Json:
        value: Json = {anchor: str(details.get(anchor) or first(fields, anchor)) for anchor in _ANCHORS}
        for anchor, vector in _PARTS:
            # Numbers given against one anchor must never be read against another.
            if anchor in details or first(fields, f"compared_with_{anchor}") == value[anchor] != "":
                skipped = {value["best"], value[anchor]}
                value[vector] = each_field(fields, vector, (n for n in self.numbers(details) if str(n) not in skipped))
        return value

    def to_fields(self, details: Json, value: Json) -> dict[str, list[str]]:
        fields: dict[str, list[str]] = {}
        numbers = self.numbers(details)
        for anchor, vector in _PARTS:
            chosen = value.get(anchor)
            if chosen not in numbers or details.get(anchor, chosen) != chosen:
                continue
            asked = [number for number in numbers if number not in (chosen, value.get("best"))]
            fields |= as_fields(vector, value.get(vector, {}), asked)
            if anchor not in details:
                fields |= {anchor: [str(chosen)], f"compared_with_{anchor}": [str(chosen)]}
        return fields

    def clean(self, details: Json, value: Json) -> Json:
        faults, given = Faults(value, (*_ANCHORS, *VECTORS)), {}
        numbers, name_of = self.numbers(details), self.namer(details)
        for anchor, vector in _PARTS:
            allowed = one_of([details[anchor]] if anchor in details else numbers, f"possible as the {anchor} here")
            given[anchor] = faults.check(anchor, allowed, value.get(anchor)) or details.get(anchor)
            given[vector] = faults.check_each(vector, whole_number_in(1, 9), value.get(vector), numbers)
            if given[vector] and not given[anchor]:
                faults.by_field.setdefault(anchor, _("Choose this one before comparing with it."))
        if given["best"] and given["best"] == given["worst"]:
            faults.by_field["worst"] = self.words().not_both
        faults.raise_any()
        comparisons, causes = Comparisons.from_json(given).with_implied(lambda item: wording.quoted(name_of(item)))
        faults.by_field |= {f"{name}-{item}": cause for name, item, cause in causes}
        faults.raise_any()
        return comparisons.as_json()

    def lacks(self, details: Json, value: Json) -> str:
        if not all(details.get(anchor) or value.get(anchor) for anchor in _ANCHORS):
            return self.words().choose_anchors
        return still_to_make(2 * len(self.numbers(details)) - 3 - len(list(Comparisons.from_json(value).made())))

    def is_usable(self, details: Json, value: Json) -> bool:
        is_on_these_anchors = all(value.get(anchor) == details[anchor] for anchor in _ANCHORS if anchor in details)
        return is_on_these_anchors and Comparisons.from_json(value).covers(self.numbers(details))

    def describe(self, details: Json, value: Json) -> list[str]:
        name_of = self.namer(details)
        return [
            wording.sentence(name_of(more), name_of(less), number)
            for more, less, number in Comparisons.from_json(value).made()
        ]

    def advice(self, details: Json, value: Json) -> list[str]:
        if not self.is_usable(details, value):
            return []
        return wording.advice(Comparisons.from_json(value), self.namer(details))

    def tally(self, details: Json, values: list[Json]) -> list[Tally]:
        answers = [Comparisons.from_json(value) for value in values if self.is_usable(details, value)]
        name_of = self.namer(details)
        numbers: dict[tuple[int, int], Counter[int]] = defaultdict(Counter)
        for more, less, number in (each for answer in answers for each in answer.made()):
            numbers[more, less][number] += 1
        anchors = [
            Tally(heading, sorted(Counter(name_of(getattr(answer, anchor)) for answer in answers).items()))
            for anchor, heading in zip(_ANCHORS, (_("Matters most"), _("Matters least")), strict=True)
            if anchor not in details
        ]
        return anchors + [
            Tally(
                wording.question(name_of(more), name_of(less)),
                [(str(wording.SCALE[number]), counts[number]) for number in sorted(counts)],
            )
            for (more, less), counts in sorted(numbers.items())
            if counts.total() > 1  # one alone would be one expert's answer
        ]

    def prompts(self, details: Json) -> list[Prompt]:
        items, best, worst = self.items(details), details.get("best"), details.get("worst")
        scale = [(str(number), str(words)) for number, words in wording.SCALE.items()]
        former = [(str(number), words) for number, words in wording.FORMER_SCALE.items()]
        names = {item.number: item.name for item in items}
        options = [(str(item.number), item.name) for item in items]
        picks = [Prompt("best", self.words().which_most, options), Prompt("worst", self.words().which_least, options)]

        def below_best(name: str) -> str:
            if best:
                return wording.question(names[best], name)
            return _(
                "Take the one that matters most. How much more does it matter than “%(name)s”? "
                "Skip this row if they are the same one."
            ) % {"name": name}

        def above_worst(name: str) -> str:
            if worst:
                return wording.question(name, names[worst])
            return _(
                "How much more does “%(name)s” matter than the one that matters least? "
                "Skip this row if you chose it as the most or the least."
            ) % {"name": name}

        return [
            *([] if best else picks),
            *(
                Prompt(f"{VECTORS[0]}-{number}", below_best(name), scale, former)
                for number, name in names.items()
                if number != best
            ),
            *(
                Prompt(f"{VECTORS[1]}-{number}", above_worst(name), scale, former)
                for number, name in names.items()
                if number not in (best, worst)
            ),
        ]

    def from_prompts(self, details: Json, fields: Fields) -> Json:
        """Reads every row, so that one that should have been skipped must agree with the others."""
        anchors = {anchor: details.get(anchor) or first(fields, anchor) for anchor in _ANCHORS}
        return anchors | {vector: each_field(fields, vector, self.numbers(details)) for vector in VECTORS}

    def context(self, details: Json, fields: Fields) -> Json:
        items = self.items(details)
        by_text = {str(each.number): each for each in items}
        best, worst = (by_text.get(str(details.get(anchor) or first(fields, anchor))) for anchor in _ANCHORS)

        def row(anchor: str, chosen: Item | None, item: Item, asked: bool) -> Json:
            name = f"{dict(_PARTS)[anchor]}-{item.number}"
            sides = [chosen.name if chosen else "", item.name]
            more, less = sides if anchor == "best" else reversed(sides)
            question = _with_names(wording.question("{more}", "{less}"), more, less)
            shown = {"anchor": anchor, "item": item, "asked": asked, "question": question}
            return shown | {"name": name, "value": first(fields, name)}

        # Best over worst comes first: it sets the scale for all the others.
        worst_first = sorted(items, key=lambda each: each != worst)
        return {
            "picks_anchors": "best" not in details,
            "words": self.words(),
            "items": items,
            "best": best,
            "worst": worst,
            "rows": [row("best", best, each, each != best) for each in worst_first]
            + [row("worst", worst, each, each not in (best, worst)) for each in items],
            "scale": [(str(number), words) for number, words in wording.SCALE.items()],
            "sentences": [
                (str(number), _with_names(wording.sentence("{more}", "{less}", number), "", ""))
                for number in wording.SCALE
            ],
        }

    def numbers(self, details: Json) -> list[int]:
        return [item.number for item in self.items(details)]


def _with_names(text: str, more: str, less: str) -> SafeString:
    """Marks the two names in a whole sentence, for the script to fill."""
    name = '<strong data-side="{}" dir="auto">{}</strong>'
    return format_html(escape(text), more=format_html(name, "more", more), less=format_html(name, "less", less))


def seconds(items: int, picks_anchors: bool) -> int:
    """Ten for each comparison, and for each anchor."""
    return 10 * (2 * items - 3 + 2 * picks_anchors)


def still_to_make(left: int) -> str:
    text = ngettext("%(count)s comparison still to make.", "%(count)s comparisons still to make.", left)
    return text % {"count": left} if left else ""
