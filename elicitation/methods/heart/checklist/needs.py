"""What every task of a study still needs today. A large study takes it from the last run where that still holds."""

from collections import defaultdict
from typing import NamedTuple

from elicitation import VERSION
from elicitation.methods.heart import inputs
from elicitation.methods.heart.analysis import flags, gaps, points
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.inputs import Inputs, Stage, part
from elicitation.methods.heart.inputs.answers import Answer
from elicitation.methods.heart.results import Summary
from elicitation.methods.heart.results.task import Gap
from elicitation.projects import transactions, tree
from elicitation.projects.models import Project
from elicitation.runs import status
from elicitation.runs.models import Run
from elicitation.typed import Typed, decoded

MOST_TO_ASSESS = 400  # tasks, while someone waits for a page


class Need(NamedTuple):
    gaps: list[Gap]
    undecided: set[Stage]  # the stages whose result waits for the analyst


class Needs(NamedTuple):
    study: Study  # for what holds of the whole; it may lack tasks
    tasks: list[tree.Line]
    by_task: dict[int, Need] | None  # None: too much has changed to say before the coming run does


class _Flag(Typed, gc=False):
    stage: Stage | None = None


class _Task(Typed):
    id: int
    flags: list[_Flag]
    gaps: list[Gap] | None = None


class _Results(Typed):
    """The little of `Results` that is read here."""

    tasks: list[_Task]
    summary: Summary


def of(project: Project) -> Needs:
    with transactions.reading():
        tasks = tree.assessed_lines(project)
        if len(tasks) <= MOST_TO_ASSESS:
            study = Study(inputs.take(project))
            return Needs(study, tasks, _assessed(study))
        study, standing = part.study_of(project, ()), status.standing(project)
        known = _from_run(project, study, standing)
        rest = [task.id for task in tasks if task.id not in known]
        is_coming = standing.status == "pending" and not standing.stalled and "heart" in project.methods
        if len(rest) > MOST_TO_ASSESS and is_coming:
            return Needs(study, tasks, None)
        if rest:
            known |= _assessed(part.study_of(project, rest))
        return Needs(study, tasks, {task.id: known[task.id] for task in tasks})


def _assessed(study: Study) -> dict[int, Need]:
    return {
        each.choices.task.id: Need(
            gaps.of_task(each.choices), {flag.stage for flag in flags.to_decide(study, each) if flag.stage}
        )
        for each in points.assess(study)
    }


def _from_run(project: Project, study: Study, standing: status.Standing) -> dict[int, Need]:
    run = standing.run
    if not run or "heart" not in run.methods or run.program_version != VERSION or "heart" not in project.methods:
        return {}
    same = None if standing.status == "current" else _unchanged(project, study.inputs, run)
    if same == set():
        return {}
    results = decoded(_Results, run.results_as_text("heart"))
    if results.summary.uses != study.uses:
        return {}
    return {
        task.id: Need(task.gaps, {flag.stage for flag in task.flags if flag.stage})
        for task in results.tasks
        if task.gaps is not None and (same is None or task.id in same)
    }


def _unchanged(project: Project, today: Inputs, run: Run) -> set[int]:
    """The tasks that would be assessed today on just what the run read."""
    then = decoded(Inputs, run.inputs_as_text("heart"))
    if (then.model, then.own_anchors, then.catalogue) != (today.model, today.own_anchors, today.catalogue):
        return set()
    before = _by_task(then)
    return {pk for pk, read in _by_task(inputs.take(project)).items() if read == before.get(pk)}


def _by_task(snapshot: Inputs) -> dict[int, object]:
    """Codes and titles are left out, as they move nothing."""
    included = {expert.id for expert in snapshot.experts if not expert.excluded_because}
    answers: dict[int, list[Answer]] = defaultdict(list)
    for answer in snapshot.answers:
        if answer.expert in included:
            answers[answer.task].append(answer)
    return {task.id: (task.entry, task.put_to_panel, task.dismissed, answers[task.id]) for task in snapshot.tasks}
