"""Applying a worksheet to a project: all of it or none."""

from collections import defaultdict

from elicitation.formatting import count_of, listed
from elicitation.methods.heart import catalogue
from elicitation.methods.heart.edits import judgements
from elicitation.methods.heart.inputs import MODELS, reworded
from elicitation.methods.heart.inputs.answers import KINDS
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.models import Judgement, Options
from elicitation.methods.heart.uploads import checks, reading, understood
from elicitation.projects import changes, tree_merge
from elicitation.projects.models import Project, User
from elicitation.projects.tree import Tree
from elicitation.projects.uploads import Kind, Report
from elicitation.questionnaires import counted, experts, uploaded
from elicitation.questionnaires.models import Expert
from elicitation.tables import Source
from elicitation.typed import dump, load


def apply(project: Project, user: User, source: Source) -> Report:
    """The caller has the user confirm the report's consequences."""
    with changes.changing(project):
        titles = {key: task.title for key, task in Tree(project).by_key.items()}
        names = list(project.experts.values_list("name", flat=True))
        sheet = reading.read(source, catalogue.of(project), titles, names)
        warnings = checks.warnings(sheet, MODELS[Options.of(project).model])
        merge = tree_merge.plan(project, sheet.tasks.values())
        tree_merge.apply(project, user, merge)
        report = Report(consequences=merge.consequences, notes=sheet.notes, warnings=warnings)
        report.add("Add", "task", [f"{task.code} {task.title}" for task in merge.new])
        report.add("Edit", "task", [str(task) for task, _ in merge.edited])
        for item in (*sheet.naming.own_types, *sheet.naming.own_conditions):
            item.project = project
            item.save()
            changes.log(project, user, "added to the catalogue", item)
        tree = Tree(project)
        _store_entries(project, user, sheet, tree, report)
        _store_answers(project, user, sheet, tree, report)
    return report


UPLOAD = Kind("worksheet", apply, "heart")


def _store_entries(project: Project, user: User, sheet: reading.Worksheet, tree: Tree, report: Report) -> None:
    stored = judgements.of_project(project)
    added, replaced, emptied, rows, entries = [], [], list[str](), [], {}
    for key in dict.fromkeys(key for key, _ in sheet.judged):
        task = tree.by_key[key]
        old = stored.get(task.pk, Judgement())
        entries[key] = reading.entry_for(sheet, key, load(Entry, old.entry))
        entry = dump(entries[key])
        if entry == old.entry:
            continue
        rows.append(Judgement(task=task, entry=entry, version=old.version + 1))
        if old.entry:
            replaced.append(str(task))
            emptied += [task.code] * any(old.entry.get(name) and not entry.get(name) for name in ("gtt", "apoa"))
            changes.log(project, user, "uploaded a judgement of", task, before=old.entry, after=entry)
        else:
            added.append(task)
    Judgement.objects.bulk_create(
        rows, 500, update_conflicts=True, update_fields=["entry", "version"], unique_fields=["task"]
    )
    if added:
        first_entries = {row.task.code: row.entry for row in rows if row.version == 1}
        changes.log(project, user, f"uploaded judgements of {count_of(len(added), 'task')}", after=first_entries)
    report.add("Add the analyst's judgement of", "task", list(map(str, added)))
    report.add("Replace the analyst's judgement of", "task", replaced)
    if emptied:
        text = f"The stored type or APOAs will be removed, as the sheet gives none, for tasks: {listed(emptied)}."
        report.warnings.append(text)
    report.understood = understood.tasks(sheet, tree, entries)


def _store_answers(project: Project, user: User, sheet: reading.Worksheet, tree: Tree, report: Report) -> None:
    panel = _panel(project, user, sheet, report)
    wanted: dict[uploaded.Slot, dict[str, dict[str, object]]] = {
        (panel[person].pk, tree.by_key[key].pk, ""): copies
        for (key, person), judged in sheet.judged.items()
        if person and (copies := judged.as_answers())
    }
    stale = reworded.answers(project, counted.history(project, kind__in=KINDS, questionnaire=None))
    outcome = uploaded.replace(project, user, KINDS, wanted, stale)
    names = {expert.pk: expert.name for expert in panel.values()}
    outcome.tell(report, "expert answer", lambda slot: f"{names[slot[0]]} on {tree.by_id[slot[1] or 0].code}")


def _panel(project: Project, user: User, sheet: reading.Worksheet, report: Report) -> dict[str, Expert]:
    """Adds the experts that the worksheet names, each in the groups whose numbers they gave."""
    panel = {experts.name_key(expert.name): expert for expert in project.experts.all()}
    groups: dict[str, set[str]] = defaultdict(set)
    for (_, person), judged in sheet.judged.items():
        groups[person] |= judged.groups
    new = [person for person in sheet.experts if person not in panel]
    for person in new:
        panel[person] = experts.add(project, user, {"name": sheet.experts[person], "groups": list(groups[person])})
    report.add("Add", "expert", [sheet.experts[person] for person in new])
    report.notes += [
        f"{panel[person]} is excluded, so their answers will not count."
        for person in sheet.experts
        if panel[person].excluded_because
    ]
    return panel
