"""Issuing a run as a revision, and comparing two."""

from difflib import SequenceMatcher

from django.core.exceptions import ValidationError

from elicitation.projects import changes, transactions
from elicitation.projects.models import Member, Project
from elicitation.projects.registry import NewIds
from elicitation.reports import editions
from elicitation.reports.editions import Edition
from elicitation.reports.models import Revision
from elicitation.runs import registry
from elicitation.runs.documents import Paragraph, Section, Table
from elicitation.runs.models import Run


def issue(member: Member, name: str, note: str = "", run: int | None = None) -> Revision:
    """`run` is the id of the run that the analyst was looking at."""
    project = member.project
    with transactions.reading():
        edition, count = editions.current(member), changes.count_so_far(project)
    with changes.locked(project):
        if run not in (None, edition.run.pk):
            raise changes.Outdated("The results have changed since you looked at them. Check them, then issue again.")
        if changes.count_so_far(project) != count + 1:
            raise changes.Outdated("The project changed at that very moment. Check the results, then issue again.")
        if project.revisions.filter(name__iexact=name).exists():
            raise ValidationError({"name": f"There is already a revision called “{name}”, and it cannot be replaced."})
        Run.objects.filter(pk=edition.run.pk).update(kept=True)
        revision = project.revisions.create(
            run=edition.run, name=name, note=note, issued_by=member.user.username, context=edition.context
        )
        changes.log(project, member.user, "issued the revision", revision, after={"run": edition.run.number})
    return revision


def differences(earlier: Edition, later: Edition) -> list[Section]:
    before, after = earlier.readings, later.readings
    found = [
        section
        for method in after
        if method in before
        for section in registry.ANALYSES[method].differences(before[method], after[method])
    ]
    general = Section("In general")
    for method in sorted(before.keys() ^ after.keys()):
        general.say(f"Only the {'later' if method in after else 'earlier'} one has results of the method “{method}”.")
    if earlier.run.program_version != later.run.program_version:
        general.say(f"The program's version went from {earlier.run.program_version} to {later.run.program_version}.")
    return [section for section in (general, _rewritten(earlier, later)) if section.blocks] + found


def _rewritten(earlier: Edition, later: Edition) -> Section:
    """Paragraph by paragraph, as a text can fill pages."""
    rows = []
    for name in Project.TEXTS:
        before, after = (Paragraph(each.text(name)).lines for each in (earlier, later))
        for change, start, end, new_start, new_end in SequenceMatcher(None, before, after).get_opcodes():
            if change != "equal":
                sides = before[start:end], after[new_start:new_end]
                rows.append([name.capitalize(), *("\n".join(lines) or "–" for lines in sides)])
    table = Table("The paragraphs that differ", ["Text", "Before", "After"], rows, text_columns=3)
    return Section("The analyst's own words", [table] if rows else [])


def relink(revision: Revision, new_ids: NewIds) -> None:
    for task in revision.context["tree"]:
        task["id_today"] = new_ids["projects.task"][task["id_today"]]
