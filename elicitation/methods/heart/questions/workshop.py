"""What a room decides after each vote, and the figures that it then sees."""

from django import forms
from django.core.exceptions import ValidationError

from elicitation.formatting import count_of, figure
from elicitation.methods.heart import wording
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.analysis.disputes import VIEWS
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.edits import disputes, judgements
from elicitation.methods.heart.inputs.entry import MAX_REASON
from elicitation.methods.heart.results import Results
from elicitation.methods.heart.results.heps import Traditional
from elicitation.methods.heart.results.task import Dispute
from elicitation.projects.forms import NumberField
from elicitation.projects.models import Task, User
from elicitation.questionnaires.registry import STAGES, InRoom
from elicitation.runs import status
from elicitation.runs.flags import Flag
from elicitation.runs.registry import analysis_with
from elicitation.typed import Json, replace

_Fields = dict[str, forms.Field]
_APOA = "apoa-"
_DONE_WITH = {"dismiss": "dismissed", "adopt": "settled by taking the highest"}
# Any count may become a seed's true value, which the room must not see.
_WITHOUT_FIGURES = "Other evidence speaks against a HEP of this task. Its figures are kept from this screen."


def _fields(task: Task, stage: str) -> _Fields:
    study, assessed, found = disputes.as_it_stands(task)
    choices, fields = assessed.choices, _Fields()
    if stage == "identify":
        fields |= _type_and_conditions(study.catalogue, choices)
    if stage == "rate":
        fields |= _apoas(study.catalogue, assessed.heart)
        fields |= {} if study.own_anchors else _anchors(study.catalogue, choices)
    return fields | {f"on-{each.about}": _on_dispute(each) for each in found if each.stage == stage}


def _type_and_conditions(catalogue: Catalogue, choices: Choices) -> _Fields:
    types = choices.panel_type.counts if choices.panel_type else {}
    seen = choices.panel_conditions.counts if choices.panel_conditions else {}
    halves = choices.panel_conditions.undecided if choices.panel_conditions else ()
    named = {epc: f"{epc} {each.name}" for epc, each in catalogue.conditions.items()}
    offered = sorted({*seen, *(choices.epcs or ())}, key=lambda epc: (-seen.get(epc, 0), epc))
    return {
        "gtt": forms.ChoiceField(
            label="Type",
            choices=[
                *([] if choices.gtt else [("", "Choose…")]),
                *(
                    (code, _with_votes(f"{code} {each.name}", types.get(code)))
                    for code, each in catalogue.types.items()
                ),
            ],
            initial=choices.gtt,
            help_text="The vote is tied." if choices.panel_type and choices.panel_type.tied else "",
        ),
        "epcs": forms.TypedMultipleChoiceField(
            label="Conditions" if offered else "Conditions: none was chosen",
            choices=[(epc, _with_votes(named[epc], seen.get(epc))) for epc in offered],
            coerce=int,
            widget=forms.CheckboxSelectMultiple,
            required=False,
            initial=choices.epcs,
            help_text=f"Exactly half chose {wording.listed_epcs(halves)}." if halves else "",
        ),
        "another": forms.TypedChoiceField(
            label="Another condition, from the discussion",
            choices=[("", "None"), *((epc, name) for epc, name in named.items() if epc not in offered)],
            coerce=int,
            required=False,
        ),
    }


def _with_votes(name: str, votes: int | None) -> str:
    return f"{name} ({count_of(votes, 'vote')})" if votes else name


def _apoas(catalogue: Catalogue, result: Traditional | None) -> _Fields:
    if result is None:
        return {}
    return {
        f"{_APOA}{epc}": NumberField(
            validators=[_require_share],
            label=f"Agreed share of “{catalogue.conditions[epc].name}”",
            required=False,
            initial=result.analyst_apoas.get(epc),
            help_text=f"Blank keeps the panel's mean, {figure(mean, 2)}.",
        )
        for epc, mean in result.panel_apoas.items()
    }


def _require_share(number: float) -> None:
    if not 0 <= number <= 1:
        raise ValidationError("Give a number from 0 to 1.")


def _open_anchors(choices: Choices) -> dict[str, int]:
    """None where the analyst has compared the conditions, as that holds only for the anchors of the time."""
    if not choices.fixed_anchors or choices.task.entry.comparisons:
        return {}
    return dict(zip(("best", "worst"), choices.fixed_anchors, strict=True))


def _anchors(catalogue: Catalogue, choices: Choices) -> _Fields:
    return {
        role: forms.TypedChoiceField(
            label=f"{'Most' if role == 'best' else 'Least'} important condition",
            choices=[(epc, catalogue.conditions[epc].name) for epc in choices.epcs or ()],
            coerce=int,
            initial=anchor,
            help_text="The ratings tie." if getattr(choices.anchors, f"{role}_tied") else "",
        )
        for role, anchor in _open_anchors(choices).items()
    }


def _on_dispute(dispute: Dispute) -> forms.Field:
    options = [("", "Leave it as it is"), ("dismiss", "Dismiss it, for the reason below")]
    if dispute.about != VIEWS:
        options.append(("adopt", "Take the highest expert's numbers"))
    label = "A disagreement that matters" + " (dismissed)" * bool(dispute.dismissed_because)
    return forms.ChoiceField(
        label=label, choices=options, widget=forms.RadioSelect, required=False, initial="", help_text=dispute.text
    )


def _decide(task: Task, stage: str, user: User, values: Json, reason: str) -> str:
    """The choices are entered even where they follow the vote, so that a late answer cannot overturn them."""
    choices = disputes.as_it_stands(task)[1].choices
    entry = replace(choices.task.entry, **_overrides(stage, choices, values))
    label = f"Workshop, {STAGES[stage].label.lower()}"
    # One line a stage: the activity log keeps those that it replaces.
    lines = [line for line in entry.reason.splitlines() if not line.startswith(f"{label}: ")]
    entry.reason = "\n".join([*lines, f"{label}: {' '.join(reason.split())}"])
    if len(entry.reason) > MAX_REASON:
        raise ValidationError({"reason": f"The task's reasons would pass {MAX_REASON:,} characters. Shorten one."})
    judgements.save(task, user, entry)
    outcomes = []
    for dispute in disputes.as_it_stands(task)[2]:
        if action := values.get(f"on-{dispute.about}"):
            if action == "dismiss":
                disputes.dismiss(task, user, dispute.about, reason)
            else:
                disputes.adopt(task, user, dispute.about, f"{label}: the highest expert's numbers were taken.")
            outcomes.append(f"A disagreement was {_DONE_WITH[action]}.")
    return " ".join([_in_words(stage, disputes.as_it_stands(task)[1].choices), *outcomes])


def _overrides(stage: str, choices: Choices, values: Json) -> Json:
    found = Json()
    if stage == "identify":
        ticked = {*values["epcs"], *filter(None, [values["another"]])} if "epcs" in values else choices.epcs
        found = {"gtt": values.get("gtt", choices.gtt), "epcs": None if ticked is None else sorted(ticked)}
    if stage == "rate" and not choices.own_anchors and (anchors := _open_anchors(choices)):
        found = {role: values.get(role, epc) for role, epc in anchors.items()}
        if found["best"] == found["worst"]:
            raise ValidationError({"worst": "The most and the least important condition must differ."})
    if typed := {int(name.removeprefix(_APOA)): each for name, each in values.items() if name.startswith(_APOA)}:
        found["apoa"] = {epc: each for epc, each in (choices.task.entry.apoa | typed).items() if each is not None}
    return found


def _in_words(stage: str, choices: Choices) -> str:
    entry = choices.task.entry
    if stage == "identify":
        conditions = wording.listed_epcs(choices.epcs) if choices.epcs else "no condition"
        return f"Type {choices.gtt}, with {conditions}." if choices.is_settled else "Nothing is settled yet."
    if stage == "compare":
        return "The analyst's comparisons count." if choices.analyst_comparisons else "The panel's comparisons count."
    agreed = ", ".join(f"{figure(share)} for EPC {epc}" for epc, share in entry.apoa.items())
    said = f"The APOA is {agreed}." if agreed else "The panel's ratings count."
    if anchors := None if choices.own_anchors else choices.fixed_anchors:
        said += f" EPC {anchors[0]} matters most, and EPC {anchors[1]} least."
    return said


def _outcome(task: Task) -> Json:
    """Only from a run that holds every answer so far."""
    standing = status.standing(task.project)
    results = standing.results_for(analysis_with(Results)) if standing.status == "current" else None
    found = next((each for each in results.tasks if each.id == task.pk), None) if results else None
    heps = found.heps if found else {}
    against = standing.run.against_heps.get(task.pk, []) if standing.run else []
    return {
        "marker": standing.marker,
        "standing": standing,
        "result": found,
        "flags": [*found.flags, *(Flag(each.kind, _WITHOUT_FIGURES) for each in against)] if found else [],
        "heps": [(method, wording.METHOD_NAMES[method], hep) for method, hep in heps.items()],
    }


IN_ROOM = InRoom(_fields, _decide, _outcome, "heart/workshop_outcome.html")
