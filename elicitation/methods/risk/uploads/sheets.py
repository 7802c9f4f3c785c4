"""The failure table as a sheet, full or to fill in. Either can be uploaded."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from django.http import HttpResponse

from elicitation.methods.risk import catalogue, wording
from elicitation.methods.risk.inputs import Inputs
from elicitation.methods.risk.models import Options
from elicitation.projects import downloads, tree
from elicitation.projects.models import Project
from elicitation.runs.documents import InputReading, Sheet
from elicitation.tables import Choice, write_workbook

_HEADER = (
    *("task", "title", "number", "guideword", "description", "consequence", "severity", "severity_in_words"),
    *("recovery", "influences", "controls", "control_level", "actions", "screened_out_because"),
)
_OURS = ("number", "severity_in_words", "actions", "screened_out_because")  # nobody fills these in


def of_failures(reading: InputReading[Inputs]) -> Sheet:
    given, by_task, answering = reading.inputs, defaultdict(list), defaultdict(list)
    for failure in given.failures:
        by_task[failure.task].append(failure)
    for action in given.actions:
        for number in action.failures:
            answering[number].append(f"Action {action.number} ({action.status}): {action.description}")
    rows = [
        [
            task.code,
            task.title,
            f"F{each.number}",
            catalogue.code_with_words(each.guideword_list, each.guideword),
            each.description,
            each.consequence,
            each.severity,
            given.severities[each.severity - 1] if each.severity else "Not rated",
            each.recovery,
            each.influences,
            each.controls,
            wording.level(each.control_level),
            "\n".join(answering[each.number]),
            task.screened_out_because,
        ]
        for task in given.tasks
        for each in by_task[task.id]
    ]
    return Sheet("Failures", _HEADER, rows, text_columns=[name for name in _HEADER if name != "severity"])


def to_edit(reading: InputReading[Inputs]) -> Sheet:
    in_use = sorted({each.guideword_list for each in reading.inputs.failures})
    return replace(of_failures(reading), choices=_choices(_HEADER, in_use or catalogue.GUIDEWORDS))


def template(project: Project) -> HttpResponse:
    """A row for each task that is assessed."""
    options, header = Options.of(project), [name for name in _HEADER if name not in _OURS]
    rows = [[line.code, line.title] for line in tree.assessed_lines(project)]
    severities = Choice(header.index("severity"), list(options.scale.values()))
    choices = [*_choices(header, [options.guideword_list]), severities]
    sheet = Sheet("Failures", header, rows, text_columns=header, choices=choices)
    return downloads.attachment(write_workbook([sheet]), "failures-template.xlsx")


def _choices(header: Sequence[str], lists: Iterable[str]) -> list[Choice]:
    guidewords = [catalogue.code_with_words(name, code) for name in lists for code in catalogue.GUIDEWORDS[name]]
    levels = list(catalogue.LEVELS.values())
    return [Choice(header.index("guideword"), guidewords), Choice(header.index("control_level"), levels)]
