from functools import partial

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from elicitation.methods.heart.edits import catalogue as catalogue_edits
from elicitation.methods.heart.inputs import entry
from elicitation.methods.heart import judgement_form
from elicitation.methods.heart.edits import judgements
from elicitation.methods.heart import snapshot
from elicitation.methods.heart import steps
from elicitation.methods.heart.analysis import flags, points
from elicitation.methods.heart.models import Options
from elicitation.methods.heart.uploads import storing, writing
from elicitation.projects import downloads, previews
from elicitation.projects.changes import Outdated
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, page, posted, project_page
from elicitation.projects.upload_pages import upload_page
from elicitation.questionnaires.registry import Fields


class OptionsForm(forms.ModelForm):
    class Meta:
        model = Options
        fields = ["model", "own_anchors"]
        widgets = {"model": forms.RadioSelect}
        labels = {"model": "BWM model", "own_anchors": "Each expert picks their own best and worst"}
        help_texts = {
            "own_anchors": "They then rate and compare in one round. Otherwise the panel's mean ratings fix best and "
            "worst, and comparing is a round of its own."
        }


@project_page("judgements")
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    study = snapshot.study_of(member.project)
    rows = [
        {"choices": each.choices, "task": each.choices.task, "to_decide": flags.to_decide(study, each)}
        for each in points.assess(study)
    ]
    undecided = [row for row in rows if row["to_decide"]]
    only_undecided = request.GET.get("show") == "decide" and bool(undecided)
    return page(
        request,
        "heart/judgements.html",
        study=study,
        next_step=next(
            step for step in steps.checklist(member.project) if not step.done and "show=decide" not in step.url
        ),
        rows=undecided if only_undecided else rows,
        undecided=len(undecided),
        only_undecided=only_undecided,
    )


@project_page("judgements", analysts_only=True)
def judge(request: HttpRequest, member: Member, task_id: int) -> HttpResponse:
    task = get_object_or_404(member.project.tasks, pk=task_id, deleted_at=None)
    study = snapshot.study_of(member.project)
    place = next((place for place, each in enumerate(study.tasks) if each.id == task_id), None)
    if place is None:
        raise ValidationError(f"Only lowest-level tasks are assessed, and {task.code} has subtasks.")
    [assessed] = points.assess(study, [study.tasks[place]])
    choices, following, preview = assessed.choices, next(iter(study.tasks[place + 1 :]), None), None
    fields: Fields = judgement_form.to_fields(choices)
    errors: dict[str, str] = {}
    version = judgements.of_task(task)[1]
    if request.method == "POST":
        fields, seen = dict(request.POST.lists()), request.POST.get("version", "")
        seen_version = int(seen) if seen.isdecimal() else 0
        try:
            given = {} if "clear" in request.POST else judgement_form.from_fields(fields, choices)
            change = partial(judgements.save, task, member.user, entry.checked(given, study.catalogue), seen_version)
            if judgements.has_panel(task):
                previews.require_seen(member.project, request.POST, change)
            change()
        except previews.NeedsToBeSeen as need:
            preview, version = need.preview, seen_version
        except Outdated as refusal:
            errors = {"": f"{refusal.messages[0]} Look at theirs in another tab; saving again replaces it."}
        except ValidationError as refusal:
            errors, version = (
                {name: " ".join(causes) for name, causes in refusal.message_dict.items()},
                seen_version,
            )
        else:
            messages.success(request, f"Saved the judgement of {task.code}.")
            if "next" in request.POST and following:
                return redirect("judge", member.project_id, following.id)
            return redirect(f"{reverse('judgements', args=[member.project_id])}#task-{task_id}")
    return page(
        request,
        "heart/judge.html",
        task=task,
        choices=choices,
        to_decide=flags.to_decide(study, assessed),
        preview=preview,
        pressed=next((name for name in ("clear", "next") if name in request.POST), "save"),
        following=following,
        version=version,
        errors=errors,
        **judgement_form.context(fields, errors, choices, study.catalogue),
    )


@project_page("judgements", analysts_only=True)
def options(request: HttpRequest, member: Member) -> HttpResponse:
    form = OptionsForm(posted(request), instance=Options.of(member.project))
    if carried_out(form, partial(catalogue_edits.set_options, member.project, member.user)):
        messages.success(request, "Saved the options.")
        return redirect("judgements", member.project_id)
    return page(request, "heart/options.html", form=form)


@project_page("judgements", analysts_only=True)
def upload(request: HttpRequest, member: Member) -> HttpResponse:
    return upload_page(request, member, storing.UPLOAD, "heart/upload.html", "dashboard")


@project_page("judgements")
def template(request: HttpRequest, member: Member) -> HttpResponse:
    return downloads.attachment(writing.template(member.project), "worksheet-template.xlsx")
