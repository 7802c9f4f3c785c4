from collections.abc import Callable, Mapping
from typing import TypeVar

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.forms import Form
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from elicitation.methods.heart import catalogue, forms, models
from elicitation.methods.heart.catalogue import descriptions, narrowing
from elicitation.methods.heart.edits import catalogue as edits
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, page, posted, project_page
from elicitation.typed import Json, fields_of

Key = TypeVar("Key", str, int)


@project_page("catalogue")
def overview(request: HttpRequest, member: Member) -> HttpResponse:
    own, standard = catalogue.of(member.project), catalogue.STANDARD
    return page(
        request,
        "heart/catalogue.html",
        types=[(each, standard.types.get(code)) for code, each in own.types.items()],
        conditions=[(each, standard.conditions.get(number)) for number, each in own.conditions.items()],
        narrowing=narrowing.in_force(member.project),
        edition=descriptions.EDITION,
        disputed=descriptions.DISPUTED_VALUES,
    )


@project_page("catalogue", analysts_only=True)
def task_type(request: HttpRequest, member: Member, code: str | None = None) -> HttpResponse:
    types = catalogue.of(member.project).types
    own = models.TaskType.objects.filter(project=member.project, code=code or "").first()
    initial = _values(types, code) | {"p05": own and own.p05, "p95": own and own.p95}
    form = forms.TaskTypeForm(posted(request, "save"), initial=initial)
    if code:
        del form.fields["code"]

    def save(values: Json) -> None:
        wanted = code or values.pop("code").upper()
        if not code and wanted in types:
            raise ValidationError({"code": f"There is already a type {wanted}. Edit it, or choose another code."})
        edits.set_task_type(member.project, member.user, wanted, values)

    return _edit(request, member, form, save, own, code, f"Type {code}" if code else "New task type")


@project_page("catalogue", analysts_only=True)
def condition(request: HttpRequest, member: Member, number: int | None = None) -> HttpResponse:
    conditions = catalogue.of(member.project).conditions
    form = forms.ConditionForm(posted(request, "save"), initial=_values(conditions, number))
    own = models.Condition.objects.filter(project=member.project, number=number or 0).first()

    def save(values: Json) -> None:
        free = next(each for each in range(1, len(conditions) + 2) if each not in conditions)
        edits.set_condition(member.project, member.user, number or free, values)

    return _edit(request, member, form, save, own, number, f"EPC {number}" if number else "New condition")


def _values(items: Mapping[Key, catalogue.TaskType | catalogue.Condition], key: Key | None) -> Json:
    if key is not None and key not in items:
        raise Http404("The catalogue has no such entry.")
    return {} if key is None else fields_of(items[key])


def _edit(
    request: HttpRequest,
    member: Member,
    form: Form,
    save: Callable[[Json], None],
    own: models.TaskType | models.Condition | None,
    key: str | int | None,
    heading: str,
) -> HttpResponse:
    if own and posted(request, "reset"):
        edits.reset(own, member.user)
    elif not carried_out(form, save):
        is_used = key is not None and edits.is_in_use(member.project, key)
        return page(request, "heart/catalogue_item.html", form=form, own=own, heading=heading, is_used=is_used)
    messages.success(request, "Saved the catalogue.")
    return redirect("catalogue", member.project_id)
