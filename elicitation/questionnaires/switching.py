"""An expert's own choice of language. It is stored with the expert, as two of them may share a phone."""

from django.http import HttpRequest
from django.utils import translation

from elicitation.projects import changes
from elicitation.questionnaires import languages
from elicitation.questionnaires.models import Expert


def choose(expert: Expert, code: str) -> None:
    if code in languages.available() and code != expert.chosen_language:
        with changes.locked(expert.project):
            changes.update(expert.project, None, "recorded the language chosen by", expert, {"chosen_language": code})


def follow(request: HttpRequest, expert: Expert) -> None:
    """Any form of an expert's may carry the choice, so that with no script it is sent with the answer in hand."""
    if code := request.POST.get("language"):
        choose(expert, code)
    translation.activate(languages.for_expert(request, expert))


def follow_dead_link(request: HttpRequest, expert: Expert | None) -> None:
    """A dead link may store nothing, so its page takes the choice from its address."""
    asked = languages.find(request.GET.get("language") or request.POST.get("language", ""))
    translation.activate((asked or languages.of(expert, request)).locale)
