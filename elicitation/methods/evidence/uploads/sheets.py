"""The counts as a table, full or to fill in. Either can be uploaded."""

from django.http import HttpResponse

from elicitation.methods.evidence.edits.counts import FIELDS
from elicitation.methods.evidence.models import Count
from elicitation.projects import downloads, tree
from elicitation.projects.models import Project
from elicitation.tables import Choice, Sheet, write_csv, write_workbook

_HEADER = ("task", "title", "errors", "demands", "period", "source", "what counted as an error")


def download(project: Project) -> HttpResponse:
    lines = {line.id: (place, line) for place, line in enumerate(tree.lines(project))}
    stored = Count.of(project).filter(task__in=list(lines)).values_list("task", *FIELDS)
    rows = [
        [lines[task][1].code, lines[task][1].title, *values]
        for task, *values in sorted(stored, key=lambda row: lines[row[0]][0])
    ]
    return downloads.attachment(write_csv(_HEADER, rows), "counts.csv", project.name)


def template(project: Project) -> HttpResponse:
    """A row for each task that is assessed."""
    rows = [[line.code, line.title] for line in tree.assessed_lines(project)]
    texts = [name for name in _HEADER if name not in ("errors", "demands")]
    sheet = Sheet(
        "Counts", _HEADER, rows, text_columns=texts, choices=[Choice(_HEADER.index("source"), Count.Source.values)]
    )
    return downloads.attachment(write_workbook([sheet]), "counts-template.xlsx")
