"""The study as a whole: its ranking, what drives it, how the two methods compare, and its panel."""

import math
from collections import Counter
from collections.abc import Iterable
from statistics import fmean, geometric_mean

from calculations import concordance
from elicitation.methods.heart.analysis import fixing
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.analysis.trust import DRAWS
from elicitation.methods.heart.results import Comparison, Expert, Influence, MethodSummary, Summary
from elicitation.methods.heart.results.heps import Hep
from elicitation.methods.heart.results.task import Task
from elicitation.methods.heart.wording import METHOD_NAMES, Method

# Recorded HEPs are printed to three or four figures, so a smaller difference is not one.
_EQUAL_WITHIN = 0.001


def add_ranks(tasks: list[Task]) -> None:
    """Ranks by each method, and overall by the higher of the two, which is the cautious one. Ties share a rank."""
    for method in METHOD_NAMES:
        _rank([(result, result.uncapped_hep) for result in _heps_by(method, tasks)])
    _rank([(task, highest.uncapped_hep) for task in tasks if (highest := task.highest)])


def of_study(study: Study, tasks: list[Task]) -> Summary:
    capped = fixing.capped_tasks(tasks)
    return Summary(
        uses=study.uses,
        experts=len({answer.expert for answer in study.history}),
        assessed=sum(1 for task in tasks if task.higher),
        draws=DRAWS,
        provisional=study.inputs.is_round_open,
        heart=_of_method(_heps_by("heart", tasks)),
        heart_bwm=_of_method(_heps_by("heart_bwm", tasks)),
        comparison=_comparison(tasks),
        capped=capped,
        drivers=fixing.capped_first(fixing.drivers(tasks), capped),
    )


def of_panel(study: Study, tasks: list[Task]) -> list[Expert]:
    """For each expert: their answers in force, their consistency, and what excluding them would do."""
    answers = Counter(expert for expert, *_ in {answer.topic for answer in study.inputs.answers})
    panel = {
        each.id: Expert(each.id, each.groups, each.excluded_because, answers[each.id]) for each in study.inputs.experts
    }
    for task in tasks:
        for abstention in task.abstained:
            panel[abstention.expert].abstained += 1
        for expert, weighing in task.heart_bwm.by_expert.items() if task.heart_bwm else ():
            panel[expert].compared += 1
            if not weighing.consistent:
                panel[expert].inconsistent.append(task.id)
        for vote in task.deciding_votes:
            panel[vote.expert].decides.append(task.id)
        for method, result in task.heps.items():
            for expert, hep in _without_each(task, method).items():
                _note_influence(panel[expert], task, method, None if hep is None else hep / result.hep)
    return list(panel.values())


def _heps_by(method: Method, tasks: list[Task]) -> list[Hep]:
    return [result for task in tasks if (result := task.heps.get(method))]


def _without_each(task: Task, method: Method) -> dict[int, float | None]:
    """The HEP that excluding an expert would give, where it would change."""
    result = task.heps[method]
    is_alone = len(result.experts) == 1 and result.source in ("panel", "mixed")
    held = dict.fromkeys(result.by_expert, None) if is_alone else result.leave_one_out or {}
    return {**held, **{vote.expert: vote.by(method) for vote in task.deciding_votes}}


def _note_influence(expert: Expert, task: Task, method: Method, factor: float | None) -> None:
    if factor is None:
        expert.would_lose += [task.id] * (task.id not in expert.would_lose[-1:])
        return
    known = expert.influence
    if abs(math.log(factor)) > (abs(math.log(known.factor)) if known else 1e-9):
        expert.influence = Influence(task.id, method, factor)


def _rank(items: Iterable[tuple[Task | Hep, float]]) -> None:
    rank, previous = 0, math.inf
    for place, (target, hep) in enumerate(sorted(items, key=lambda item: -item[1]), 1):
        if not math.isclose(hep, previous, rel_tol=1e-12):
            rank, previous = place, hep
        target.rank = rank


def _of_method(results: list[Hep]) -> MethodSummary | None:
    if not results:
        return None
    return MethodSummary(
        tasks=len(results),
        mean=fmean(result.hep for result in results),
        recorded=sum(1 for result in results if result.source == "recorded"),
        experts=len({expert for result in results for expert in result.by_expert}),
    )


def _comparison(tasks: list[Task]) -> Comparison | None:
    if not (ratios := {task.id: task.ratio for task in tasks if task.ratio}):
        return None
    paired = [task for task in tasks if task.id in ratios]
    heps = {method: _heps_by(method, paired) for method in METHOD_NAMES}
    differing = {task_id: ratio for task_id, ratio in ratios.items() if abs(ratio - 1) > _EQUAL_WITHIN}
    higher = sum(1 for ratio in differing.values() if ratio > 1)
    sums = [task.heart.apoa_sum for task in paired if task.epcs and task.heart and task.heart.apoa_sum is not None]
    first, second = ([each.uncapped_hep for each in own] for own in heps.values())
    return Comparison(
        tasks=len(paired),
        means={method: fmean(each.hep for each in own) for method, own in heps.items()},
        typical_ratio=geometric_mean(ratios.values()),
        rank_correlation=concordance.rank_correlation(first, second),
        bwm_higher=higher,
        bwm_lower=len(differing) - higher,
        equal=len(paired) - len(differing),
        mean_apoa_sum=fmean(sums) if sums else None,
        most_different=sorted(differing, key=lambda task_id: -abs(math.log(differing[task_id])))[:5],
    )
