"""How far the experts agree on each task, and how that changed from round to round."""

from collections.abc import Mapping
from dataclasses import replace
from statistics import fmean

from calculations import concordance, panel
from elicitation.methods.heart.analysis import best_worst
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.analysis.study import Study, TaskAnswers
from elicitation.methods.heart.inputs import Stage
from elicitation.methods.heart.results import RoundAgreement
from elicitation.methods.heart.results.heps import Weighing
from elicitation.methods.heart.results.task import Agreement, Concordance, Dispute, Task
from elicitation.methods.heart.wording import SCORES, Measure

_STAGE_MEASURES: dict[Stage, tuple[Measure, ...]] = {
    "identify": ("type", "conditions"),
    "rate": tuple(SCORES),
    "compare": ("weights",),
}


def of_task(choices: Choices, weighed: list[Weighing], seed: int, permutations: int = 9999) -> Agreement:
    task, found = choices.task, _votes(choices.task)
    weights = {each.id: each.weights for each in weighed if each.id is not None}
    found.importance, found.apoas, found.weights = (
        _concordance(scores, choices.epcs or [], seed, permutations)
        for scores in (task.importance, task.apoas, weights)
    )
    return found


def add_disputed_conditions(agreement: Agreement, disputes: list[Dispute]) -> None:
    """Those that a minority saw and that would matter, beside those on which the vote is close."""
    seen = {condition.epc for each in disputes if not each.dismissed_because for condition in each.conditions}
    agreement.disputed_conditions = sorted(seen.union(agreement.disputed_conditions))


def is_disputed(task: Task, stage: Stage) -> bool:
    agreement = task.agreement
    if any(each.stage == stage and not each.dismissed_because for each in task.disputes):
        return True
    if stage == "identify":
        return agreement.type_disputed or bool(agreement.disputed_conditions)
    return any(
        each.satisfactory is False for name, each in agreement.concordances.items() if name in _STAGE_MEASURES[stage]
    )


def by_round(study: Study, decided: list[Choices]) -> list[RoundAgreement]:
    """The mean agreement over the tasks when each round's last answer was in, on today's conditions."""
    last_answer = {answer.round: place for place, answer in enumerate(study.history)}
    points = []
    for round in study.inputs.rounds:
        if round.id not in last_answer:
            continue
        tasks = study.tasks_after(study.history[: last_answer[round.id] + 1])
        names = [
            name
            for name in _STAGE_MEASURES[round.stage]
            if name != "weights" or study.own_anchors or round.stage == "compare"
        ]
        then = [replace(choices, task=task) for choices, task in zip(decided, tasks, strict=True)]
        weighed = best_worst.solve_all(then, study.model) if "weights" in names else [[] for _ in then]
        figures = [
            _figures(_votes(each.task) if round.stage == "identify" else of_task(each, own, 0, 0))
            for each, own in zip(then, weighed, strict=True)
        ]
        for name in names:
            if defined := [figure for each in figures if (figure := each.get(name)) is not None]:
                points.append(RoundAgreement(round.id, round.stage, round.number, name, fmean(defined), len(defined)))
    return points


def _figures(agreement: Agreement) -> dict[Measure, float | None]:
    ws = {name: each.w for name, each in agreement.concordances.items()}
    return {"type": agreement.type, "conditions": agreement.conditions, **ws}


def _votes(task: TaskAnswers) -> Agreement:
    types = list(task.type_votes.values())
    type_share = max(map(types.count, types)) / len(types) if len(types) > 1 else None
    condition_share, disputed = None, []
    if len(task.condition_votes) > 1:
        tally = panel.choose_conditions(list(task.condition_votes.values()))
        condition_share = fmean([max(n, tally.voters - n) / tally.voters for n in tally.counts.values()] or [1.0])
        disputed = [epc for epc, n in tally.counts.items() if tally.voters < 3 * n < 2 * tally.voters]
    return Agreement(
        type=type_share,
        type_disputed=type_share is not None and type_share <= 0.5,
        conditions=condition_share,
        disputed_conditions=disputed,
    )


def _concordance(
    scores: Mapping[int, Mapping[int, float]], epcs: list[int], seed: int, permutations: int
) -> Concordance | None:
    if not scores or not epcs:
        return None
    experts = list(scores)
    table = [[scores[expert].get(epc) for expert in experts] for epc in epcs]
    result = concordance.kendall_w(table, seed=seed, permutations=permutations)
    left_out = [experts[index] for index in result.left_out]
    return Concordance(
        w=result.w,
        chi_square=result.chi_square,
        df=result.df,
        p_value=result.p_value,
        permutation_p=result.permutation_p,
        permutation_exact=result.permutation_exact,
        satisfactory=result.satisfactory,
        significant=result.significant,
        reason=result.reason,
        experts=len(experts) - len(left_out),
        left_out=left_out,
    )
