from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.forms.utils import pretty_name
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from elicitation.projects import kept_forms, restores

_BOOKKEEPING = (
    "version",
    "was",
    "seen",
    "held",
    "placed",
    "previewed",
    "run",
    "nominal_of",
    "panel_epcs",
    "disagreement",
)


@login_required
@never_cache
def kept_form(request: HttpRequest) -> HttpResponse:
    key = request.GET.get("key", "")
    form = kept_forms.find(key)
    if form is None:
        messages.warning(request, "That form is no longer kept.")
        return redirect("projects")
    if not kept_forms.is_by(form, request.user):
        return render(request, "accounts/kept_form.html", status=403)
    if "action" not in form:  # it has been sent
        return redirect(form["page"])
    entered: dict[str, list[str]] = {}
    for name, value in form["fields"]:
        if value and name not in (*_BOOKKEEPING, restores.FIELD) and not name.endswith("_FORMS"):
            entered.setdefault(pretty_name(name), []).append(value)
    passwords = [(name, pretty_name(name)) for name in form["passwords"]]
    context = {"kept": form, "key": key, "entered": list(entered.items()), "passwords": passwords}
    return render(request, "accounts/kept_form.html", context)
