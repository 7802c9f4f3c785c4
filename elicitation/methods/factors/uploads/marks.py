"""Applying a table of marks to a project: all of it or none."""

from collections.abc import Collection
from difflib import get_close_matches

from elicitation.formatting import count_of
from elicitation.methods.factors import edits, inputs, questions
from elicitation.methods.factors.analysis.study import Study
from elicitation.methods.factors.models import Factor
from elicitation.methods.factors.uploads import table
from elicitation.projects import changes, listed
from elicitation.projects.models import Project, User
from elicitation.projects.uploads import Kind, Report, switch_on
from elicitation.questionnaires import experts, uploaded
from elicitation.questionnaires.models import Answer, Expert
from elicitation.tables import Source


def apply(project: Project, user: User, source: Source) -> Report:
    """A blank cell deletes nothing. The caller has the user confirm the report's consequences."""
    given = table.read(
        source, [each.name for each in Factor.of(project)], [each.name for each in project.experts.all()]
    )
    report = Report(notes=given.notes)
    with changes.changing(project):
        switch_on(project, user, "factors", report)
        factors, panel = _factors(project, user, given, report), _panel(project, user, given, report)
        _store_marks(project, user, given, factors, panel, report)
        for name, factor in factors.items():
            marks = (f"{expert}: {mark}" for heading, expert in panel.items() if (mark := given.marks[name, heading]))
            report.understand(f"Factor “{factor}”", marks, Weight=("factors", ("weight", factor.number)))
        kept = {factor.number for factor in questions.shortlisted(project)}
        report.notes += [
            f"“{factor}” is not on the shortlist, so its marks will not count."
            for factor in factors.values()
            if factor.number not in kept
        ]
    return report


UPLOAD = Kind("marks", apply, "factors")


def _factors(project: Project, user: User, given: table.MarkTable, report: Report) -> dict[str, Factor]:
    known = {listed.key(factor.name): factor for factor in Factor.of(project)}
    removed = {listed.key(factor.name) for factor in Factor.objects.filter(project=project, removed=True)}
    named = set(map(listed.key, given.descriptions))
    absent = [key for key in known if key not in named]
    factors, new = {}, []
    for name, description in given.descriptions.items():
        if factor := known.get(listed.key(name)):
            factors[name] = factor
            if description and listed.key(description) != listed.key(factor.description):
                report.notes.append(f"“{factor}” keeps the description that it has. To change it, edit the factor.")
            continue
        # A slip of the pen would otherwise split one factor's marks in two, and move every weight.
        if listed.key(name) in removed:
            report.consequences.append(f"“{name}” was removed. This adds it as a new factor, without its old answers.")
        elif like := get_close_matches(listed.key(name), absent, 1, 0.8):
            report.consequences.append(
                f"“{name}” will be a new factor beside “{known[like[0]]}”. If they are one, correct the table."
            )
        factors[name] = edits.add_factor(project, user, {"name": name, "description": description})
        new.append(name)
    report.add("Add", "factor", new)
    return factors


def _panel(project: Project, user: User, given: table.MarkTable, report: Report) -> dict[str, Expert]:
    known = {experts.name_key(expert.name): expert for expert in project.experts.all()}
    new = [name for name in given.experts.values() if experts.name_key(name) not in known]
    known |= {experts.name_key(name): experts.add(project, user, {"name": listed.one_line(name)}) for name in new}
    report.add("Add", "expert", new)
    panel = {heading: known[experts.name_key(name)] for heading, name in given.experts.items()}
    report.notes += [
        f"{expert} is excluded, so their marks will not count." for expert in panel.values() if expert.excluded_because
    ]
    return panel


def _store_marks(
    project: Project,
    user: User,
    given: table.MarkTable,
    factors: dict[str, Factor],
    panel: dict[str, Expert],
    report: Report,
) -> None:
    before = {key: answer.value for key, answer in Study(inputs.take(project)).in_force("mark").items()}
    wanted, words, left = {}, {}, 0
    for (name, heading), mark in given.marks.items():
        if heading not in panel:
            continue
        factor, expert = factors[name], panel[heading]
        old = before.get((factor.number, expert.pk))
        if mark is None:
            left += old is not None
            continue
        slot: uploaded.Slot = (expert.pk, None, str(factor.number))
        wanted[slot] = {"mark": {"value": {"mark": mark}, "abstained": False, "comment": ""}}
        words[slot] = f"{expert} on “{factor}”: {mark}" + (f" in place of {old}" if old else "")
    uploaded.replace(project, user, ["mark"], wanted).tell(report, "mark", words.__getitem__)
    _record_wording(project, factors, wanted)
    if left:
        report.notes.append(f"A blank cell deletes nothing, so {count_of(left, 'earlier mark')} will stay in force.")


def _record_wording(project: Project, factors: dict[str, Factor], slots: Collection[uploaded.Slot]) -> None:
    """So that a later rewording shows. A mark that is uploaded again under the new wording stands for that."""
    asked = {str(factor.number): questions.asked(factor) for factor in factors.values()}
    marks = Answer.objects.filter(expert__project=project, kind="mark", questionnaire=None, replaced=False)
    changed = [
        Answer(pk=pk, question=asked[subject])
        for pk, expert, subject, question in marks.values_list("pk", "expert_id", "subject", "question")
        if (expert, None, subject) in slots and question != asked[subject]
    ]
    Answer.objects.bulk_update(changed, ["question"], batch_size=200)
