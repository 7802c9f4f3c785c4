"""A simulated panel of ten, whose answers scatter around a published study's."""

import random

from calculations import bwm
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.projects.models import Project, User
from elicitation.questionnaires import experts, simulated, split
from elicitation.questionnaires.models import Answer
from elicitation.typed import Json

_PROFILES = [
    ("vocational", 22, "Shot-firing"),
    ("vocational", 18, "Shot-firing"),
    ("bachelor", 9, "Shot-firing"),
    ("bachelor", 7, "Shot-firing"),
    ("master", 14, "Mining engineering"),
    ("master", 12, "Mining engineering"),
    ("bachelor", 5, "Safety"),
    ("bachelor", 6, "Safety"),
    ("doctorate", 16, "Safety"),
    ("doctorate", 20, "Safety"),
]


def hold_rounds(project: Project, user: User, published: dict[int, Entry], leave_one_open: bool) -> None:
    chance = random.Random(2022)
    for number, (education, years, field) in enumerate(_PROFILES, 1):
        profile = {"education": education, "experience_years": years, "field": field}
        experts.add(project, user, {"name": f"Simulated expert {number}", **profile})
    split.split(project, user, seed=1)
    weights = {task_id: _weights(entry) for task_id, entry in published.items()}

    def answer(asked: Answer) -> Json:
        own = weights[asked.task_id or 0]
        if asked.kind == "identify":
            return _identify(published[asked.task_id or 0], chance)
        felt = {epc: own.get(epc, 0.05) * chance.lognormvariate(0, 0.3) for epc in asked.question["epcs"]}
        if asked.kind == "apoa":
            return {"apoa": {str(epc): min(max(round(weight * 17) / 20, 0.05), 1) for epc, weight in felt.items()}}
        if asked.kind == "importance":
            return {
                "importance": {
                    str(epc): max(round(5 * (weight / max(felt.values())) ** 0.7), 1) for epc, weight in felt.items()
                }
            }
        return _compare(felt, asked.question["best"], asked.question["worst"], chance)

    simulated.hold_round(project, user, "identify", answer)
    simulated.hold_round(project, user, "rate", answer)
    simulated.hold_round(project, user, "compare", answer, leave_one_open)


def _weights(entry: Entry) -> dict[int, float]:
    if entry.comparisons is None:
        return dict.fromkeys(entry.epcs or (), 1.0)
    return dict(
        zip(
            entry.comparisons.epcs,
            bwm.linear_weights(*entry.comparisons.problem()).weights.tolist(),
            strict=True,
        )
    )


def _identify(entry: Entry, chance: random.Random) -> Json:
    strays = [chance.randint(1, 38)] if chance.random() < 0.3 else []
    return {
        "gtt": entry.gtt if chance.random() < 0.85 else chance.choice("CDEF"),
        "epcs": [epc for epc in entry.epcs or () if chance.random() < 0.9] + strays,
    }


def _compare(felt: dict[int, float], best: int, worst: int, chance: random.Random) -> Json:
    span = min(max(round(felt[best] / felt[worst]), 3), 9)
    down = {epc: min(max(round(felt[best] / weight), 1), span) for epc, weight in felt.items() if epc != best} | {
        worst: span
    }
    up = {
        epc: min(max(round(span / number) + (chance.random() < 0.03) * 2, 1), 9)
        for epc, number in down.items()
        if epc != worst
    }
    return {
        name: {str(epc): number for epc, number in vector.items()}
        for name, vector in (("best_to_others", down), ("others_to_worst", up))
    }
