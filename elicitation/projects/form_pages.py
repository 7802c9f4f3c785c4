"""The pages that every method has around a form: its options, and one item of a list."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from elicitation.projects import listed, previews
from elicitation.projects.models import Member
from elicitation.projects.options import MethodOptions
from elicitation.projects.pages import View, carried_out, page, posted, project_page, url_of


def form_page(
    request: HttpRequest,
    form: BaseForm,
    heading: str,
    back: str,
    *,
    lead: str = "",
    save: str = "Save",
    remove: str = "",
) -> HttpResponse:
    """`back` is the address behind Cancel. `save` and `remove` are the words on the buttons of those names."""
    return page(
        request, "projects/form.html", form=form, heading=heading, back=back, lead=lead, save=save, remove=remove
    )


def options_view(
    here: str,
    model: type[MethodOptions],
    form_class: type[BaseForm],
    heading: str,
    *,
    back: str,
    done: str,
    previewed: bool = False,
    says: str = "",
) -> View:
    """`back` and `done` name pages. If `previewed`, the figures that a change would move are shown first."""

    @project_page(here, analysts_only=True)
    def options(request: HttpRequest, member: Member) -> HttpResponse:
        project = member.project
        form = form_class(posted(request), initial=vars(model.of(project)))

        def save(values: dict[str, Any]) -> None:
            change = partial(model.change, project, member.user, values)
            if previewed:
                previews.require_seen(project, request.POST, change)
            change()

        if carried_out(form, save):
            messages.success(request, says)  # an empty one is dropped
            return redirect(done, project.pk)
        return form_page(request, form, heading, url_of(back, project))

    return options


def edited(
    request: HttpRequest,
    member: Member,
    item: listed.Numbered | None,
    form: BaseForm,
    save: Callable[[dict[str, Any]], object],
    remove: Callable[[], object] | None = None,
    restore: Callable[[], object] | None = None,
) -> bool:
    """Does what the pressed button says, and tells whether that went through. A new item is None."""
    for button, action in (("remove", remove), ("restore", restore)):
        if item and posted(request, button):
            (action or partial(listed.set_removed, item, member.user, button == "remove"))()
            return True
    return carried_out(form, save)
