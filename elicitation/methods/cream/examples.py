"""The example studies."""

import random
from importlib.resources import files

from elicitation.methods.cream.catalogue import mine_study
from elicitation.methods.cream.edits import context
from elicitation.methods.cream.uploads import accidents, ratings
from elicitation.projects import changes, lifecycle
from elicitation.projects.models import Project, User
from elicitation.tables import Source, write_csv

# For each of the mine study's errors, the six systems in turn: + improves reliability, − reduces it.
_SIMULATED_EFFECTS = ("−00000", "−0000−", "−+000−", "0−000−", "0000+−", "+0000−")


def steelmaking(user: User) -> Project:
    project = lifecycle.create(
        user,
        name="Example: steelmaking with CREAM",
        methods=["cream"],
        description=(
            "The working conditions of 13 positions that handle molten metal, from Wu, Xu, Wang and Xu 2021, "
            "PLoS ONE 16(7), doi 10.1371/journal.pone.0254861."
        ),
        caveat=(
            "The ratings are the paper's. We do not have its conditional probability tables, so the modes follow "
            "CREAM's own rules, and the HEPs are 0.84 to 1.71 times those that it prints."
        ),
    )
    ratings.apply(project, user, Source((files(__package__) / "cases" / "steelmaking.csv").read_bytes()))
    return project


def mine_alarm(user: User) -> Project:
    project = lifecycle.create(
        user,
        name="Example: context index with simulated accidents",
        methods=["cream"],
        description="Six errors in answering a mine's alarm, weighed against six underground safety systems.",
        caveat=(
            "The errors, their basic probabilities and the six systems are from a paper on human factors in mine "
            "accidents. The probabilities are that paper's own, and some are about ten times CREAM's usual ones. The "
            "accident records and the systems' effects are simulated."
        ),
    )
    effects = {"+": "improved", "0": "neutral", "−": "reduced"}
    with changes.changing(project):
        accidents.apply(project, user, Source(_simulated_accidents()))
        for error, signs in zip(mine_study.ERRORS, _SIMULATED_EFFECTS, strict=True):
            values = {"name": error.name, "function": error.function, "basic_probability": error.basic_probability}
            judged = {str(number): effects[sign] for number, sign in enumerate(signs, 1)}
            context.add_step(project, user, values | {"description": error.failure, "effects": judged})
    return project


def _simulated_accidents() -> bytes:
    draw, rows = random.Random(1), []
    for number in range(1, 61):
        # One cause behind several systems, so that there are rules to find.
        is_power_cut = draw.random() < 0.4
        chances = (0.9, 0.7, 0.1, 0.2, 0.1, 0.85) if is_power_cut else (0.3, 0.1, 0.3, 0.25, 0.2, 0.2)
        rows.append([f"Simulated {number}", *(draw.random() < chance for chance in chances)])
    return write_csv(["accident", *mine_study.SYSTEMS], rows)
