"""How far the experts agree on each task, and how that changed from round to round."""

from collections.abc import Mapping
from dataclasses import replace
from statistics import fmean

from calculations import concordance, panel
from elicitation.methods.heart.analysis import best_worst
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.analysis.study import Study, TaskAnswers
from elicitation.typed import Json

MEASURES = {"importance": "ratings", "apoas": "APOAs", "weights": "weights"}
_STAGE_MEASURES = {"identify": ("type", "conditions"), "rate": tuple(MEASURES), "compare": ("weights",)}
_REPORTED = (
    "w",
    "chi_square",
    "df",
    "p_value",
    "permutation_p",
    "permutation_exact",
    "satisfactory",
    "significant",
    "reason",
)


def of_task(choices: Choices, weighed: list[Json], seed: int, permutations: int = 9999) -> Json:
    task, epcs = choices.task, choices.epcs or []
    weights = {each["id"]: each["weights"] for each in weighed if each["id"] is not None}
    scores: Json = {"importance": task.importance, "apoas": task.apoas, "weights": weights}
    return _votes(task) | {name: _concordance(scores[name], epcs, seed, permutations) for name in MEASURES}


def add_disputed_conditions(task: Json) -> None:
    """Those that a minority saw and that would matter, beside those on which the vote is close."""
    open_disputes = (each for each in task["disputes"] if not each["dismissed_because"])
    seen = {condition["epc"] for each in open_disputes for condition in each["conditions"]}
    task["agreement"]["disputed_conditions"] = sorted(seen.union(task["agreement"]["disputed_conditions"]))


def is_disputed(task: Json, stage: str) -> bool:
    agreement = task["agreement"]
    if any(each["stage"] == stage and not each["dismissed_because"] for each in task["disputes"]):
        return True
    if stage == "identify":
        return agreement["type_disputed"] or bool(agreement["disputed_conditions"])
    return any(agreement[name] and agreement[name]["satisfactory"] is False for name in _STAGE_MEASURES[stage])


def by_round(study: Study, decided: list[Choices]) -> list[Json]:
    """The mean agreement over the tasks when each round's last answer was in, on today's conditions."""
    last_answer = {answer["round"]: place for place, answer in enumerate(study.history)}
    points = []
    for round in study.snapshot["rounds"]:
        if round["id"] not in last_answer:
            continue
        tasks = study.tasks_after(study.history[: last_answer[round["id"]] + 1])
        names = [
            name
            for name in _STAGE_MEASURES[round["stage"]]
            if name != "weights" or study.own_anchors or round["stage"] == "compare"
        ]
        then = [replace(choices, task=task) for choices, task in zip(decided, tasks, strict=True)]
        weighed = best_worst.solve_all(then, study.model) if "weights" in names else [[] for _ in then]
        agreements = [
            _votes(each.task) if round["stage"] == "identify" else of_task(each, own, 0, 0)
            for each, own in zip(then, weighed, strict=True)
        ]
        for name in names:
            figures = [each[name]["w"] if name in MEASURES and each[name] else each[name] for each in agreements]
            if defined := [figure for figure in figures if figure is not None]:
                point = {
                    "round": round["id"],
                    "stage": round["stage"],
                    "number": round["number"],
                    "measure": name,
                }
                points.append(point | {"mean": fmean(defined), "tasks": len(defined)})
    return points


def _votes(task: TaskAnswers) -> Json:
    """`type` is the share behind the leading type; `conditions` the mean share on the larger side of each named one."""
    types = list(task.type_votes.values())
    type_share = max(map(types.count, types)) / len(types) if len(types) > 1 else None
    condition_share, disputed = None, []
    if len(task.condition_votes) > 1:
        tally = panel.choose_conditions(list(task.condition_votes.values()))
        condition_share = fmean([max(n, tally.voters - n) / tally.voters for n in tally.counts.values()] or [1.0])
        disputed = [epc for epc, n in tally.counts.items() if tally.voters < 3 * n < 2 * tally.voters]
    return {
        "type": type_share,
        "type_disputed": type_share is not None and type_share <= 0.5,
        "conditions": condition_share,
        "disputed_conditions": disputed,
    }


def _concordance(
    scores: Mapping[int, Mapping[int, float]], epcs: list[int], seed: int, permutations: int
) -> Json | None:
    if not scores or not epcs:
        return None
    experts = list(scores)
    table = [[scores[expert].get(epc) for expert in experts] for epc in epcs]
    result = concordance.kendall_w(table, seed=seed, permutations=permutations)
    left_out = [experts[index] for index in result.left_out]
    return {name: getattr(result, name) for name in _REPORTED} | {
        "experts": len(experts) - len(left_out),
        "left_out": left_out,
    }
