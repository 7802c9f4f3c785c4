"""The page on which the analyst sees what a minority saw, and decides."""

from dataclasses import dataclass
from functools import partial
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from elicitation.formatting import figure, rounded
from elicitation.methods.heart import wording
from elicitation.methods.heart.analysis import disputes, points
from elicitation.methods.heart.edits import disputes as decisions
from elicitation.methods.heart.forms import DecisionForm
from elicitation.methods.heart.results.heps import Traditional
from elicitation.methods.heart.results.task import Dispute
from elicitation.methods.heart.views import previewing
from elicitation.projects import previews
from elicitation.projects.models import Member, Task
from elicitation.projects.pages import carried_out, page, project_page, url_of
from elicitation.questionnaires import experts
from elicitation.typed import Json

_ASK_AGAIN = "The panel's answers differ widely here. Please look again. You may keep your answer if you wish."


@dataclass
class Card:
    dispute: Dispute
    form: DecisionForm
    heading: str
    answers: list[tuple[str, str, bool]]  # a name, what they said, and whether they see more danger
    repeat_url: str
    preview: previews.Preview | None = None

    @property
    def adopt_label(self) -> str:
        return "Yes, adopt it" if self.preview else "Adopt…" if self.dispute.highest else "Adopt the highest…"


@project_page("judgements", analysts_only=True)
def decide(request: HttpRequest, member: Member, task_id: int) -> HttpResponse:
    task = get_object_or_404(member.project.tasks, pk=task_id, deleted_at=None)
    study, assessed, found = decisions.as_it_stands(task)
    about = request.POST.get("about")
    if about and "reopen" in request.POST:
        decisions.reopen(task, member.user, about)
        return redirect("disputes", member.project_id, task_id)
    if about and all(each.about != about for each in found):
        messages.warning(request, "The experts no longer disagree on that. Nothing was changed.")
    names, cards = experts.names_for(member), []
    for dispute in found:
        form = DecisionForm(study.catalogue, dispute, request.POST if about == dispute.about else None)
        card = Card(dispute, form, *_evidence(assessed, dispute, names), _repeat_url(task, dispute))
        try:
            if carried_out(form, partial(_carry_out, request, member, task, dispute.about)):
                return _onwards(task)
        except previews.NeedsToBeSeen as need:
            card.preview = need.preview
        cards.append(card)
    heps = [(wording.METHOD_NAMES[method], result.hep) for method, result in assessed.heps.items()]
    comments = [(names[each.expert], each.text) for each in assessed.choices.task.comments]
    return page(
        request, "heart/disputes.html", task=task, choices=assessed.choices, heps=heps, cards=cards, comments=comments
    )


def _carry_out(request: HttpRequest, member: Member, task: Task, about: str, values: Json) -> None:
    if "dismiss" in request.POST:
        decisions.dismiss(task, member.user, about, values["reason"])
        messages.success(request, f"Dismissed. The disagreement stays beside the HEP of {task.code}, with your reason.")
        return
    gtt, epcs = values.get("gtt") or None, values.get("epcs", [])
    change = partial(decisions.adopt, task, member.user, about, values["reason"], gtt, epcs)
    previewing.require_seen(task, request.POST, change)
    change()
    messages.success(request, f"Adopted, as an override of {task.code}.")


def _onwards(task: Task) -> HttpResponse:
    if any(not each.dismissed_because for each in decisions.as_it_stands(task)[2]):
        return redirect("disputes", task.project_id, task.pk)
    return redirect(url_of("judgements", task.project) + "?show=decide")


def _evidence(
    assessed: points.Assessed, dispute: Dispute, names: dict[int, str]
) -> tuple[str, list[tuple[str, str, bool]]]:
    """A heading, and each expert's answer, those who see more danger first."""
    answers, about = assessed.choices.task, dispute.about
    if about == disputes.VIEWS:
        heading, order = "The type and conditions", sorted(answers.voters, key=lambda it: it not in dispute.experts)
        said = {
            each: f"Type {answers.type_votes.get(each, 'not given')}; "
            + (wording.listed_epcs(epcs) if (epcs := answers.condition_votes.get(each)) else "no condition")
            for each in order
        }
    else:
        heading, heps = f"The numbers behind {wording.METHOD_NAMES[about]}", disputes.own_heps(assessed, about)
        result = assessed.heps[about]
        if isinstance(result, Traditional):
            noun, numbers = "APOAs", {each.id: each.apoas for each in result.experts}
        else:
            noun, numbers = "Weights", {expert: each.weights for expert, each in result.by_expert.items()}
        said = {
            each: f"Own HEP {rounded(min(heps[each], 1))}. {noun}: "
            + ", ".join(f"{figure(number, 2)} for EPC {epc}" for epc, number in numbers[each].items())
            for each in sorted(heps, key=lambda it: -heps[it])
        }
    return heading, [(names[each], text, each in dispute.experts) for each, text in said.items()]


def _repeat_url(task: Task, dispute: Dispute) -> str:
    return f"{url_of('open-round', task.project, dispute.stage)}?{urlencode({'task': task.pk, 'message': _ASK_AGAIN})}"
