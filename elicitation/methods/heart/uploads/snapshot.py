"""A worksheet by itself as the inputs of a calculation."""

from collections import defaultdict

from elicitation.methods.heart.inputs import Expert, Inputs, Model, Task
from elicitation.methods.heart.inputs.answers import Answer
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.uploads import reading
from elicitation.projects import codes, tree_merge
from elicitation.typed import load


def snapshot_of(sheet: reading.Worksheet, model: Model) -> Inputs:
    tasks = {codes.key(task.code): task for task in tree_merge.with_parents(sheet.tasks.values())}
    parents = {codes.parent(key) for key in tasks}
    task_ids = {key: number for number, key in enumerate(tasks, 1) if key not in parents}
    expert_ids = {person: number for number, person in enumerate(sheet.experts, 1)}
    groups: dict[str, set[str]] = defaultdict(set)
    answers = []
    for (key, person), judged in sheet.judged.items():
        if not person:
            continue
        groups[person] |= judged.groups
        for kind, copy in judged.as_answers().items():
            who = {"expert": expert_ids[person], "task": task_ids[key], "kind": kind, "round": None}
            answers.append(who | {"value": copy["value"], "comment": copy["comment"]})
    return Inputs(
        model=model,
        own_anchors=False,
        catalogue=sheet.catalogue.listing(),
        experts=[Expert(number, "", sorted(groups[person])) for person, number in expert_ids.items()],
        rounds=[],
        tasks=[
            Task(number, tasks[key].code, tasks[key].title, reading.entry_for(sheet, key, Entry()), put_to_panel=False)
            for key, number in task_ids.items()
        ],
        answers=load(list[Answer], answers),
    )
