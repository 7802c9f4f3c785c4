"""What needs attention in a task. A flag names experts by id only."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator

from elicitation.formatting import count_of, figure
from elicitation.methods.heart.analysis import disputes, overrides
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.analysis.points import Assessed
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.inputs import Stage
from elicitation.methods.heart.inputs.entry import EXTRA_PEOPLE, INACTIVITY, Entry
from elicitation.methods.heart.inputs.reworded import FAILURES
from elicitation.methods.heart.results.task import Agreement, Dispute, TaskFlag
from elicitation.methods.heart.wording import METHOD_NAMES, SCORES, Method, listed_epcs
from elicitation.runs import flags

_CLOSE = 1.5  # the highest of the experts' own HEPs over the lowest


def of_task(
    study: Study, assessed: Assessed, agreement: Agreement, disputed: list[Dispute], hidden: list[TaskFlag]
) -> list[TaskFlag]:
    """`hidden` are the flags for answers that were set aside."""
    choices = assessed.choices
    return flags.in_order(
        [
            *_missing(study, assessed),
            *_thin(study, choices),
            *_ties_and_gaps(study, choices),
            *map(_of_dispute, disputed),
            *_out_of_date(study, choices),
            *_doubts(assessed, agreement),
            *_unused(choices),
            *hidden,
            *overrides.flags_of(study, assessed),
        ]
    )


def to_decide(study: Study, assessed: Assessed) -> list[TaskFlag]:
    """Each has the stage whose result it concerns."""
    undecided = (each for each in disputes.of_task(study, assessed) if not each.dismissed_because)
    return [*_ties_and_gaps(study, assessed.choices), *map(_of_dispute, undecided)]


def still_to_type(choices: Choices) -> list[str]:
    """The blanks that a run would fill with the least that they can be. A figure from them would look too good."""
    if choices.is_settled and _is_bare(choices):
        return ["Tick the conditions that apply, or the box that says that none does."]
    return [f"Give the {what} for EPC {epc}." for epc, what in _uncounted(choices)]


def while_typing(study: Study, assessed: Assessed, left_aside: Collection[Method]) -> list[TaskFlag]:
    """Those that a judgement can answer, or that qualify its figures. The methods `left_aside` show no figure."""
    choices = assessed.choices
    return [
        *_missing(study, assessed, left_aside),
        *(each for each in _ties_and_gaps(study, choices) if each.stage == "identify"),
        *_of_figures(assessed, left_aside),
        *(each for each in _out_of_date(study, choices) if each.kind == "unused"),
    ]


def _of_dispute(dispute: Dispute) -> TaskFlag:
    if reason := dispute.dismissed_because:
        return _flag("dismissed", f"{dispute.text} The analyst dismissed this: {reason}", dispute.experts)
    return TaskFlag("agreement", dispute.text, dispute.experts, dispute.stage, dispute.about)


def _ties_and_gaps(study: Study, choices: Choices) -> Iterator[TaskFlag]:
    entry = choices.task.entry
    if entry.gtt is None and choices.panel_type and choices.panel_type.tied:
        text = f"The vote on the task type is tied. {choices.gtt}, with the higher nominal value, is used."
        yield _flag("decide", text, stage="identify")
    if entry.epcs is None and choices.panel_conditions and (halves := choices.panel_conditions.undecided):
        text = f"Exactly half of the experts chose {listed_epcs(halves)}. Left out for now, which lowers the HEP."
        yield _flag("decide", text, stage="identify")
    for epc, what in _uncounted(choices):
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


def _flag(kind: str, text: str, experts: Iterable[int] = (), stage: Stage | None = None) -> TaskFlag:
    return TaskFlag(kind, text, list(experts), stage)


def _compounded(entry: Entry) -> list[tuple[int, float | None, str]]:
    """The conditions whose multiplier grows with a number, and that number."""
    return [(INACTIVITY, entry.hours, "duration"), (EXTRA_PEOPLE, entry.extra_people, "head count")]


def _uncounted(choices: Choices) -> list[tuple[int, str]]:
    """Those of them that the task has without the number."""
    entry, epcs = choices.task.entry, choices.epcs or []
    numbers = _compounded(entry)
    return [(epc, what) for epc, it, what in numbers if epc in epcs and it is None and epc not in entry.multipliers]


def _missing(study: Study, assessed: Assessed, left_aside: Collection[Method] = ()) -> Iterator[TaskFlag]:
    choices = assessed.choices
    if not choices.is_settled:
        lacking = [name for name, given in (("task type", choices.gtt), ("conditions", choices.epcs)) if given is None]
        yield _flag("missing", f"Nobody has given the {' or the '.join(lacking)} yet.")
        return
    if study.uses_traditional and not assessed.heart and "heart" not in left_aside:
        yield _flag("missing", f"No traditional HEP: nobody has given an APOA for {listed_epcs(choices.unweighed)}.")
    if study.uses_bwm and not assessed.heart_bwm and "heart_bwm" not in left_aside:
        yield _flag("missing", "No HEART-BWM HEP: nobody has compared exactly this task's conditions.")
    if _is_bare(choices):
        yield _flag("missing", "No conditions were assessed, so the HEP is the bare nominal value.")


def _is_bare(choices: Choices) -> bool:
    entry = choices.task.entry
    return not choices.epcs and entry.epcs is None and not choices.panel_conditions and not entry.recorded_hep


def _thin(study: Study, choices: Choices) -> Iterator[TaskFlag]:
    task = choices.task
    lacking = defaultdict(int, task.silent)
    for each in task.abstained:
        lacking[each.kind] += 1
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
    given = Counter([epc for own in task.apoas.values() for epc in own if epc not in task.entry.apoa])
    if len(panel) > 2 and lacking["apoa"] < 2 and (lone := [epc for epc in choices.epcs or () if given[epc] == 1]):
        yield _flag("missing", f"Only 1 of {len(panel)} experts gave an APOA for {listed_epcs(lone)}.")


def _out_of_date(study: Study, choices: Choices) -> Iterator[TaskFlag]:
    entry = choices.task.entry
    if earlier := sorted(choices.task.on_other_wording):
        text = f"The task was reworded after {count_of(len(earlier), 'expert')} answered on it. Ask again."
        yield _flag("stale", text, earlier)
    for label, users in choices.task.on_reworded_entry.items():
        if label == FAILURES:
            text = f"What can go wrong in the task was changed after {count_of(len(users), 'expert')} answered on it."
        else:
            text = f"{label} was reworded after {count_of(len(users), 'expert')} used it in an answer."
        yield _flag("stale", f"{text} Ask again.", sorted(users))
    if experts := choices.on_other_anchors:
        anchors = " and ".join(f"EPC {epc} is the {role}" for role, epc in choices.asked_anchors.items())
        text = (
            f"Now {anchors}, but {count_of(len(experts), 'expert')} compared against another best or worst. Those "
            "comparisons count until they are replaced. Ask again."
        )
        yield _flag("stale", text, experts)
    for epc, number, what in _compounded(entry):
        own = entry.multipliers.get(epc) if epc in (choices.epcs or ()) and number is not None else None
        if own and own < (by_rule := entry.listed_multiplier(study.catalogue, epc)) * (1 - 1e-9):
            text = f"EPC {epc} is set to ×{figure(own)} for this task, though its {what} gives ×{figure(by_rule)}."
            yield _flag("unused", text)


def _of_figures(assessed: Assessed, left_aside: Collection[Method] = ()) -> Iterator[TaskFlag]:
    for method, result in assessed.heps.items():
        if result.capped and method not in left_aside:
            yield _flag("capped", f"{METHOD_NAMES[method]} gives {result.uncapped_hep:.3g}, which is reported as 1.")
    if (weighed := assessed.heart_bwm) and not weighed.consistent and "heart_bwm" not in left_aside:
        if weighed.analyst:
            text = f"The comparisons of {listed_epcs(weighed.analyst.to_reconsider)} do not fit together."
            yield _flag("inconsistent", text)
        else:
            experts = [expert for expert, each in weighed.by_expert.items() if not each.consistent]
            text = f"The comparisons of {len(experts)} of {len(weighed.experts)} experts do not fit together."
            yield _flag("inconsistent", text, experts)


def _doubts(assessed: Assessed, agreement: Agreement) -> Iterator[TaskFlag]:
    yield from _of_figures(assessed)
    if agreement.type_disputed:
        yield _flag("agreement", f"No task type has a majority: the leading one has {agreement.type:.0%} of the votes.")
    for name, test in agreement.concordances.items():
        # Orders can differ between numbers that are nearly the same.
        hep = assessed.heart if name == "apoas" else assessed.heart_bwm
        ends = hep.expert_range if hep else None
        is_close = ends and ends[1] < min(_CLOSE * ends[0], 1)
        if test.satisfactory is False and not is_close:
            text = f"The experts' {SCORES[name]} put the conditions in different orders (W = {test.w:.2f})."
            yield _flag("agreement", text)


def _unused(choices: Choices) -> Iterator[TaskFlag]:
    task = choices.task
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
