"""What the pages of a project share."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import ValidationError
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from elicitation.projects import access, navigation, restores
from elicitation.projects.changes import NeedsConfirmation
from elicitation.projects.models import Member, Project, User
from elicitation.projects.previews import NeedsToBeSeen
from elicitation.projects.work import gate

View = Callable[..., HttpResponse]


def project_page(here: str, *, analysts_only: bool = False) -> Callable[[View], View]:
    """Calls the view with the user's membership in place of `project_id`. Only analysts may post.

    `here` names the tab, or the method's page under one, that the navigation marks.
    """

    def decorate(view: View) -> View:
        @login_required
        @wraps(view)
        def guarded(request: HttpRequest, project_id: int, **kwargs: Any) -> HttpResponse:
            edit = analysts_only or request.method not in ("GET", "HEAD")
            member = access.member_of(user_of(request), project_id, edit=edit)
            gate.take_turn_if_large(member.project)
            try:
                restores.check(request, member.project)
                response = view(request, member, **kwargs)
            except NeedsConfirmation as need:
                response = _confirmation_page(request, member, need)
            except ValidationError as refusal:
                messages.error(request, " ".join(refusal.messages))
                return redirect(_came_from(request, member))
            if isinstance(response, TemplateResponse):
                frame = {
                    "member": member,
                    "project": member.project,
                    "navigation": navigation.around(member, here),
                    restores.FIELD: restores.mark_of(member.project) if member.can_edit else "",
                }
                response.context_data = frame | (response.context_data or {})
            return response

        return guarded

    return decorate


def page(request: HttpRequest, template: str, **context: Any) -> TemplateResponse:
    return TemplateResponse(request, template, context)


def url_of(name: str, project: Project, *arguments: object) -> str:
    return reverse(name, args=[project.pk, *arguments])


def whole_number(text: str, digits: int = 17) -> int | None:
    """An id or a count that a form sent, if it is one that the database can hold."""
    return int(text) if text.isdecimal() and len(text) <= digits else None


def user_of(request: HttpRequest) -> User:
    return cast(User, request.user)


def posted(request: HttpRequest, button: str | None = None) -> QueryDict | None:
    """The data to bind a form to; `button` tells the forms of one page apart."""
    return request.POST if request.method == "POST" and (button is None or button in request.POST) else None


def confirmed(request: HttpRequest) -> bool:
    return "confirm" in request.POST


def carried_out(form: BaseForm, action: Callable[[dict[str, Any]], object]) -> bool:
    """Runs the action on a valid form's data, and shows a refusal beside the field that it names."""
    if not form.is_valid():
        return False
    try:
        action(dict(form.cleaned_data))
    except ValidationError as refusal:
        by_field = refusal.message_dict if hasattr(refusal, "error_dict") else {"": refusal.messages}
        for name, causes in by_field.items():
            form.add_error(name if name in form.fields else None, ValidationError(causes))
        return False
    return True


def _came_from(request: HttpRequest, member: Member) -> str:
    referrer = request.headers.get("Referer", "")
    if request.method == "POST" and url_has_allowed_host_and_scheme(referrer, {request.get_host()}):
        return referrer
    return reverse("project", args=[member.project_id])


def _confirmation_page(request: HttpRequest, member: Member, need: NeedsConfirmation) -> TemplateResponse:
    preview = need.preview if isinstance(need, NeedsToBeSeen) else None
    replaced = ("seen", "confirm") if preview else ()
    fields = [(name, value) for name, values in request.POST.lists() if name not in replaced for value in values]
    return page(
        request,
        "projects/confirm.html",
        consequences=[] if preview else need.consequences,
        preview=preview,
        fields=fields,
        back=_came_from(request, member),
    )
