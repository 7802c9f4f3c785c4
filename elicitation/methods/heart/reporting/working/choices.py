"""The working's first steps: the type and the conditions, and what people said about them."""

from elicitation.formatting import count_of, figure
from elicitation.methods.heart.catalogue import with_term
from elicitation.methods.heart.inputs.answers import Kind
from elicitation.methods.heart.reporting.working.reading import TaskReading
from elicitation.runs.documents import Section, Table

_QUESTIONS: dict[Kind, str] = {
    "identify": "type and conditions",
    "importance": "importance",
    "apoa": "APOAs",
    "compare": "comparisons",
}


def task_type(read: TaskReading) -> Section:
    task, section = read.task, Section("Task type")
    if not task.gtt:
        return section
    chosen, tally = read.catalogue.types[task.gtt], task.panel.gtt
    name = with_term(f"“{chosen.name}”", chosen.other_name)
    section.say(f"Type {chosen.code}, {name}, with a nominal error probability of {figure(task.nominal)}.")
    if chosen.source_note and not chosen.reason:
        section.say(chosen.source_note, "note")
    if task.nominal != chosen.nominal:
        section.say(f"The analyst set this value for this task; the catalogue has {figure(chosen.nominal)}.", "note")
    elif chosen.reason:
        section.say(f"The value is this project's own: {chosen.reason}", "note")
    if task.by_analyst.gtt:
        by_panel = f", as an override. The panel chose {tally.gtt}" if tally else ""
        section.say(f"Given by the analyst{by_panel}.", "note")
    if tally:
        counts = sorted(tally.counts.items(), key=lambda item: (-item[1], item[0]))
        rows = [
            [
                f"{gtt}: {read.catalogue.types[gtt].full_name}",
                read.voters({expert: vote == gtt for expert, vote in task.panel.type_votes.items()}),
                str(count),
            ]
            for gtt, count in counts
        ]
        section.blocks.append(Table("Votes on the type", ["Type", "Chosen by", "Votes"], rows, text_columns=2))
    return section


def conditions(read: TaskReading) -> Section:
    task, section = read.task, Section("Error-producing conditions")
    if task.epcs is None:
        return section
    if read.epcs:
        rows = [[read.condition(epc), remark(read, epc), f"×{figure(task.multipliers[epc])}"] for epc in read.epcs]
        has_remarks = any(row[1] for row in rows)
        header = ["Condition (EPC)", "Reason or note", "Multiplier"]
        table = [row if has_remarks else row[::2] for row in (header, *rows)]
        section.blocks.append(Table("Conditions that apply", table[0], table[1:], text_columns=1 + has_remarks))
    else:
        section.say("None applies, so the HEP is the nominal value.")
    tally, votes = task.panel.epcs, task.panel.condition_votes
    if task.by_analyst.epcs:
        by_panel = f", as an override. The panel chose {', '.join(map(str, tally.chosen)) or 'none'}" if tally else ""
        section.say(f"Given by the analyst{by_panel}.", "note")
    if tally and tally.counts:
        rows = [
            [
                read.condition(epc),
                read.voters({expert: epc in vote for expert, vote in votes.items()}),
                f"{count} of {tally.voters}",
                "yes" if epc in tally.chosen else "exactly half" if epc in tally.undecided else "no",
            ]
            for epc, count in sorted(tally.counts.items(), key=lambda item: (-item[1], item[0]))
        ]
        header = ["Condition (EPC)", "Chosen by", "Votes", "Majority"]
        section.blocks.append(Table("Votes on the conditions", header, rows, text_columns=2))
    return section


def remarks(read: TaskReading) -> Section:
    task, section = read.task, Section("Reasons and comments")
    if task.reason:
        section.say(f"Analyst: {task.reason}", "quote")
    for epc in sorted(task.notes.keys() - set(read.epcs)):
        section.say(f"Analyst, on EPC {epc}: {task.notes[epc]}", "quote")
    for comment in sorted(task.comments, key=lambda each: read.by_name(each.expert)):
        section.say(f"{read.person(comment.expert)}, on {_QUESTIONS[comment.kind]}: {comment.text}", "quote")
    for kind, question in _QUESTIONS.items():
        if abstained := [each.expert for each in task.abstained if each.kind == kind]:
            section.say(f"Could not judge the {question}: {read.people(abstained)}.", "note")
    return section


def remark(read: TaskReading, epc: int) -> str:
    task, listed = read.task, read.catalogue.conditions[epc]
    parts = [
        task.notes.get(epc, ""),
        f"Project's own value: {listed.reason}" if listed.reason else listed.source_note,
    ]
    if epc == 34 and task.hours is not None:
        parts.append(f"Here {figure(task.hours)} h.")
    elif epc == 37 and task.extra_people is not None:
        parts.append(f"Here {count_of(task.extra_people, 'extra worker')}.")
    elif task.multipliers[epc] != listed.multiplier:
        parts.append(f"Set for this task; the catalogue has ×{figure(listed.multiplier)}.")
    return " ".join(filter(None, parts))
