"""Applying a worksheet to a project: all of it or none."""

from elicitation.formatting import count_of, listed
from elicitation.methods.heart import catalogue
from elicitation.methods.heart.edits import judgements
from elicitation.methods.heart.inputs import MODELS, Model, reworded
from elicitation.methods.heart.inputs.answers import KINDS
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.models import Judgement, Options
from elicitation.methods.heart.uploads import checks, reading, understood
from elicitation.methods.heart.uploads.gist import Gist
from elicitation.projects import progress, rewordings, tree_merge
from elicitation.projects.models import Task
from elicitation.projects.tree import Tree
from elicitation.projects.uploads import Kind, Plan
from elicitation.questionnaires import counted, uploaded
from elicitation.tables import Source
from elicitation.typed import dump, load


def _fill(plan: Plan) -> None:
    project, report = plan.project, plan.report
    tree, panel = Tree(project), uploaded.Panel(plan)
    titles = {key: task.title for key, task in tree.by_key.items()}
    gist = plan.read(_read, catalogue.of(project), titles, panel.names, MODELS[Options.of(project).model])
    sheet = gist.sheet
    merge = tree_merge.plan(project, sheet.tasks.values(), tree)
    tasks = tree_merge.gather(plan, merge)
    report.consequences += merge.consequences
    report.notes += sheet.notes
    report.warnings += gist.warnings
    report.add("Add", "task", [f"{task.code} {task.title}" for task in merge.new])
    report.add("Edit", "task", [str(tasks[task.key]) for task, _ in merge.edited])
    for item in (*sheet.naming.own_types, *sheet.naming.own_conditions):
        item.project = project
        plan.log("added to the catalogue", plan.add(item))
    _take_entries(plan, gist, tasks)
    _take_experts(plan, gist, panel)
    _take_answers(plan, gist, merge, tasks, panel)


UPLOAD = Kind("worksheet", _fill, "heart")
apply = UPLOAD.store


def _read(source: Source, known: catalogue.Catalogue, titles: dict[str, str], names: list[str], model: Model) -> Gist:
    sheet = reading.read(source, known, titles, names)
    progress.report("Checking the worksheet")
    return Gist(sheet, checks.warnings(sheet, model))


def _take_entries(plan: Plan, gist: Gist, tasks: dict[str, Task]) -> None:
    sheet, stored, report = gist.sheet, judgements.of_project(plan.project), plan.report
    added, replaced, emptied, first_entries, entries = [], [], list[str](), {}, {}
    for key in dict.fromkeys(each.key for each in gist.judgings):
        task = tasks[key]
        row = stored.get(task.pk)
        old = row.entry if row else {}
        entries[key] = reading.entry_for(sheet, key, load(Entry, old))
        entry = dump(entries[key])
        if entry == old:
            continue
        row = row or plan.add(Judgement(task_id=task.pk))
        plan.update(row, entry=entry, version=row.version + 1)
        if row.version == 1:
            first_entries[task.code] = entry
        if old:
            replaced.append(str(task))
            emptied += [task.code] * any(old.get(name) and not entry.get(name) for name in ("gtt", "apoa"))
            plan.log("uploaded a judgement of", task, before=old, after=entry)
        else:
            added.append(str(task))
    if added:
        plan.log(f"uploaded judgements of {count_of(len(added), 'task')}", after=first_entries)
    report.add("Add the analyst's judgement of", "task", added)
    report.add("Replace the analyst's judgement of", "task", replaced)
    if emptied:
        text = f"The stored type or APOAs will be removed, as the sheet gives none, for tasks: {listed(emptied)}."
        report.warnings.append(text)
    understood.tell(plan, gist, tasks, entries)


def _take_experts(plan: Plan, gist: Gist, panel: uploaded.Panel) -> None:
    """Adds those whom the worksheet names, each in the groups whose numbers they gave."""
    new = {person: name for person, name in gist.sheet.experts.items() if name not in panel}
    for person, name in new.items():
        panel.add({"name": name, "groups": gist.groups[person]})
    plan.report.add("Add", "expert", list(new.values()))
    plan.report.notes += [
        f"{panel[name]} is excluded, so their answers will not count."
        for name in gist.sheet.experts.values()
        if panel[name].excluded_because
    ]


def _take_answers(
    plan: Plan, gist: Gist, merge: tree_merge.Merge, tasks: dict[str, Task], panel: uploaded.Panel
) -> None:
    experts = {person: panel[name].pk for person, name in gist.sheet.experts.items()}
    ids = {key: task.pk for key, task in tasks.items()}
    wanted = (((experts[each.person], ids[each.key], ""), copies) for each, copies in gist.answers())
    history = counted.history(plan.project, kind__in=KINDS)
    earlier = [each for each in history if not each.round_id]
    renamed = {task.pk for task, values in merge.edited if task.title and rewordings.differs(task, values, ["title"])}
    stale = reworded.answers(plan.project, earlier) | {each.id for each in earlier if each.task_id in renamed}
    outcome = uploaded.replace(plan, panel, KINDS, wanted, history, stale)
    names, codes = {each.pk: each.name for each in panel.experts}, {task.pk: task.code for task in tasks.values()}
    outcome.tell(plan.report, "expert answer", lambda slot: f"{names[slot[0]]} on {codes[slot[1] or 0]}")
