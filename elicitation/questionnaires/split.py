"""A random split of the panel into two groups that match in education, experience and field."""

import secrets

import numpy as np
from django.core.exceptions import ValidationError
from numpy.typing import NDArray

from elicitation.formatting import count_of
from elicitation.projects import bulk, changes
from elicitation.projects.models import Project, User
from elicitation.questionnaires import experts, registry
from elicitation.questionnaires.models import Education, Expert

_CANDIDATES = 2000
# Drawing among the best few, not taking the very best, keeps the split random (rerandomisation).
_NEAR_ENOUGH = 0.05


def split(project: Project, user: User, seed: int | None = None, confirmed: bool = False) -> int:
    """Returns the seed, which the activity log also keeps."""
    seed = secrets.randbelow(10**9) if seed is None else seed
    with changes.changing(project):
        groups = [group.name for group in registry.groups_of(project)]
        panel = list(project.experts.filter(excluded_because=""))
        if len(groups) != 2 or len(panel) < 2:
            raise ValidationError("A split needs at least two experts, and a method with two groups.")
        if grouped := sum(1 for expert in panel if expert.groups):
            consequence = (
                f"The split replaces the groups of {count_of(grouped, 'expert')}. Answers given so far still count."
            )
            changes.confirm([consequence], confirmed)
        regrouped = []
        for expert, side in zip(panel, balanced_sides(panel, seed), strict=True):
            before, after = {"groups": expert.groups}, {"groups": [groups[side]]}
            changes.log(project, user, "edited the expert", expert, before=before, after=after)
            regrouped.append((bulk.as_json(after["groups"]), expert.pk))
        bulk.update(Expert, ["groups"], regrouped)
        changes.log(project, user, "split the panel at random", after={"seed": seed})
    return seed


def balanced_sides(panel: list[Expert], seed: int) -> list[int]:
    random = np.random.default_rng(seed)
    halves = (np.arange(len(panel)) + random.integers(2)) % 2
    sides = random.permuted(np.tile(halves, (_CANDIDATES, 1)), axis=1)
    contrast = np.where(sides == 1, 1 / halves.sum(), -1 / (len(panel) - halves.sum()))
    imbalance = np.sum((contrast @ _traits(panel)) ** 2, axis=1)
    acceptable = np.flatnonzero(imbalance <= imbalance.min() * (1 + _NEAR_ENOUGH) + 1e-9)
    return [int(side) for side in sides[random.choice(acceptable)]]


def _traits(panel: list[Expert]) -> NDArray[np.float64]:
    """A row an expert, scaled so that education, experience and field each have a variance of 1."""
    fields = [experts.name_key(expert.field) for expert in panel]
    blocks = [
        [[Education.values.index(expert.education) if expert.education else np.nan] for expert in panel],
        [[np.nan if expert.experience_years is None else expert.experience_years] for expert in panel],
        [[float(own == field) for field in sorted(set(fields))] for own in fields],
    ]
    scaled = []
    for block in blocks:
        known = np.ma.masked_invalid(np.array(block, dtype=float))
        centred = (known - known.mean(axis=0)).filled(0.0)
        scaled.append(centred / (np.sqrt(centred.var(axis=0).sum()) or 1))
    return np.hstack(scaled)
