"""Applying a table of marks to a project: all of it or none."""

from collections.abc import Collection
from difflib import get_close_matches

from elicitation.formatting import count_of
from elicitation.methods.factors import inputs, questions
from elicitation.methods.factors.analysis import shortlist
from elicitation.methods.factors.analysis.study import Study
from elicitation.methods.factors.models import Factor
from elicitation.methods.factors.uploads import table
from elicitation.projects import bulk, listed
from elicitation.projects.uploads import Kind, Plan
from elicitation.questionnaires import counted, uploaded
from elicitation.questionnaires.models import Answer, Expert
from elicitation.typed import Json, replace, taken_from


def _fill(plan: Plan) -> None:
    """A blank cell deletes nothing."""
    report, panel = plan.report, uploaded.Panel(plan)
    given = plan.read(table.read, [each.name for each in Factor.of(plan.project)], panel.names)
    report.notes += given.notes
    plan.switch_on("factors")
    before, factors = inputs.take(plan.project), _factors(plan, given)
    markers = _markers(plan, given, panel)
    _take_marks(plan, given, Study(before), factors, panel, markers)
    for name, factor in factors.items():
        marks = (f"{expert}: {mark}" for heading, expert in markers.items() if (mark := given.marks[name, heading]))
        report.understand(f"Factor “{factor}”", marks, Weight=("factors", ("weight", factor.number)))
    new = [taken_from(inputs.Factor, each) for each in factors.values() if each.pk < 0]
    kept = {factor.number for factor in shortlist.kept(Study(replace(before, factors=before.factors + new)))}
    report.notes += [
        f"“{factor}” is not on the shortlist, so its marks will not count."
        for factor in factors.values()
        if factor.number not in kept
    ]


UPLOAD = Kind("marks", _fill, "factors")
apply = UPLOAD.store


def _factors(plan: Plan, given: table.MarkTable) -> dict[str, Factor]:
    report, additions = plan.report, listed.Additions(Factor, plan)
    known = {listed.key(factor.name): factor for factor in additions.stored if not factor.removed}
    removed = {listed.key(factor.name) for factor in additions.stored if factor.removed}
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
        factors[name] = additions.add({"name": name, "description": description})
        new.append(name)
    report.add("Add", "factor", new)
    return factors


def _markers(plan: Plan, given: table.MarkTable, panel: uploaded.Panel) -> dict[str, Expert]:
    """By their column's heading."""
    new = [name for name in given.experts.values() if name not in panel]
    added = {name: panel.add({"name": listed.one_line(name)}) for name in new}
    plan.report.add("Add", "expert", new)
    markers = {heading: added.get(name) or panel[name] for heading, name in given.experts.items()}
    plan.report.notes += [
        f"{each} is excluded, so their marks will not count." for each in markers.values() if each.excluded_because
    ]
    return markers


def _take_marks(
    plan: Plan,
    given: table.MarkTable,
    study: Study,
    factors: dict[str, Factor],
    panel: uploaded.Panel,
    markers: dict[str, Expert],
) -> None:
    report, before = plan.report, {key: answer.value for key, answer in study.in_force("mark").items()}
    wanted, words, left = {}, {}, 0
    for (name, heading), mark in given.marks.items():
        if heading not in markers:
            continue
        factor, expert = factors[name], markers[heading]
        old = before.get((factor.number, expert.pk))
        if mark is None:
            left += old is not None
            continue
        slot: uploaded.Slot = (expert.pk, None, str(factor.number))
        wanted[slot] = {"mark": {"value": {"mark": mark}, "abstained": False, "comment": ""}}
        words[slot] = f"{expert} on “{factor}”: {mark}" + (f" in place of {old}" if old else "")
    asked = {str(factor.number): questions.asked(factor) for factor in factors.values()}
    history = counted.history(plan.project, kind="mark")
    outcome = uploaded.replace(plan, panel, ["mark"], wanted.items(), history, questions=asked)
    outcome.tell(report, "mark", words.__getitem__)
    _record_wording(plan, asked, wanted.keys() - outcome.changed)
    if left:
        report.notes.append(f"A blank cell deletes nothing, so {count_of(left, 'earlier mark')} will stay in force.")


def _record_wording(plan: Plan, asked: dict[str, Json], slots: Collection[uploaded.Slot]) -> None:
    """So that a later rewording shows. A mark that is uploaded again under the new wording stands for that."""
    marks = Answer.objects.filter(expert__project=plan.project, kind="mark", questionnaire=None, replaced=False)
    changed = [
        (bulk.as_json(asked[subject]), pk)
        for pk, expert, subject, question in marks.values_list("pk", "expert_id", "subject", "question")
        if (expert, None, subject) in slots and question != asked[subject]
    ]
    plan.then(bulk.update, Answer, ["question"], changed)
