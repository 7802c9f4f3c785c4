from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from elicitation.methods.heart import catalogue
from elicitation.methods.heart.edits import catalogue as catalogue_edits
from elicitation.methods.heart import models
from elicitation.methods.heart import wording
from elicitation.methods.heart.catalogue import descriptions
from elicitation.projects.forms import NumberField, lines
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, page, posted, project_page


class _ItemForm(forms.Form):
    field_order = ["code", "name", "example", "nominal", "p05", "p95", "multiplier", "reason"]
    name = forms.CharField(max_length=200, help_text="As the experts will read it.")
    example = forms.CharField(max_length=500, required=False)
    reason = forms.CharField(max_length=2000, widget=lines(2), help_text="Shown with every result that uses the value.")


class TaskTypeForm(_ItemForm):
    code = forms.CharField(max_length=4, help_text="A capital letter that no type has yet.")
    nominal = NumberField(label="Nominal error probability")
    p05 = NumberField(label="5th percentile", required=False)
    p95 = NumberField(
        label="95th percentile",
        required=False,
        help_text="Left blank, the percentiles keep the standard type's proportions; a new type takes those of M.",
    )


class ConditionForm(_ItemForm):
    multiplier = NumberField(help_text="The most by which it can multiply the error probability: 1 or more.")


@project_page("catalogue")
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    return page(
        request,
        "heart/catalogue.html",
        catalogue=catalogue.of(member.project),
        standard=catalogue.STANDARD,
        edition=descriptions.EDITION,
        disputed=descriptions.DISPUTED_VALUES,
    )


@project_page("catalogue", analysts_only=True)
def task_type(request: HttpRequest, member: Member, code: str | None = None) -> HttpResponse:
    types = catalogue.of(member.project).types
    own = models.TaskType.objects.filter(project=member.project, code=code or "").first()
    initial = _values(types, code) | {"p05": own and own.p05, "p95": own and own.p95}
    form = TaskTypeForm(posted(request, "save"), initial=initial)
    if code:
        del form.fields["code"]

    def save(values: dict[str, Any]) -> None:
        wanted = code or values.pop("code").upper()
        if not code and wanted in types:
            raise forms.ValidationError({"code": f"There is already a type {wanted}. Edit it, or choose another code."})
        catalogue_edits.set_task_type(member.project, member.user, wanted, values)

    return _edit(request, member, form, save, own, code, f"Type {code}" if code else "New task type")


@project_page("catalogue", analysts_only=True)
def condition(request: HttpRequest, member: Member, number: int | None = None) -> HttpResponse:
    conditions = catalogue.of(member.project).conditions
    form = ConditionForm(posted(request, "save"), initial=_values(conditions, number))
    own = models.Condition.objects.filter(project=member.project, number=number or 0).first()

    def save(values: dict[str, Any]) -> None:
        free = next(each for each in range(1, len(conditions) + 2) if each not in conditions)
        catalogue_edits.set_condition(member.project, member.user, number or free, values)

    return _edit(request, member, form, save, own, number, f"EPC {number}" if number else "New condition")


def _values(items: dict[Any, Any], key: Any) -> dict[str, Any]:
    if key is not None and key not in items:
        raise Http404("The catalogue has no such entry.")
    return {} if key is None else asdict(items[key])


def _edit(
    request: HttpRequest,
    member: Member,
    form: forms.Form,
    save: Callable[[dict[str, Any]], None],
    own: models.TaskType | models.Condition | None,
    key: str | int | None,
    heading: str,
) -> HttpResponse:
    if own and posted(request, "reset"):
        catalogue_edits.reset(own, member.user)
    elif not carried_out(form, save):
        is_used = key is not None and key in catalogue_edits.in_use(member.project)
        return page(request, "heart/catalogue_item.html", form=form, own=own, heading=heading, is_used=is_used)
    messages.success(request, "Saved the catalogue.")
    return redirect("catalogue", member.project_id)
