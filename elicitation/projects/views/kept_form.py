from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.forms.utils import pretty_name
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache

from elicitation.projects import form_words, kept_forms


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
    if request.method == "POST":
        kept_forms.forget(key, request.user)
        messages.success(request, "Discarded what you had entered.")
        return redirect(form["page"])
    passwords = [(name, pretty_name(name)) for name in form["passwords"]]
    context = {"kept": form, "key": key, "described": form_words.describe(form), "passwords": passwords}
    return render(request, "accounts/kept_form.html", context)
