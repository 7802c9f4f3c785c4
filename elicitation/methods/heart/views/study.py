from functools import partial
from itertools import pairwise
from typing import NamedTuple

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from elicitation.methods.heart import checklist, forms
from elicitation.methods.heart.analysis import flags, points
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.catalogue import Condition
from elicitation.methods.heart.checklist import needs
from elicitation.methods.heart.edits import judgements
from elicitation.methods.heart.forms import judgement as judgement_form
from elicitation.methods.heart.inputs import entry, part
from elicitation.methods.heart.models import Options
from elicitation.methods.heart.results.task import TaskFlag
from elicitation.methods.heart.uploads import storing, writing
from elicitation.methods.heart.views import estimate, previewing
from elicitation.projects import downloads, paging, previews, registry, transactions, tree
from elicitation.projects.changes import Outdated
from elicitation.projects.form_pages import options_view
from elicitation.projects.models import Member
from elicitation.projects.pages import page, project_page, whole_number
from elicitation.projects.upload_pages import upload_view
from elicitation.projects.work import gate
from elicitation.questionnaires.registry import Fields

options = options_view(
    "judgements",
    Options,
    forms.OptionsForm,
    "HEART options",
    back="judgements",
    done="judgements",
    says="Saved the options.",
)
upload = upload_view("judgements", storing.UPLOAD, "heart/upload.html", done="dashboard")


class Row(NamedTuple):
    choices: Choices
    to_decide: list[TaskFlag]
    type_basis: str
    conditions: list[Condition]
    overridden_anchors: str  # the panel's, if others hold


@project_page("judgements")
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    project = member.project
    with transactions.reading():
        needed = needs.of(project)
        undecided = [task for task in needed.tasks if needed.by_task and needed.by_task[task.id].undecided]
        only_undecided = request.GET.get("show") == "decide" and bool(undecided)
        screened = tree.screened_out(project)
        every = tree.leaf_lines(project) if screened else needed.tasks
        shown = paging.of_tasks(request, undecided if only_undecided else every)
        study = part.study_of(project, [task.id for task in shown.page])
    steps = checklist.steps_for(project, needed)
    rows = {each.choices.task.id: _row(study, each) for each in points.assess(study)}
    return page(
        request,
        "heart/judgements.html",
        uses_bwm=study.uses_bwm,
        next_step=next(step for step in steps if not step.done and "show=decide" not in step.url),
        shown=shown,
        rows=[(line, rows.get(line.id), screened.get(line.id)) for line in shown.page],
        is_counting=needed.by_task is None,
        undecided=len(undecided),
        only_undecided=only_undecided,
    )


@project_page("judgements", analysts_only=True)
def judge(request: HttpRequest, member: Member, task_id: int) -> HttpResponse:
    task = get_object_or_404(member.project.tasks, pk=task_id, deleted_at=None)
    study, screened = part.study_to_judge(task), tree.screened_out(member.project)
    [assessed] = points.assess(study)
    choices, preview = assessed.choices, None
    lines = (each for each in tree.leaf_lines(member.project) if each.id == task_id or each.id not in screened)
    following = next((after for each, after in pairwise(lines) if each.id == task_id), None)
    fields: Fields = judgement_form.to_fields(choices)
    errors: dict[str, str] = {}
    version = judgements.of_task(task)[1]
    if request.method == "POST":
        fields, seen_version = dict(request.POST.lists()), whole_number(request.POST.get("version", "")) or 0
        try:
            given = {} if "clear" in request.POST else judgement_form.from_fields(fields, choices)
            change = partial(judgements.save, task, member.user, entry.checked(given, study.catalogue), seen_version)
            if judgements.has_panel(task):
                previewing.require_seen(task, request.POST, change)
            change()
        except previews.NeedsToBeSeen as need:
            preview, version = need.preview, seen_version
        except Outdated as refusal:
            errors = {"": f"{refusal.messages[0]} Look at theirs in another tab; saving again replaces it."}
        except ValidationError as refusal:
            errors, version = ({name: " ".join(causes) for name, causes in refusal.message_dict.items()}, seen_version)
        else:
            messages.success(request, f"Saved the judgement of {task.code}.")
            if "next" in request.POST and following:
                return redirect("judge", member.project_id, following.id)
            return redirect(paging.url_of_task("judgements", member.project, task_id))
    return page(
        request,
        "heart/judge.html",
        task=task,
        choices=choices,
        to_decide=[] if task_id in screened else flags.to_decide(study, assessed),
        screened_out_because=screened.get(task_id),
        failures=registry.failures_by_task(member.project, [task_id]).get(task_id),
        estimate=estimate.of(task, fields, choices, study.catalogue),
        preview=preview,
        pressed=next((name for name in ("clear", "next") if name in request.POST), "save"),
        following=following,
        version=version,
        refusal=errors and errors.get("", "Correct what is marked below."),
        **judgement_form.context(fields, errors, choices, study.catalogue),
    )


@project_page("judgements")
def template(request: HttpRequest, member: Member) -> HttpResponse:
    gate.hand_over_if_large(member.project, "The worksheet template")
    return downloads.attachment(writing.template(member.project), "worksheet-template.xlsx")


def _row(study: Study, assessed: points.Assessed) -> Row:
    choices, task = assessed.choices, assessed.choices.task
    tally, by_panel = choices.panel_type, choices.panel_anchors
    if task.entry.gtt:
        basis = f"Override; panel: {tally.gtt}" if tally else "Analyst"
    else:
        basis = f"{tally.counts[tally.gtt]} of {len(task.type_votes)} votes" if tally else ""
    anchors = f"{by_panel.best}, {by_panel.worst}" if by_panel and by_panel.best and by_panel != choices.anchors else ""
    conditions = [study.catalogue.conditions[epc] for epc in choices.epcs or ()]
    return Row(choices, flags.to_decide(study, assessed), basis, conditions, anchors)
