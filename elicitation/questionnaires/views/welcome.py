"""The analyst's page for the welcome, and the expert's page of examples to try."""

from functools import partial

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string

from elicitation.projects.forms import lines
from elicitation.projects.models import Member
from elicitation.projects.pages import carried_out, page, posted, project_page
from elicitation.questionnaires import progress, screens
from elicitation.questionnaires.models import Expert, Questionnaire, Welcome
from elicitation.questionnaires.views.answering import expert_page
from elicitation.questionnaires.welcome import about, practice
from elicitation.questionnaires.welcome.outlook import Outlook
from elicitation.questionnaires.workshop.following import Seat


class WelcomeForm(forms.ModelForm):
    class Meta:
        model = Welcome
        fields = Welcome.WRITTEN
        widgets = {"purpose": lines(4), "contact_phone": forms.TelInput}
        labels = {
            "asker": "Who is asking",
            "purpose": "Why",
            "contact_name": "Whom to contact",
            "contact_email": "Their email",
            "contact_phone": "Their phone",
        }
        help_texts = {
            "asker": "A person, a team or a company that the experts know.",
            "purpose": "A sentence or two on what the answers will be used for.",
        }


@project_page("experts", analysts_only=True)
def write(request: HttpRequest, member: Member) -> HttpResponse:
    project = member.project
    form = WelcomeForm(posted(request), instance=Welcome.of(project))
    if "preview" in request.POST:
        form.is_valid()  # puts what is valid into the instance
    elif carried_out(form, partial(Welcome.change, project, member.user)):
        messages.success(request, "Saved the welcome.")
        return redirect("experts-welcome", project.pk)
    awaited = Questionnaire.objects.filter(
        round__project=project, round__closed_at=None, round__in_room=False, submitted_at=None
    )
    first = awaited.filter(pk=progress.with_questions(awaited).values_list("pk", flat=True).first() or 0)
    sample = next(iter(progress.with_progress(first)), None)
    return page(
        request,
        "questionnaires/welcome/write.html",
        form=form,
        about=about.of(form.instance),
        sample=sample,
        outlook=Outlook(project, first).of(sample) if sample else [],
    )


@expert_page
def try_examples(request: HttpRequest, expert: Expert, token: str) -> HttpResponse:
    shown = [practice.shown(expert.project, kind) for kind in practice.kinds_for(expert)]
    return page(
        request,
        "questionnaires/welcome/practice.html",
        token=token,
        examples=[render_to_string("questionnaires/welcome/example.html", each) for each in shown],
        scripts=screens.scripts(),
        first=practice.awaited(expert).filter(complete=False).order_by("questionnaire", "position").first(),
        seat=Seat.of(expert, token),
    )
