"""Seed questions that the analyst writes."""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q

from elicitation.formatting import count_of
from elicitation.methods.evidence.inputs import OF_SEED
from elicitation.methods.evidence.models import MOST_DEMANDS, Seed
from elicitation.projects import changes, listed
from elicitation.projects.models import Project, User
from elicitation.questionnaires.models import Answer
from elicitation.tables import normalise_code
from elicitation.tables.numerals import readings

_NUMBER = re.compile(r"\d*[.,]?\d+(?:[.,'’]\d+| \d{3}\b)*(?:[eE][+-]?\d+)?(?: ?%)?")
_MOST_NUMBERS = 50
_NEAR = 0.05  # a rounded true value gives it away too


def add_seed(project: Project, user: User, values: Mapping[str, Any]) -> Seed:
    _require_probability(values.get("truth"))
    seed = listed.add(Seed, project, user, dict(values))
    _warn_if_given_away(seed)
    return seed


def change_seed(seed: Seed, user: User, values: Mapping[str, Any], confirmed: bool = False) -> None:
    values = dict(values)
    with changes.changing(seed.project):
        listed.reload(seed, values.pop("version", None))
        _require_probability(values.get("truth", seed.truth))
        name, words, truth = seed.name, _words(seed), seed.truth
        listed.change(seed, user, values)
        if _words(seed) != words and (given := _given_on(seed)):
            consequences = [
                f"“{name}” already has {given}, given under the old wording. They will count for the new "
                f"wording, “{seed}”.",
                "If the meaning changes, do not go on: remove this seed and add a new one instead.",
            ]
            if seed.project.rounds.filter(method="evidence", closed_at=None).exists():
                consequences.append("Experts who are asked about it in the open round will be asked again.")
            changes.confirm_rewording(consequences, confirmed)
        if seed.truth != truth and (given := _given_on(seed)):
            changes.warn(f"“{seed}” already has {given}. The experts will be scored against the new true value.")
    _warn_if_given_away(seed)


def remove_seed(seed: Seed, user: User, confirmed: bool = False) -> None:
    with changes.changing(seed.project):
        if not seed.removed and (given := _given_on(seed)):
            consequence = (
                f"“{seed}” has {given}. They are kept, but will not count unless you restore the seed. The experts "
                "will be scored without it."
            )
            changes.confirm([consequence], confirmed)
        listed.set_removed(seed, user, True)


def restore_seed(seed: Seed, user: User) -> None:
    listed.set_removed(seed, user, False)


def is_given_away(seed: Seed) -> bool:
    """Whether what experts read seems to hold the true value: as it is, as the N of “1 in N”, or as k and then n."""
    numbers = [set(readings(each).values()) for each in _NUMBER.findall(normalise_code(" ; ".join(_words(seed))))]
    return any(math.isclose(each, seed.truth, rel_tol=_NEAR) for each in _rates(numbers[:_MOST_NUMBERS]))


def _rates(numbers: list[set[float]]) -> Iterator[float]:
    for own, following in zip(numbers, [*numbers[1:], set()], strict=False):
        for number in filter(None, own):
            yield from (number, 1 / number)
            yield from (min(number, other) / max(number, other) for other in following)


def _warn_if_given_away(seed: Seed) -> None:
    if is_given_away(seed):
        changes.warn(
            f"The name or description of “{seed}” seems to hold its true value. Experts read both, so reword it."
        )


def _words(seed: Seed) -> tuple[str, str]:
    return listed.key(seed.name), listed.key(seed.description)


def _require_probability(truth: float | None) -> None:
    if truth is None or not 0 < truth <= 1:
        raise ValidationError({"truth": "Give a probability above 0 and at most 1. A seed cannot be “never”."})
    if truth < 1 / MOST_DEMANDS:
        raise ValidationError({"truth": f"Give a probability of at least 1 in {MOST_DEMANDS:,}."})


def _given_on(seed: Seed) -> str:
    """Its answers in words, with drafts among them; blank if there are none."""
    asked = Answer.objects.filter(expert__project=seed.project, kind=OF_SEED, subject=str(seed.number))
    given = asked.filter(Q(version__gt=0) | Q(counted__isnull=False)).count()
    return count_of(given, "answer") if given else ""
