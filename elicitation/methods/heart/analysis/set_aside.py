"""Answers that no longer count must not leave a task looking better, or better agreed, without a word."""

from collections import defaultdict
from collections.abc import Iterator

from elicitation.formatting import rounded
from elicitation.methods.heart.analysis import disputes, points
from elicitation.methods.heart.analysis.overrides import MUCH_HIGHER, panel_over_analyst
from elicitation.methods.heart.analysis.points import Assessed
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.results.task import About, TaskFlag
from elicitation.methods.heart.wording import METHOD_NAMES, listed_epcs


def flags_by_task(study: Study, assessed: list[Assessed]) -> dict[int, list[TaskFlag]]:
    found: dict[int, list[TaskFlag]] = defaultdict(list)
    for kind, answers, fuller in (
        ("excluded", "the excluded experts' answers", study.with_excluded),
        ("missing", "the answers that were taken back by abstaining", study.with_withdrawn),
    ):
        if not fuller:
            continue
        affected = [each for each in assessed if _has_more(fuller, study, each.choices.task.id)]
        wholes = points.assess(fuller, [fuller.task(each.choices.task.id) for each in affected])
        for kept, whole in zip(affected, wholes, strict=True):
            texts = _differences(study, kept, fuller, whole)
            found[kept.choices.task.id] += [TaskFlag(kind, f"With {answers}, {text}", experts=[]) for text in texts]
    return found


def _has_more(fuller: Study, study: Study, task_id: int) -> bool:
    return fuller.uses != study.uses or fuller.in_force.get(task_id) != study.in_force.get(task_id)


def _differences(study: Study, kept: Assessed, fuller: Study, whole: Assessed) -> Iterator[str]:
    highest = max(filter(None, map(kept.uncapped, METHOD_NAMES)), default=None)
    if not highest:
        return
    for method, name in METHOD_NAMES.items():
        # A method that went with its experts is held against what is left.
        now, then = kept.uncapped(method) or highest, whole.uncapped(method)
        if then and min(then, 1) >= MUCH_HIGHER * now:
            yield f"{name} would give {rounded(min(then, 1))}."
    # Without its panel, an override would pass for the only judgement that there is.
    above = panel_over_analyst(fuller, whole)
    if above >= MUCH_HIGHER * max(panel_over_analyst(study, kept), 1):
        yield f"the panel's own HEP would be about {rounded(above)} times the analyst's."
    more = set(whole.choices.epcs or ()) - set(kept.choices.epcs or ())
    if more and kept.heps.keys() - whole.heps.keys():
        yield f"the task would also have {listed_epcs(sorted(more))}."
    left = {each.about for each in disputes.of_task(study, kept)}
    for dispute in disputes.of_task(fuller, whole):
        if dispute.about not in left and not _heard(kept, dispute.about).issuperset(dispute.experts):
            yield f"the panel would disagree. {dispute.text}"


def _heard(kept: Assessed, about: About) -> set[int]:
    return set(kept.choices.task.voters if about == disputes.VIEWS else disputes.own_heps(kept, about))
