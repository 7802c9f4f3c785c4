"""Which HEPs moved between two revisions, and which inputs moved them."""

import math
from collections.abc import Iterator, Mapping

from elicitation.formatting import figure, scientific
from elicitation.methods.heart import wording
from elicitation.methods.heart.inputs import Inputs
from elicitation.methods.heart.results import LeftOut, Results
from elicitation.methods.heart.results.heps import BestWorst, Hep
from elicitation.methods.heart.results.task import Task
from elicitation.methods.heart.wording import Method, listed_epcs
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Section, Table

# What one person gave: their APOAs, or their two lists of comparisons.
Numbers = list[Mapping[int, float]]


def between(earlier: Reading[Inputs, Results], later: Reading[Inputs, Results]) -> list[Section]:
    old, new = (
        {each.task_ids.get(task.id, -task.id): task for task in each.results.tasks} for each in (earlier, later)
    )
    was_out, is_out = (
        {each.task_ids.get(task.id, -task.id): task for task in each.results.screened_out} for each in (earlier, later)
    )
    rows: list[list[str]] = []
    doubts, unmoved = [], 0
    for key, task in (new | old | new).items():
        before, after, moved_before = old.get(key), new.get(key), len(rows)
        for method, name in wording.METHOD_NAMES.items():
            first, second = (each.heps.get(method) if each else None for each in (before, after))
            if first and second and math.isclose(first.uncapped_hep, second.uncapped_hep, rel_tol=1e-9):
                unmoved += 1
            elif first or second:
                causes = _screening(was_out.get(key), is_out.get(key)) or " ".join(
                    _causes(method, before, after, earlier, later)
                )
                causes = causes or "No input differs; the program does."
                change = f"×{second.hep / first.hep:.3g}" if first and second else "–"
                rows.append([f"{task.code} {task.title}", name, causes, _hep(first), _hep(second), change])
        was, now = (flags.as_text(each.flags if each else ()) for each in (before, after))
        if key in is_out:
            now = f"{was} (Unresolved: the task is screened out.)" * bool(was)
        if was != now or (now and len(rows) > moved_before):
            doubts.append([f"{task.code} {task.title}", was or "None", "The same" if was == now else now or "None"])
    section = Section("Human error probabilities")
    section.say(f"{len(rows)} moved and {unmoved} did not.")
    if rows:
        section.blocks.append(
            Table(
                "What moved, and why",
                ["Task", "Method", "Inputs that changed", "Earlier", "Later", "Change"],
                rows,
                text_columns=3,
            )
        )
    if doubts:
        caption = "Flags that changed, and those of the HEPs that moved"
        section.blocks.append(Table(caption, ["Task", "Earlier", "Later"], doubts, text_columns=3))
    if changed := [
        [task.name, *(side[key].because if key in side else "Not screened out" for side in (was_out, is_out))]
        for key, task in (was_out | is_out).items()
        if key not in was_out or key not in is_out or was_out[key].because != is_out[key].because
    ]:
        section.blocks.append(Table("Screening that changed", ["Task", "Earlier", "Later"], changed, text_columns=3))
    return [section] if old or new or changed else []


def _screening(before: LeftOut | None, after: LeftOut | None) -> str:
    if after:
        return f"The task is screened out: {after.because}"
    return "The task was screened out, and has been brought back." if before else ""


def _hep(result: Hep | None) -> str:
    if result and result.capped:
        return f"{scientific(result.hep)} ({figure(result.uncapped_hep, 3)} uncapped)"
    return scientific(result.hep if result else None)


def _causes(
    method: Method,
    before: Task | None,
    after: Task | None,
    earlier: Reading[Inputs, Results],
    later: Reading[Inputs, Results],
) -> Iterator[str]:
    if not before or not after:
        yield "The task is new." if after else "The task is no longer assessed."
        return
    first, second = before.heps.get(method), after.heps.get(method)
    if any(each and each.source == "recorded" for each in (first, second)):
        yield "The recorded HEP was changed, added or taken back."
        return
    if before.gtt != after.gtt:
        yield f"Type {before.gtt or 'none'} → {after.gtt or 'none'}, {_by(after.by_analyst.gtt)}."
    elif before.nominal != after.nominal:
        yield f"Nominal value {figure(before.nominal)} → {figure(after.nominal)}."
    was, now = set(before.epcs or ()), set(after.epcs or ())
    for verb, epcs in (("added", now - was), ("removed", was - now)):
        if epcs:
            yield f"{listed_epcs(sorted(epcs))} {verb}, {_by(after.by_analyst.epcs)}."
    compared = [("Multiplier", before.multipliers, after.multipliers)]
    if first and second:
        compared.append(("APOA" if method == "heart" else "Weight", first.numbers, second.numbers))
    for epc in sorted(was & now):
        for label, one, other in compared:
            if not math.isclose(one[epc], other[epc], rel_tol=1e-9):
                yield f"{label} of EPC {epc} {figure(one[epc], 3)} → {figure(other[epc], 3)}."
    if isinstance(first, BestWorst) and isinstance(second, BestWorst) and first.model != second.model:
        yield f"Model {first.model} → {second.model}."
    gave, gives = _by_person(first, earlier, was & now), _by_person(second, later, was & now)
    for person in {**gave, **gives}:
        if person not in gave:
            yield f"New: the numbers of {gives[person][0]}."
        elif person not in gives:
            yield f"No longer counted: the numbers of {gave[person][0]}."
        elif gave[person][1] != gives[person][1]:
            yield f"Changed: the numbers of {gives[person][0]}."
    if bool(first) != bool(second):
        yield "It had no result by this method." if second else "It now has no result by this method."


def _by(is_analysts: bool) -> str:
    return "by the analyst" if is_analysts else "by the panel's vote"


def _by_person(
    result: Hep | None, reading: Reading[Inputs, Results], shared: set[int]
) -> dict[int | None, tuple[str, Numbers]]:
    """APOAs only for the `shared` conditions: to drop a condition changes nobody's answer."""
    given: dict[int | None, Numbers] = {}
    if isinstance(result, BestWorst):
        given = {
            each.id: [each.best_to_others, each.others_to_worst] for each in (*result.experts, result.analyst) if each
        }
    elif result:
        apoas: dict[int | None, dict[int, float]] = {each.id: each.apoas for each in result.experts}
        if result.analyst_apoas:
            apoas[None] = result.analyst_apoas
        given = {person: [{epc: own[epc] for epc in shared & own.keys()}] for person, own in apoas.items()}
    return {
        None if person is None else reading.expert_numbers[person]: (
            "the analyst" if person is None else reading.names[person],
            numbers,
        )
        for person, numbers in given.items()
    }
