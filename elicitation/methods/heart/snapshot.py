"""Everything that a HEART calculation reads from a project, as plain data. `analysis.study` reads it back."""

from collections import Counter, defaultdict

from elicitation.methods.heart import catalogue, judgements, reworded
from elicitation.methods.heart.analysis.study import KINDS, Study
from elicitation.methods.heart.models import Dismissal, Options
from elicitation.projects.models import Project
from elicitation.projects.tree import Tree
from elicitation.questionnaires import counted
from elicitation.questionnaires.models import Answer
from elicitation.typed import Json


def take(project: Project) -> Json:
    options, entries = Options.of(project), judgements.of_project(project)
    identifying = Answer.objects.filter(expert__project=project, kind="identify", withdrawn=False)
    asked = set(identifying.exclude(questionnaire=None).order_by().values_list("task_id", flat=True).distinct())
    leaves = Tree(project).leaves
    leaf_ids = {task.pk for task in leaves}
    history = counted.history(project, kind__in=KINDS)
    latest = counted.latest(history)
    stale, other_entries = counted.on_reworded_tasks(project, latest), reworded.entries_of(project, latest)
    silent: dict[int | None, Counter[str]] = defaultdict(Counter)
    for _, task_id, _, kind in counted.never_given(project, history, kind__in=KINDS):
        silent[task_id][kind] += 1
    dismissed: dict[int, Json] = defaultdict(dict)
    for each in Dismissal.objects.filter(task__project=project).order_by("about"):
        dismissed[each.task_id][each.about] = {"extent": each.extent, "reason": each.reason}
    return {
        "model": options.model,
        "own_anchors": options.own_anchors,
        "catalogue": catalogue.of(project).as_json(),
        "experts": [
            {"id": expert.pk, "groups": expert.groups, "excluded_because": expert.excluded_because}
            for expert in project.experts.all()
        ],
        "rounds": list(project.rounds.filter(method="heart").values("id", "stage", "number")),
        "is_round_open": project.rounds.filter(method="heart", closed_at=None).exists(),
        "tasks": [
            {
                "id": task.pk,
                "code": task.code,
                "title": task.title,
                "entry": entries[task.pk].entry if task.pk in entries else {},
                "put_to_panel": task.pk in asked,
                "dismissed": dismissed[task.pk],
                "silent": dict(silent[task.pk]),
            }
            for task in leaves
        ],
        "answers": [
            {
                "expert": answer.expert_id,
                "task": answer.task_id,
                "kind": answer.kind,
                "round": answer.round_id,
                "value": None if answer.abstained else answer.value,
                "comment": answer.comment,
            }
            | ({"stale": True} if answer.id in stale else {})
            | ({"reworded": other_entries[answer.id]} if answer.id in other_entries else {})
            for answer in history
            if answer.task_id in leaf_ids
        ],
    }


def study_of(project: Project) -> Study:
    return Study(take(project))


def is_empty(project: Project) -> bool:
    return not project.tasks.filter(deleted_at=None).exists()


def blank_results(project: Project) -> Json:
    blank = {"gtt": None, "heart": None, "heart_bwm": None}
    return {"tasks": [{"id": task.pk, "code": task.code, "title": task.title} | blank for task in Tree(project).leaves]}
