"""The page on which the analyst sees what a minority saw, and decides."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from elicitation.formatting import count_of, figure, rounded
from elicitation.methods.heart import decisions
from elicitation.methods.heart import wording
from elicitation.methods.heart.analysis import disputes, points
from elicitation.methods.heart.analysis.study import Study
from elicitation.projects import previews
from elicitation.projects.forms import lines
from elicitation.projects.models import Member, Task
from elicitation.projects.pages import carried_out, page, project_page
from elicitation.questionnaires import experts
from elicitation.typed import Json

_ASK_AGAIN = "The panel's answers differ widely here. Please look again. You may keep your answer if you wish."


class DecisionForm(forms.Form):
    reason = forms.CharField(max_length=2000, widget=lines(2), help_text="Viewers can read it, so leave names out.")

    def __init__(self, study: Study, dispute: Json, data: Any) -> None:
        highest = dispute["highest"] or {}
        super().__init__(data, auto_id=f"{dispute['about']}-%s", initial=highest | {"gtt": highest.get("gtt") or ""})
        types, conditions = study.catalogue.types, study.catalogue.conditions
        if dispute["types"]:
            seen = [(it["gtt"], _label(f"{it['gtt']} {types[it['gtt']].full_name}", it)) for it in dispute["types"]]
            self.fields["gtt"] = forms.ChoiceField(
                label="Type to adopt", choices=[*seen, ("", "Keep the type")], widget=forms.RadioSelect, required=False
            )
        if dispute["conditions"]:
            self.fields["epcs"] = forms.TypedMultipleChoiceField(
                label="Conditions to adopt",
                choices=[
                    (it["epc"], _label(f"{it['epc']} {conditions[it['epc']].full_name}", it))
                    for it in dispute["conditions"]
                ],
                coerce=int,
                widget=forms.CheckboxSelectMultiple,
                required=False,
                help_text="They join the task's own, and must then be weighed. Each factor is at half effect.",
            )
        self.order_fields(["gtt", "epcs"])


@project_page("judgements", analysts_only=True)
def decide(request: HttpRequest, member: Member, task_id: int) -> HttpResponse:
    task = get_object_or_404(member.project.tasks, pk=task_id, deleted_at=None)
    study, assessed, found = decisions.as_it_stands(task)
    about = request.POST.get("about")
    if about and "reopen" in request.POST:
        decisions.reopen(task, member.user, about)
        return redirect("disputes", member.project_id, task_id)
    if about and about not in (each["about"] for each in found):
        messages.warning(request, "The experts no longer disagree on that. Nothing was changed.")
    names, cards = experts.names_for(member), []
    for dispute in found:
        form = DecisionForm(study, dispute, request.POST if about == dispute["about"] else None)
        card = {"dispute": dispute, "form": form} | _evidence(task, assessed, dispute, names)
        try:
            if carried_out(form, partial(_carry_out, request, member, task, dispute["about"])):
                return _onwards(task)
        except previews.NeedsToBeSeen as need:
            card["preview"] = need.preview
        cards.append(card)
    heps = [
        (name, result["hep"]) for method, name in wording.METHOD_NAMES.items() if (result := assessed.results[method])
    ]
    comments = [(names[each["expert"]], each["text"]) for each in assessed.choices.task.comments]
    return page(
        request, "heart/disputes.html", task=task, choices=assessed.choices, heps=heps, cards=cards, comments=comments
    )


def _carry_out(request: HttpRequest, member: Member, task: Task, about: str, values: Json) -> None:
    if "dismiss" in request.POST:
        decisions.dismiss(task, member.user, about, values["reason"])
        messages.success(request, f"Dismissed. The disagreement stays beside the HEP of {task.code}, with your reason.")
        return
    chosen = {"gtt": values.get("gtt") or None, "epcs": values.get("epcs", [])} if about == disputes.VIEWS else {}
    change = partial(decisions.adopt, task, member.user, about, values["reason"], **chosen)
    previews.require_seen(member.project, request.POST, change)
    change()
    messages.success(request, f"Adopted, as an override of {task.code}.")


def _onwards(task: Task) -> HttpResponse:
    if any(not each["dismissed_because"] for each in decisions.as_it_stands(task)[2]):
        return redirect("disputes", task.project_id, task.pk)
    return redirect(f"{reverse('judgements', args=[task.project_id])}?show=decide")


def _label(name: str, seen: Json) -> str:
    return f"{name}: {count_of(seen['votes'], 'vote')}, ×{figure(seen['factor'], 2)}"


def _evidence(task: Task, assessed: points.Assessed, dispute: Json, names: dict[int, str]) -> Json:
    """Each expert's answer, those who see more danger first, and the address of a repeat round."""
    answers, about = assessed.choices.task, dispute["about"]
    if about == disputes.VIEWS:
        heading, order = "The type and conditions", sorted(answers.voters, key=lambda it: it not in dispute["experts"])
        said = {
            each: f"Type {answers.type_votes.get(each, 'not given')}; "
            + (wording.listed_epcs(epcs) if (epcs := answers.condition_votes.get(each)) else "no condition")
            for each in order
        }
    else:
        heading, heps = f"The numbers behind {wording.METHOD_NAMES[about]}", disputes.own_heps(assessed, about)
        by_person = {each["id"]: each for each in (assessed.results[about] or {})["experts"]}
        noun, key = ("APOAs", "apoas") if about == "heart" else ("Weights", "weights")
        said = {
            each: f"Own HEP {rounded(min(heps[each], 1))}. {noun}: "
            + ", ".join(f"{figure(number, 2)} for EPC {epc}" for epc, number in by_person[each][key].items())
            for each in sorted(heps, key=lambda it: -heps[it])
        }
    query = urlencode({"task": task.pk, "message": _ASK_AGAIN})
    return {
        "heading": heading,
        "answers": [(names[each], text, each in dispute["experts"]) for each, text in said.items()],
        "repeat_url": f"{reverse('open-round', args=[task.project_id, dispute['stage']])}?{query}",
    }
