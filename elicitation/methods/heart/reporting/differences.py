"""Which HEPs moved between two revisions, and which inputs moved them."""

import math
from collections.abc import Iterator
from typing import Any

from elicitation.formatting import figure, scientific
from elicitation.methods.heart import wording
from elicitation.methods.heart.wording import listed_epcs
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Section, Table
from elicitation.typed import Json


def between(earlier: Reading, later: Reading) -> list[Section]:
    old, new = (
        {each.task_ids.get(task["id"], -task["id"]): task for task in each.results["tasks"]}
        for each in (earlier, later)
    )
    rows: list[list[str]] = []
    doubts, unmoved = [], 0
    for key in {**new, **old}:
        before, after = old.get(key, {}), new.get(key, {})
        task, moved_before = after or before, len(rows)
        for method, name in wording.METHOD_NAMES.items():
            first, second = before.get(method), after.get(method)
            if first and second and math.isclose(first["uncapped_hep"], second["uncapped_hep"], rel_tol=1e-9):
                unmoved += 1
            elif first or second:
                causes = (
                    " ".join(_causes(method, before, after, earlier, later)) or "No input differs; the program does."
                )
                heps = [_hep(each) for each in (first, second)]
                change = f"×{second['hep'] / first['hep']:.3g}" if first and second else "–"
                rows.append([f"{task['code']} {task['title']}", name, causes, *heps, change])
        was, now = (flags.as_text(each.get("flags", ())) for each in (before, after))
        if was != now or (now and len(rows) > moved_before):
            doubts.append(
                [f"{task['code']} {task['title']}", was or "None", "The same" if was == now else now or "None"]
            )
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
    return [section] if old or new else []


def _hep(result: Json | None) -> str:
    if result and result["capped"]:
        return f"{scientific(result['hep'])} ({figure(result['uncapped_hep'], 3)} uncapped)"
    return scientific(result["hep"] if result else None)


def _causes(method: str, before: Json, after: Json, earlier: Reading, later: Reading) -> Iterator[str]:
    if not before or not after:
        yield "The task is new." if after else "The task is no longer assessed."
        return
    first, second = before[method] or {}, after[method] or {}
    if "recorded" in (first.get("source"), second.get("source")):
        yield "The recorded HEP was changed, added or taken back."
        return
    if before["gtt"] != after["gtt"]:
        yield f"Type {before['gtt'] or 'none'} → {after['gtt'] or 'none'}, {_by(after, 'gtt')}."
    elif before["nominal"] != after["nominal"]:
        yield f"Nominal value {figure(before['nominal'])} → {figure(after['nominal'])}."
    was, now = set(before["epcs"] or ()), set(after["epcs"] or ())
    for verb, epcs in (("added", now - was), ("removed", was - now)):
        if epcs:
            yield f"{listed_epcs(sorted(epcs))} {verb}, {_by(after, 'epcs')}."
    numbers, noun = ("apoas", "APOA") if method == "heart" else ("weights", "Weight")
    for epc in map(str, sorted(was & now)):
        for label, one, other in (
            ("Multiplier", before["multipliers"], after["multipliers"]),
            (noun, first.get(numbers), second.get(numbers)),
        ):
            if one and other and not math.isclose(one[epc], other[epc], rel_tol=1e-9):
                yield f"{label} of EPC {epc} {figure(one[epc], 3)} → {figure(other[epc], 3)}."
    if first and second and first.get("model") != second.get("model"):
        yield f"Model {first['model']} → {second['model']}."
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


def _by(task: Json, what: str) -> str:
    return "by the analyst" if task["by_analyst"][what] else "by the panel's vote"


def _by_person(result: Json, reading: Reading, shared: set[int]) -> dict[int | None, tuple[str, Any]]:
    """APOAs only for the `shared` conditions: to drop a condition changes nobody's answer."""

    def numbers(working: Json) -> Any:
        apoas = {epc: apoa for epc, apoa in working.get("apoas", {}).items() if int(epc) in shared}
        return [apoas, working.get("best_to_others"), working.get("others_to_worst")]

    given: dict[int | None, tuple[str, Any]] = {
        reading.expert_numbers[each["id"]]: (reading.names[each["id"]], numbers(each))
        for each in result.get("experts", ())
    }
    if own := {"apoas": result["analyst_apoas"]} if result.get("analyst_apoas") else result.get("analyst"):
        given[None] = ("the analyst", numbers(own))
    return given
