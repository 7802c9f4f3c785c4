"""CREAM's one question: the nine conditions of one position, whose number is the subject."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from calculations import cream
from elicitation.methods.cream.catalogue import spellings
from elicitation.methods.cream.catalogue.guidance import CONDITIONS, level_name
from elicitation.questionnaires import languages
from elicitation.questionnaires.registry import Fields, Prompt, QuestionKind, Tally
from elicitation.questionnaires.values import Faults, first, number_in
from elicitation.typed import Json


class Conditions(QuestionKind):
    """The value is {"cpcs": {"training": "high experience", …}}, or on the scale of scores {"training": 85, …}."""

    name = "conditions"
    label = gettext_noop("Working conditions")
    template = "cream/ask_conditions.html"

    def likeness(self, details: Json) -> object:
        return _asks_scores(details)

    def from_fields(self, details: Json, fields: Fields) -> Json:
        return {"cpcs": {cpc: first(fields, _field(cpc)) for cpc in CONDITIONS}}

    def to_fields(self, details: Json, value: Json) -> dict[str, list[str]]:
        return {
            _field(cpc): [rating if isinstance(rating, str) else f"{rating:.15g}"]
            for cpc, rating in _given(value).items()
            if isinstance(rating, str) != _asks_scores(details)
        }

    def clean(self, details: Json, value: Json) -> Json:
        faults, given = Faults(value, ["cpcs"]), value.get("cpcs") or {}
        if not isinstance(given, dict):
            faults.by_field["cpcs"], given = _("Give a rating for each condition, by its name."), {}
        if unknown := [str(name)[:40] for name in given if name not in CONDITIONS]:
            faults.by_field["cpcs"] = _("“%(name)s” is not a condition. Use: %(names)s.") % {
                "name": unknown[0],
                "names": ", ".join(CONDITIONS),
            }
        ratings = {
            cpc: faults.check(_field(cpc), _score if _asks_scores(details) else _level_of(cpc), given.get(cpc))
            for cpc in CONDITIONS
        }
        faults.raise_any()
        return {"cpcs": {cpc: rating for cpc, rating in ratings.items() if rating is not None}}

    def lacks(self, details: Json, value: Json) -> str:
        missing = [str(each.name) for cpc, each in CONDITIONS.items() if cpc not in _given(value)]
        return _("Still to rate: %(conditions)s.") % {"conditions": languages.with_commas(missing)} if missing else ""

    def describe(self, details: Json, value: Json) -> list[str]:
        return [f"{CONDITIONS[cpc].name}: {_in_words(cpc, rating)}" for cpc, rating in _given(value).items()]

    def advice(self, details: Json, value: Json) -> list[str]:
        scores = [rating for rating in _given(value).values() if not isinstance(rating, str)]
        if len(scores) == len(CONDITIONS) and max(scores) <= 10:
            return [_("Every score is 10 or less, which is the worst there is. The scale runs from 0 to 100.")]
        return []

    def tally(self, details: Json, values: list[Json]) -> list[Tally]:
        tallies = []
        for cpc, condition in CONDITIONS.items():
            counts = Counter(_nearest_level(cpc, value["cpcs"][cpc]) for value in values)
            tallies.append(
                Tally(
                    str(condition.name),
                    [(level_name(cpc, level), counts[level]) for level in cream.CPCS[cpc] if counts[level]],
                )
            )
        return tallies

    def prompts(self, details: Json) -> list[Prompt]:
        prompts = []
        for row in self.context(details, {})["conditions"]:
            text = f"{row['name']}. {row['question']}"
            if _asks_scores(details):
                anchors = " ".join(f"{each['score']}: {each['example']}" for each in row["levels"])
                prompts.append(Prompt(row["field"], " ".join([text, _("From 0 to 100."), anchors])))
            else:
                prompts.append(Prompt(row["field"], text, [(each["value"], each["example"]) for each in row["levels"]]))
        return prompts

    def context(self, details: Json, fields: Fields) -> Json:
        return {
            "asks_scores": _asks_scores(details),
            "conditions": [
                {
                    "field": _field(cpc),
                    "name": condition.name,
                    "question": condition.question,
                    "value": first(fields, _field(cpc)),
                    "levels": [
                        {"value": level, "name": name, "example": str(example), "score": round(score)}
                        for (level, score), (name, example) in zip(
                            cream.peak_scores(cpc).items(), condition.levels, strict=True
                        )
                    ],
                }
                for cpc, condition in CONDITIONS.items()
            ],
        }


KINDS = [Conditions]


def _asks_scores(details: Json) -> bool:
    return details.get("scale") == "scores"


def _field(cpc: str) -> str:
    return f"cpcs-{spellings.slug(cpc)}"


def _given(value: Json) -> dict[str, str | float]:
    """In the conditions' own order, which PostgreSQL does not keep."""
    return {cpc: value["cpcs"][cpc] for cpc in CONDITIONS if cpc in value.get("cpcs", ())}


def _score(raw: Any) -> float:
    return number_in(0, 100)(spellings.without_percent_sign(raw))


def _level_of(cpc: str) -> Callable[[Any], str]:
    def read(raw: Any) -> str:
        if not isinstance(raw, str) or raw not in cream.CPCS[cpc]:
            names = {"given": str(raw)[:30], "levels": ", ".join(cream.CPCS[cpc])}
            raise ValueError(_("“%(given)s” is not a level of this condition. Use: %(levels)s.") % names)
        return raw

    return read


def _nearest_level(cpc: str, rating: str | float) -> str:
    shares = cream.distribution(cpc, rating)
    return max(reversed(shares), key=shares.__getitem__)


def _in_words(cpc: str, rating: str | float) -> str:
    return level_name(cpc, rating) if isinstance(rating, str) else _("%(score)g out of 100") % {"score": rating}
