"""How far the experts agree on each task, and how that changed from round to round."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import compress
from statistics import fmean

from calculations import _concordances, panel
from elicitation.methods.heart.analysis import best_worst
from elicitation.methods.heart.analysis.points import Assessed
from elicitation.methods.heart.analysis.study import Study, TaskAnswers, last_words
from elicitation.methods.heart.inputs import Stage
from elicitation.methods.heart.inputs.answers import Kind
from elicitation.methods.heart.results import RoundAgreement
from elicitation.methods.heart.results.task import Agreement, Concordance, Dispute, Task
from elicitation.methods.heart.wording import SCORES, Measure

_STAGE_MEASURES: dict[Stage, tuple[Measure, ...]] = {
    "identify": ("type", "conditions"),
    "rate": tuple(SCORES),
    "compare": ("weights",),
}
_KINDS: dict[Measure, Kind] = {
    "type": "identify",
    "conditions": "identify",
    "importance": "importance",
    "apoas": "apoa",
    "weights": "compare",
}
_PERMUTATIONS = 9999
_Scores = Mapping[int, Mapping[int, float]]  # by expert and condition


def of_tasks(assessed: list[Assessed], seed: int) -> list[Agreement]:
    tables: list[tuple[_Scores, list[int]]] = []
    for each in assessed:
        task, weights = each.choices.task, {own.id: own.weights for own in each.weighed if own.id is not None}
        tables += [(scores, each.choices.epcs or []) for scores in (task.importance, task.apoas, weights)]
    tests = iter(_tests(tables, seed, _PERMUTATIONS))
    found = [_votes(each.choices.task, each.choices.panel_conditions) for each in assessed]
    for agreement in found:
        agreement.importance, agreement.apoas, agreement.weights = next(tests), next(tests), next(tests)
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


def by_round(study: Study, tasks: list[Task]) -> list[RoundAgreement]:
    """The mean agreement over the tasks when each round's last answer was in, on today's conditions.

    A workshop's rounds overlap. So each is taken with all of its stage's earlier rounds, and none of the later.
    """
    last_answer = {answer.round: place for place, answer in enumerate(study.history)}
    points = []
    for round in study.inputs.rounds:
        if round.id not in last_answer:
            continue
        of_stage = [each.id for each in study.inputs.rounds if each.stage == round.stage]
        end = max(last_answer.get(each, 0) for each in of_stage if each <= round.id)
        later = {each for each in of_stage if each > round.id}
        so_far = [place <= end and each.round not in later for place, each in enumerate(study.history)]
        for name in _STAGE_MEASURES[round.stage]:
            if name == "weights" and not study.own_anchors and round.stage != "compare":
                continue
            if defined := [each for each in _after(study, tasks, name, so_far) if each is not None]:
                points.append(RoundAgreement(round.id, round.stage, round.number, name, fmean(defined), len(defined)))
    return points


def _after(study: Study, tasks: list[Task], name: Measure, so_far: list[bool]) -> list[float | None]:
    """The tasks' figures with only these answers of the history. Only those answered since need any work."""
    kind = _KINDS[name]
    since = {each.task for each, is_in in zip(study.history, so_far, strict=True) if not is_in and each.kind == kind}
    figures = [_figure(task.agreement, name) for task in tasks if task.id not in since]
    given = last_words(each for each in compress(study.history, so_far) if each.task in since and each.kind == kind)
    then = [(study.task(task.id, given), task.epcs or []) for task in tasks if task.id in given]
    if kind == "identify":
        tallies = ((task, panel._choose_conditions(task.condition_votes.values())) for task, _ in then)
        return figures + [_figure(_votes(task, tally), name) for task, tally in tallies]
    tables: list[tuple[_Scores, list[int]]]
    if kind == "compare":
        tables = _weights(study, then)
    else:
        tables = [(task.importance if kind == "importance" else task.apoas, epcs) for task, epcs in then]
    return figures + [each.w for each in _tests(tables, seed=0, permutations=0) if each]


def _weights(study: Study, tasks: list[tuple[TaskAnswers, list[int]]]) -> list[tuple[_Scores, list[int]]]:
    usable = [
        ({expert: each for expert, each in task.comparisons.items() if each.covers(epcs)}, sorted(epcs))
        for task, epcs in tasks
        if len(epcs) > 1
    ]
    solutions = iter(best_worst.solve([each for sets, _ in usable for each in sets.values()], study.model))
    return [
        ({expert: dict(zip(epcs, next(solutions).weights, strict=True)) for expert in sets}, epcs)
        for sets, epcs in usable
    ]


def _figure(agreement: Agreement, name: Measure) -> float | None:
    if name in ("type", "conditions"):
        return agreement.type if name == "type" else agreement.conditions
    test = agreement.concordances.get(name)
    return test.w if test else None


def _votes(task: TaskAnswers, tally: panel.ConditionChoice | None) -> Agreement:
    types = list(task.type_votes.values())
    type_share = max(map(types.count, types)) / len(types) if len(types) > 1 else None
    condition_share, disputed = None, []
    if tally and tally.voters > 1:
        condition_share = fmean([max(n, tally.voters - n) / tally.voters for n in tally.counts.values()] or [1.0])
        disputed = [epc for epc, n in tally.counts.items() if tally.voters < 3 * n < 2 * tally.voters]
    return Agreement(
        type=type_share,
        type_disputed=type_share is not None and type_share <= 0.5,
        conditions=condition_share,
        disputed_conditions=disputed,
    )


def _tests(tables: Sequence[tuple[_Scores, list[int]]], seed: int, permutations: int) -> list[Concordance | None]:
    """Each table comes with its task's conditions. Those of one size are tested together."""
    by_size = defaultdict(list)
    for place, (scores, epcs) in enumerate(tables):
        if scores and epcs:
            wanted = set(epcs)
            rows = [[own[epc] for epc in epcs] for own in scores.values() if own.keys() >= wanted]
            gaps = len(rows) < len(scores)
            left_out = [expert for expert, own in scores.items() if not own.keys() >= wanted] if gaps else []
            by_size[len(epcs)].append((place, rows, left_out))
    found: list[Concordance | None] = [None] * len(tables)
    for n, batch in by_size.items():
        verdicts = _concordances.kendall_ws([rows for _, rows, _ in batch], n, seed, permutations)
        for (place, rows, left_out), verdict in zip(batch, verdicts, strict=True):
            found[place] = Concordance(**verdict._asdict(), experts=len(rows), left_out=left_out)
    return found
