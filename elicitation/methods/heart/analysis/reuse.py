"""Which tasks of the last run still stand, since nothing that they depend on has changed."""

from collections import defaultdict

from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.inputs import Inputs
from elicitation.methods.heart.inputs.answers import Answer
from elicitation.methods.heart.results import Results
from elicitation.methods.heart.results.task import Task


def standing(study: Study, inputs: Inputs, results: Results) -> dict[int, Task]:
    """By id. Their ranks, risks and intervals depend on the other tasks too, and are left to the caller."""
    then = Study(inputs)
    same = untouched(then, study)
    return {
        task.id: task
        for task in results.tasks
        if task.id in same
        # A lone voter's flag says how many voted on other tasks.
        and (len({*task.panel.type_votes, *task.panel.condition_votes}) != 1 or then.most_voters == study.most_voters)
    }


def untouched(then: Study, now: Study) -> set[int]:
    """The ids of the tasks whose HEPs rest on the same inputs in both."""
    if _common_to_all_tasks(then) != _common_to_all_tasks(now):
        return set()
    experts = {each.id: each for each in then.inputs.experts}
    same_experts = {each.id for each in now.inputs.experts if each == experts.get(each.id)}
    answers_then, answers = _by_task(then.inputs), _by_task(now.inputs)
    return {
        task_id
        for task_id, task in then.listed.items()
        if task == now.listed.get(task_id)
        and answers_then[task_id] == answers[task_id]
        and same_experts.issuperset([each.expert for each in answers[task_id]])
    }


def _common_to_all_tasks(study: Study) -> tuple[object, ...]:
    uses = [(each or study).uses for each in (study, study.with_excluded, study.with_withdrawn)]
    return study.model, study.own_anchors, study.inputs.catalogue, uses


def _by_task(inputs: Inputs) -> dict[int, list[Answer]]:
    """With those that were set aside or replaced, of which flags may speak."""
    answers = defaultdict(list)
    for answer in inputs.answers:
        answers[answer.task].append(answer)
    return answers
