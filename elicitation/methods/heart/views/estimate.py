"""A task's HEPs from a judgement that is still being typed. Nothing is stored."""

from collections.abc import Iterable
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from calculations import InputError
from elicitation.methods.heart.analysis import flags, points
from elicitation.methods.heart.analysis.choices import Choices, choose
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.forms import judgement as judgement_form
from elicitation.methods.heart.inputs import entry, part
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.results.heps import Hep
from elicitation.methods.heart.wording import METHOD_NAMES, Method
from elicitation.projects.models import Member, Task
from elicitation.projects.pages import project_page
from elicitation.questionnaires.registry import Fields

# The fields that only one method reads. A fault in them leaves the other's figure standing.
_READ_ONLY_BY: dict[Method, tuple[str, ...]] = {
    "heart": ("apoa", "recorded_hep"),
    "heart_bwm": ("best", "worst", "best_to_others", "others_to_worst", "importance"),
}


class Estimate(NamedTuple):
    figures: list[tuple[Method, str, Hep | None]]
    notes: list[str]


@project_page("judgements", analysts_only=True)
def as_typed(request: HttpRequest, member: Member, task_id: int) -> HttpResponse:
    task = get_object_or_404(member.project.tasks, pk=task_id, deleted_at=None)
    try:
        study = part.study_to_judge(task)
        estimate = of(task, dict(request.GET.lists()), choose(study, study.tasks[0]), study.catalogue)
    except ValidationError as refusal:  # it has gained subtasks since the page was opened
        estimate = Estimate([], refusal.messages)
    return render(request, "heart/estimate.html", {"estimate": estimate})


def of(task: Task, fields: Fields, stored: Choices, catalogue: Catalogue) -> Estimate:
    typed, faults = _read(fields, stored, catalogue)
    spoiled = [method for method, names in _READ_ONLY_BY.items() if any(_stem(name) in names for name in faults)]
    if len(spoiled) == 1:
        rest = {name: value for name, value in fields.items() if _stem(name) not in _READ_ONLY_BY[spoiled[0]]}
        typed, more = _read(rest, stored, catalogue)
        faults |= more
    notes = [f"{judgement_form.label_of(name)}: {cause}" for name, cause in faults.items()]
    if typed is None:
        return Estimate([], notes)
    study = part.study_to_judge(task, typed)
    try:
        [assessed] = points.assess(study)
    except InputError as error:
        return Estimate([], [*notes, str(error)])
    if blanks := flags.still_to_type(assessed.choices):
        return Estimate([], [*notes, *blanks])
    heps = {method: result for method, result in assessed.heps.items() if method not in spoiled}
    used: Iterable[Method] = (method for method in METHOD_NAMES if study.uses[method] or method in spoiled)
    notes += [flag.text for flag in flags.while_typing(study, assessed, spoiled)]
    return Estimate([(method, METHOD_NAMES[method], heps.get(method)) for method in used], notes)


def _read(fields: Fields, stored: Choices, catalogue: Catalogue) -> tuple[Entry | None, dict[str, str]]:
    try:
        return entry.checked(judgement_form.from_fields(fields, stored), catalogue), {}
    except ValidationError as refusal:
        return None, {name: " ".join(causes) for name, causes in refusal.message_dict.items()}


def _stem(name: str) -> str:
    return name.partition("-")[0]
