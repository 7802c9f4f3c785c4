from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from elicitation.methods.heart import catalogue
from elicitation.methods.heart.catalogue import narrowing
from elicitation.methods.heart.edits.narrowing import narrow
from elicitation.methods.heart.forms.narrowing import NarrowingForm
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, page, posted, project_page


@project_page("catalogue", analysts_only=True)
def on_offer(request: HttpRequest, member: Member) -> HttpResponse:
    project, user = member.project, member.user
    own, now = catalogue.of(project), narrowing.in_force(project)
    initial = {"epcs": narrowing.on_offer(now, own), "reason": now.reason} if now.held_back else {}
    form = NarrowingForm(own, posted(request, "save"), initial)
    if posted(request, "remove"):
        narrow(project, user, None)
    elif not carried_out(form, lambda values: narrow(project, user, **values)):
        return page(request, "heart/on_offer.html", form=form, is_narrowed=bool(now.held_back))
    messages.success(request, "Saved the conditions on offer.")
    return redirect("catalogue", project.pk)
