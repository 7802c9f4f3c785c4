"""The working's first steps: the type and the conditions, and what people said about them."""

from functools import partial

from elicitation.formatting import count_of, figure
from elicitation.methods.heart.catalogue import with_term
from elicitation.methods.heart.reporting.working.sheet import Sheet
from elicitation.runs.documents import Section, Table

_QUESTIONS = {
    "identify": "type and conditions",
    "importance": "importance",
    "apoa": "APOAs",
    "compare": "comparisons",
}


def task_type(sheet: Sheet) -> Section:
    task, section = sheet.task, Section("Task type")
    if not task["gtt"]:
        return section
    chosen, votes = sheet.catalogue.types[task["gtt"]], task["panel"]["type_votes"]
    name = with_term(f"“{chosen.name}”", chosen.other_name)
    section.say(f"Type {chosen.code}, {name}, with a nominal error probability of {figure(task['nominal'])}.")
    if chosen.source_note and not chosen.reason:
        section.say(chosen.source_note, "note")
    if task["nominal"] != chosen.nominal:
        section.say(f"The analyst set this value for this task; the catalogue has {figure(chosen.nominal)}.", "note")
    elif chosen.reason:
        section.say(f"The value is this project's own: {chosen.reason}", "note")
    if task["by_analyst"]["gtt"]:
        by_panel = f", as an override. The panel chose {task['panel']['gtt']['gtt']}" if votes else ""
        section.say(f"Given by the analyst{by_panel}.", "note")
    if votes:
        counts = sorted(task["panel"]["gtt"]["counts"].items(), key=lambda item: (-item[1], item[0]))
        rows = [
            [
                f"{gtt}: {sheet.catalogue.types[gtt].full_name}",
                sheet.voters(votes, gtt.__eq__),
                str(count),
            ]
            for gtt, count in counts
        ]
        section.blocks.append(Table("Votes on the type", ["Type", "Chosen by", "Votes"], rows, text_columns=2))
    return section


def conditions(sheet: Sheet) -> Section:
    task, section = sheet.task, Section("Error-producing conditions")
    if task["epcs"] is None:
        return section
    if sheet.epcs:
        rows = [
            [sheet.condition(epc), _remark(sheet, epc), f"×{figure(task['multipliers'][str(epc)])}"]
            for epc in sheet.epcs
        ]
        has_remarks = any(row[1] for row in rows)
        header = ["Condition (EPC)", "Reason or note", "Multiplier"]
        table = [row if has_remarks else row[::2] for row in (header, *rows)]
        section.blocks.append(Table("Conditions that apply", table[0], table[1:], text_columns=1 + has_remarks))
    else:
        section.say("None applies, so the HEP is the nominal value.")
    tally, votes = task["panel"]["epcs"], task["panel"]["condition_votes"]
    if task["by_analyst"]["epcs"]:
        by_panel = (
            f", as an override. The panel chose {', '.join(map(str, tally['chosen'])) or 'none'}" if tally else ""
        )
        section.say(f"Given by the analyst{by_panel}.", "note")
    if tally and tally["counts"]:
        rows = [
            [
                sheet.condition(epc),
                sheet.voters(votes, partial(_includes, int(epc))),
                f"{count} of {tally['voters']}",
                "yes" if int(epc) in tally["chosen"] else "exactly half" if int(epc) in tally["undecided"] else "no",
            ]
            for epc, count in sorted(tally["counts"].items(), key=lambda item: (-item[1], int(item[0])))
        ]
        header = ["Condition (EPC)", "Chosen by", "Votes", "Majority"]
        section.blocks.append(Table("Votes on the conditions", header, rows, text_columns=2))
    return section


def remarks(sheet: Sheet) -> Section:
    task, section = sheet.task, Section("Reasons and comments")
    if task["reason"]:
        section.say(f"Analyst: {task['reason']}", "quote")
    for epc in sorted(int(epc) for epc in task["notes"] if int(epc) not in sheet.epcs):
        section.say(f"Analyst, on EPC {epc}: {task['notes'][str(epc)]}", "quote")
    for comment in sheet.in_order(task["comments"], lambda each: each["expert"]):
        section.say(f"{sheet.person(comment['expert'])}, on {_QUESTIONS[comment['kind']]}: {comment['text']}", "quote")
    for kind, question in _QUESTIONS.items():
        if abstained := [each["expert"] for each in task["abstained"] if each["kind"] == kind]:
            section.say(f"Could not judge the {question}: {sheet.people(abstained)}.", "note")
    return section


def _remark(sheet: Sheet, epc: int) -> str:
    task, listed = sheet.task, sheet.catalogue.conditions[epc]
    parts = [
        task["notes"].get(str(epc), ""),
        f"Project's own value: {listed.reason}" if listed.reason else listed.source_note,
    ]
    if epc == 34 and task["hours"] is not None:
        parts.append(f"Here {figure(task['hours'])} h.")
    elif epc == 37 and task["extra_people"] is not None:
        parts.append(f"Here {count_of(task['extra_people'], 'extra worker')}.")
    elif task["multipliers"][str(epc)] != listed.multiplier:
        parts.append(f"Set for this task; the catalogue has ×{figure(listed.multiplier)}.")
    return " ".join(filter(None, parts))


def _includes(epc: int, vote: list[int]) -> bool:
    return epc in vote
