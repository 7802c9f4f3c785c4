"""The example studies: one simulated from end to end, and the paper's table of indicators."""

from importlib.resources import files

import numpy as np

from elicitation.methods.operators import edits
from elicitation.methods.operators.analysis import pairs
from elicitation.methods.operators.models import Index, Indicator
from elicitation.methods.operators.uploads import record
from elicitation.projects import changes, lifecycle
from elicitation.projects.models import Project, User
from elicitation.questionnaires import experts
from elicitation.questionnaires.models import Answer
from elicitation.questionnaires.simulated import hold_round
from elicitation.tables import Source, write_csv
from elicitation.typed import Json

_ASSESSED, _PAST, _NEW = 8, 120, 5
_IMPORTANCE = dict(enumerate((2, 3, 2, 1, 6, 8, 3, 2, 4), 1))  # by the number of a default index
_LEVELS = ["poor", "fair", "good"]


def published(user: User) -> Project:
    project = lifecycle.create(
        user,
        name="Example: components of mine operators' indicators",
        methods=["operators"],
        description="Five equipment and operation indicators of 20 operators, from Table 4 of a study of human "
        "factors in mine accidents.",
        caveat="The paper prints no grades for these operators, so there are components but no network. Its Table 5 "
        "comes from other data, and its “four of four correct” cannot be checked.",
    )
    record.apply(project, user, Source((files(__package__) / "cases" / "operators.csv").read_bytes()))
    return project


def simulated(user: User) -> Project:
    project = lifecycle.create(
        user,
        name="Example: simulated operators",
        methods=["operators"],
        description="Three assessors grade a crew of eight, and a network grades five new starters.",
        caveat="Every operator, assessor, comparison, grade and indicator here is simulated. None is a real person's.",
    )
    random = np.random.default_rng(8)
    parents = dict(Index.of(project).values_list("number", "parent"))
    importance = {number: _IMPORTANCE.get(number) or random.uniform(1, 3) for number in parents}
    levels = random.normal(2.4, 0.6, (_ASSESSED + 1, 1)) + random.normal(0, 0.7, (_ASSESSED + 1, len(_IMPORTANCE) + 1))

    def compare(answer: Answer) -> Json:
        ratios = {
            key: importance[first] / importance[second] * random.lognormal(0, 0.25)
            for key, (first, second) in pairs.of(answer.question["items"]).items()
        }
        return {"pairs": {key: _nearest_step(ratio) for key, ratio in ratios.items()}}

    def grade(answer: Answer) -> Json:
        own = levels[answer.question["operator"]]
        drawn = {str(n): random.normal(own[parents[n] or n], 0.35) for n in answer.question["items"]}
        return {"grades": {number: min(max(round(level), 1), 5) for number, level in drawn.items()}}

    with changes.changing(project):
        for letter in "ABC":
            experts.add(project, user, {"name": f"Simulated assessor {letter}"})
        for number in range(1, _ASSESSED + 1):
            edits.add_operator(project, user, {"name": f"Simulated operator {number}"})
        hold_round(project, user, "weigh-ahp", compare)
        hold_round(project, user, "grade", grade)
        record.apply(project, user, Source(_record(random)))
        indicators = {each.name: each for each in Indicator.of(project)}
        edits.change_indicator(indicators["Drill result"], user, {"order": _LEVELS}, True)
        for name in ("Reaction time (ms)", "Overtime (hours a month)"):
            edits.change_indicator(indicators[name], user, {"reverse": True}, True)
    return project


def _nearest_step(ratio: float) -> str:
    step = min(round(max(ratio, 1 / ratio)), 9)
    return str(step) if ratio >= 1 or step == 1 else f"1/{step}"


def _record(random: np.random.Generator) -> bytes:
    """Hidden skill and strain drive both the indicators and the unsafe acts."""
    skill, strain = random.normal(size=(2, _PAST + _NEW))

    def noisy(trait: np.ndarray, middle: float, spread: float) -> list[float | None]:
        values = (middle + spread * random.normal(trait, 0.4)).clip(0).round()
        return list(np.ma.masked_where(random.random(len(values)) < 0.04, values).tolist())

    acts = np.rint(10 - 4 * skill + 2.5 * strain + random.normal(0, 0.7, len(skill))).clip(0).astype(int).tolist()
    columns = {
        "operator": [f"Simulated past operator {n + 1}" for n in range(_PAST)]
        + [f"Simulated new starter {n + 1}" for n in range(_NEW)],
        "unsafe_acts": acts[:_PAST] + [None] * _NEW,
        "Months in the post": noisy(skill, 30, 10),
        "Theory test": noisy(skill, 70, 8),
        "Practical test": noisy(skill, 72, 8),
        "Drill result": [_LEVELS[level] for level in np.digitize(random.normal(skill, 0.4), (-0.6, 0.6))],
        "Reaction time (ms)": noisy(strain, 300, 35),
        "Overtime (hours a month)": noisy(strain, 18, 6),
        "Rest between shifts (hours)": noisy(-strain, 13, 2),
    }
    return write_csv(columns, zip(*columns.values(), strict=True))
