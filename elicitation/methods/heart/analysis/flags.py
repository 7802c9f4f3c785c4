"""What needs attention in a task. A flag names experts by id only."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from elicitation.formatting import count_of, figure
from elicitation.methods.heart import wording
from elicitation.methods.heart.analysis import disputes, overrides
from elicitation.methods.heart.analysis.agreement import MEASURES
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.analysis.points import Assessed
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.inputs.entry import EXTRA_PEOPLE, INACTIVITY
from elicitation.methods.heart.wording import listed_epcs
from elicitation.runs import flags
from elicitation.typed import Json

_CLOSE = 1.5  # the highest of the experts' own HEPs over the lowest
_COMPOUNDED = ((INACTIVITY, "hours", "duration"), (EXTRA_PEOPLE, "extra_people", "head count"))


def of_task(study: Study, assessed: Assessed, result: Json, hidden: list[Json]) -> list[Json]:
    """`hidden` are the flags for answers that were set aside."""
    choices = assessed.choices
    return flags.in_order(
        [
            *_missing(study, choices, result),
            *_thin(study, choices),
            *_ties_and_gaps(study, choices),
            *map(_of_dispute, result["disputes"]),
            *_out_of_date(study, choices),
            *_doubts(choices, result),
            *hidden,
            *overrides.flags_of(study, choices, result),
        ]
    )


def to_decide(study: Study, assessed: Assessed) -> list[Json]:
    """Each has the stage whose result it concerns."""
    undecided = (each for each in disputes.of_task(study, assessed) if not each["dismissed_because"])
    return [*_ties_and_gaps(study, assessed.choices), *map(_of_dispute, undecided)]


def _of_dispute(dispute: Json) -> Json:
    if reason := dispute["dismissed_because"]:
        return _flag("dismissed", f"{dispute['text']} The analyst dismissed this: {reason}", dispute["experts"])
    return _flag("agreement", dispute["text"], dispute["experts"], stage=dispute["stage"], about=dispute["about"])


def _ties_and_gaps(study: Study, choices: Choices) -> Iterator[Json]:
    entry, epcs = choices.task.entry, choices.epcs or []
    if entry.gtt is None and choices.panel_type and choices.panel_type.tied:
        text = f"The vote on the task type is tied. {choices.gtt}, with the higher nominal value, is used."
        yield _flag("decide", text, stage="identify")
    if entry.epcs is None and choices.panel_conditions and (halves := choices.panel_conditions.undecided):
        text = f"Exactly half of the experts chose {listed_epcs(halves)}. Left out for now, which lowers the HEP."
        yield _flag("decide", text, stage="identify")
    for epc, name, what in _COMPOUNDED:
        if epc in epcs and getattr(entry, name) is None and epc not in entry.multipliers:
            text = f"EPC {epc} has no {what}, so ×{choices.multipliers[epc]:g} is used."
            yield _flag("decide", text, stage="identify")
    if choices.anchors and not study.own_anchors:
        for role, tied in (("most", choices.anchors.best_tied), ("least", choices.anchors.worst_tied)):
            if tied:
                anchor = choices.anchors.best if role == "most" else choices.anchors.worst
                text = f"The ratings tie for the {role} important condition. EPC {anchor} is used, by its multiplier."
                yield _flag("decide", text, stage="rate")
    is_marked = entry.best and entry.worst and not entry.anchors_guessed
    guessed = [expert for expert, each in choices.usable_comparisons.items() if each.guessed and not is_marked]
    if guessed or entry.anchors_guessed:
        text = "The worksheet marks no best or worst, and several fit. The first that fits is used."
        yield _flag("decide", text, guessed, stage="compare")
    if len(choices.asked_anchors) == 1 and choices.on_other_anchors:
        text = "Give both the best and the worst condition, so that the experts can be asked again on them."
        yield _flag("decide", text, stage="compare")


def _flag(kind: str, text: str, experts: Any = (), **more: Any) -> Json:
    return flags.flag(kind, text, experts=list(experts), **more)


def _missing(study: Study, choices: Choices, result: Json) -> Iterator[Json]:
    if not choices.is_settled:
        lacking = [name for name, given in (("task type", choices.gtt), ("conditions", choices.epcs)) if given is None]
        yield _flag("missing", f"Nobody has given the {' or the '.join(lacking)} yet.")
        return
    if study.uses_traditional and not result["heart"]:
        yield _flag("missing", f"No traditional HEP: nobody has given an APOA for {listed_epcs(choices.unweighed)}.")
    if study.uses_bwm and not result["heart_bwm"]:
        yield _flag("missing", "No HEART-BWM HEP: nobody has compared exactly this task's conditions.")
    if (
        not choices.epcs
        and choices.task.entry.epcs is None
        and not choices.panel_conditions
        and not choices.task.entry.recorded_hep
    ):
        yield _flag("missing", "No conditions were assessed, so the HEP is the bare nominal value.")


def _thin(study: Study, choices: Choices) -> Iterator[Json]:
    task = choices.task
    lacking = Counter(each["kind"] for each in task.abstained) + Counter(task.silent)
    for kind, answered, what in (
        ("identify", task.voters, "the type and conditions"),
        ("apoa", task.apoas, "the APOAs"),
        ("compare", task.comparisons, "the comparisons"),
    ):
        if 0 < len(answered) < lacking[kind]:
            asked = count_of(len(answered) + lacking[kind], "expert")
            yield _flag("missing", f"Only {len(answered)} of {asked} gave {what}.")
    # An upload does not say who was asked.
    if len(task.voters) == 1 and study.most_voters > 2 and lacking["identify"] < 2:
        yield _flag(
            "missing", f"One expert alone gave the type and conditions, where other tasks have {study.most_voters}."
        )
    panel = study.traditional_group.intersection(task.voters)
    given = Counter(epc for own in task.apoas.values() for epc in own if epc not in task.entry.apoa)
    if len(panel) > 2 and lacking["apoa"] < 2 and (lone := [epc for epc in choices.epcs or () if given[epc] == 1]):
        yield _flag("missing", f"Only 1 of {len(panel)} experts gave an APOA for {listed_epcs(lone)}.")


def _out_of_date(study: Study, choices: Choices) -> Iterator[Json]:
    entry = choices.task.entry
    if earlier := sorted(choices.task.on_other_wording):
        text = f"The task was reworded after {count_of(len(earlier), 'expert')} answered on it. Ask again."
        yield _flag("stale", text, earlier)
    for label, users in choices.task.on_reworded_entry.items():
        text = f"{label} was reworded after {count_of(len(users), 'expert')} used it in an answer. Ask again."
        yield _flag("stale", text, sorted(users))
    if experts := choices.on_other_anchors:
        anchors = " and ".join(f"EPC {epc} is the {role}" for role, epc in choices.asked_anchors.items())
        text = (
            f"Now {anchors}, but {count_of(len(experts), 'expert')} compared against another best or worst. Those "
            "comparisons count until they are replaced. Ask again."
        )
        yield _flag("stale", text, experts)
    for epc, name, what in _COMPOUNDED:
        own = entry.multipliers.get(epc) if epc in (choices.epcs or ()) and getattr(entry, name) is not None else None
        if own and own < (by_rule := entry.listed_multiplier(study.catalogue, epc)) * (1 - 1e-9):
            text = f"EPC {epc} is set to ×{figure(own)} for this task, though its {what} gives ×{figure(by_rule)}."
            yield _flag("unused", text)


def _doubts(choices: Choices, result: Json) -> Iterator[Json]:
    task, agreement = choices.task, result["agreement"]
    for method, name in wording.METHOD_NAMES.items():
        if result[method] and result[method]["capped"]:
            yield _flag("capped", f"{name} gives {result[method]['uncapped_hep']:.3g}, which is reported as 1.")
    if (weighed := result["heart_bwm"]) and not weighed["consistent"]:
        if weighed["analyst"]:
            yield _flag(
                "inconsistent",
                f"The comparisons of {listed_epcs(weighed['analyst']['to_reconsider'])} do not fit together.",
            )
        else:
            experts = [each["id"] for each in weighed["experts"] if not each["consistent"]]
            text = f"The comparisons of {len(experts)} of {len(weighed['experts'])} experts do not fit together."
            yield _flag("inconsistent", text, experts)
    if agreement["type_disputed"]:
        yield _flag(
            "agreement",
            f"No task type has a majority: the leading one has {agreement['type']:.0%} of the votes.",
        )
    for name, label in MEASURES.items():
        # Orders can differ between numbers that are nearly the same.
        ends = (result["heart" if name == "apoas" else "heart_bwm"] or {}).get("expert_range")
        is_close = ends and ends[1] < min(_CLOSE * ends[0], 1)
        if agreement[name] and agreement[name]["satisfactory"] is False and not is_close:
            yield _flag(
                "agreement",
                f"The experts' {label} put the conditions in different orders (W = {agreement[name]['w']:.2f}).",
            )
    if len(choices.epcs or ()) > 1:
        if stale := task.comparisons.keys() - choices.usable_comparisons.keys():
            yield _flag(
                "unused",
                "Some experts compared other conditions than the task now has. Ask them again.",
                sorted(stale),
            )
        if task.entry.comparisons and not choices.analyst_comparisons:
            yield _flag("unused", "The analyst compared other conditions than the task now has.")
    if choices.epcs is not None and (spare := sorted(task.entry.apoa.keys() - set(choices.epcs))):
        yield _flag("unused", f"The analyst gave an APOA for {listed_epcs(spare)}, which the task does not have.")
