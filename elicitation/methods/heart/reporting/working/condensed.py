"""A task's working on about one page, for the report. It keeps every sentence of the whole, and merges its tables."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TypeVar

from elicitation.formatting import figure, fixed, percent, scientific
from elicitation.methods.heart import wording
from elicitation.methods.heart.reporting.working import choices, methods, trust
from elicitation.methods.heart.reporting.working.reading import TaskReading
from elicitation.methods.heart.results.heps import Hep
from elicitation.runs import flags
from elicitation.runs.documents import Block, Paragraph, Section, Table, Tornado

T = TypeVar("T")
KEY = (
    "Each condition's effect is (multiplier − 1) × its APOA or weight + 1. An expert's numbers stand in the order of "
    "the task's conditions. “Own HEP” is by their numbers alone, and “Without” is the panel's HEP without them. "
    "Comparisons are consistent if their input-based ratio (CR) is within its threshold. Kendall's W is on the order "
    "of the conditions, and above 0.5 is satisfactory. Intervals come from the spread of the task type's value and of "
    "the experts' numbers."
)
_IN_THE_KEY = (methods.ABOUT_VERDICT, trust.ABOUT_SPREAD)


def blocks(read: TaskReading, with_charts: bool) -> list[Block]:
    task, sure = read.task, trust.sensitivity(read)
    heps = [f"{wording.METHOD_NAMES[method]}: {scientific(each.hep)}" for method, each in task.heps.items()]
    return [
        Paragraph("; ".join(heps) or "No result yet.", "formula"),
        *(
            Paragraph(
                f"{flags.KINDS[each.kind]}. {each.text}" + f" ({read.people(each.experts)})" * bool(each.experts),
                "quote",
            )
            for each in task.flags
        ),
        *_joined(list(_sentences(choices.task_type(read)))),
        *_titled(choices.conditions(read)),
        *_conditions(read),
        *_titled(methods.traditional(read)),
        *_titled(methods.best_worst(read)),
        *_votes_and_apoas(read),
        *_comparisons(read),
        *_joined([*_sentences(trust.agreement(read)), *_concordances(read)]),
        *_joined([*_intervals(read), *_sentences(sure)]),
        *trust.deciding_votes(read),
        *(block for block in sure.blocks if with_charts and isinstance(block, Tornado)),
        *(Paragraph(text, "detail") for text in _sentences(choices.remarks(read))),
    ]


def _sentences(section: Section) -> Iterable[str]:
    for block in section.blocks:
        if isinstance(block, Paragraph) and not block.text.startswith(_IN_THE_KEY):
            yield block.text + "." * (block.style == "formula")


def _titled(section: Section) -> list[Block]:
    said = list(_sentences(section))
    return _joined([f"{section.title}:", *said]) if said else []


def _joined(sentences: list[str]) -> list[Block]:
    return [Paragraph(" ".join(sentences), "detail")] if sentences else []


def _table(columns: Mapping[str, list[str]], text_columns: int) -> list[Block]:
    """Without the columns that hold nothing. A heading ends at “|”, so that two can be alike."""
    kept = [(place, name) for place, (name, cells) in enumerate(columns.items()) if set(cells) - {"", "–"}]
    if len(kept) < 2:
        return []
    header = [name.partition("|")[0] for _, name in kept]
    rows = list(zip(*(columns[name] for _, name in kept), strict=True))
    return [Table("", header, rows, text_columns=sum(place < text_columns for place, _ in kept))]


def _conditions(read: TaskReading) -> list[Block]:
    task, tally, to_four = read.task, read.task.panel.epcs, partial(fixed, places=4)
    names = ["\n".join(filter(None, (read.condition(epc), choices.remark(read, epc)))) for epc in read.epcs]
    columns = {
        "Condition (EPC)": names,
        "Votes": [f"{tally.counts.get(epc, 0)}/{tally.voters}" if tally else "" for epc in read.epcs],
        "Multiplier": read.across(task.multipliers, figure),
    }
    for heading, result in (("APOA", task.heart), ("Weight", task.heart_bwm)):
        columns[heading] = read.across(result.numbers if result else None, to_four)
        columns[f"Effect|{heading}"] = read.across(result.effects if result else None, to_four)
    others = (
        [
            f"{read.condition(epc)}, {count} of {tally.voters}"
            for epc, count in sorted(tally.counts.items(), key=lambda item: (-item[1], item[0]))
            if epc not in read.epcs
        ]
        if tally
        else []
    )
    return _table(columns, 1) + _joined(
        [f"Conditions with votes that are not in force: {'; '.join(others)}."] * bool(others)
    )


def _votes_and_apoas(read: TaskReading) -> list[Block]:
    panel, result = read.task.panel, read.task.heart
    experts = sorted({*panel.type_votes, *panel.condition_votes, *panel.importance, *panel.apoas}, key=read.by_name)
    own = {each.id: each.hep for each in result.experts} if result else {}
    chosen = {expert: ", ".join(map(str, epcs)) or "None" for expert, epcs in panel.condition_votes.items()}
    order = ", ".join(map(str, read.epcs))
    columns = {
        "Expert": list(map(read.person, experts)),
        "Type": [panel.type_votes.get(each, "–") for each in experts],
        "Voted for": [chosen.get(each, "–") for each in experts],
        f"Importance of {order}": [_in_a_row(read, panel.importance.get(each), str) for each in experts],
        f"APOAs of {order}": [_in_a_row(read, panel.apoas.get(each), figure) for each in experts],
        "Own HEP": [scientific(own.get(each)) for each in experts],
        "Without": [_without(result, each) for each in experts],
    }
    return _table(columns, 5)


def _comparisons(read: TaskReading) -> list[Block]:
    if not (result := read.task.heart_bwm):
        return []
    given = [*sorted(result.experts, key=lambda each: read.by_name(each.id)), *filter(None, [result.analyst])]
    columns = {
        "Compared by": [read.person(each.id) for each in given],
        "Best to others": [f"EPC {each.best}: {_in_a_row(read, each.best_to_others, str)}" for each in given],
        "Others to worst": [f"EPC {each.worst}: {_in_a_row(read, each.others_to_worst, str)}" for each in given],
        f"Weights of {', '.join(map(str, read.epcs))}": [_in_a_row(read, each.weights, fixed) for each in given],
        "CR": [fixed(each.input_cr) for each in given],
        "Own HEP": [scientific(each.hep) for each in given],
        "Without": [_without(result, each.id) for each in given],
    }
    remarks = [
        f"{read.person(each.id)} (threshold {fixed(each.threshold)}): {verdict}."
        for each in given
        if (verdict := methods.verdict(each)) != "Consistent"
    ]
    if ranges := result.weight_intervals:
        spans = _in_a_row(read, ranges, lambda ends: f"{fixed(ends[0])} to {fixed(ends[1])}")
        remarks.append(f"The weights' ranges: {spans}.")
    return _table(columns, 4) + _joined(remarks or ["All comparisons are consistent."] * bool(given))


def _in_a_row(read: TaskReading, by_epc: Mapping[int, T] | None, show: Callable[[T], str]) -> str:
    return ", ".join(read.across(by_epc, show)) if by_epc else "–"


def _without(result: Hep | None, expert: int | None) -> str:
    heps = (result.leave_one_out if result else None) or {}
    return "–" if expert is None or expert not in heps else scientific(heps[expert]) if heps[expert] else "No HEP"


def _concordances(read: TaskReading) -> Iterable[str]:
    for name, each in read.task.agreement.concordances.items():
        if not each.reason:
            yield (
                f"W on the {wording.SCORES[name]} is {fixed(each.w)} (p {figure(each.p_value, 2)}; by permutation "
                f"{figure(each.permutation_p, 2)}): {trust.verdict(each).lower()}."
            )


def _intervals(read: TaskReading) -> Iterable[str]:
    for method, result in read.task.heps.items():
        if interval := result.interval:
            yield (
                f"By {wording.METHOD_NAMES[method]}, the 5th to 95th percentile lie "
                f"{trust.span((interval.p05, interval.p95))} (median {scientific(interval.p50)}, mean "
                f"{scientific(interval.mean)}). Chance of being among the five worst: {percent(interval.top_chance)}."
            )
