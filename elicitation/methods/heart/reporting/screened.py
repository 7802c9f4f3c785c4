"""What pages and files say of the tasks that are screened out."""

from elicitation.formatting import count_of, rounded
from elicitation.methods.heart.results import LeftOut, Results
from elicitation.runs.documents import Section, Sheet, Table

_WOULD_BE = "HEP if brought back"


def worst_first(results: Results) -> list[LeftOut]:
    return sorted(results.screened_out, key=lambda each: -(each.hep or 0))


def in_short(results: Results) -> str:
    """Empty if there are none."""
    if not (tasks := worst_first(results)):
        return ""
    text = f"The figures leave out {count_of(len(tasks), 'screened-out task')}."
    if hep := tasks[0].hep:
        is_highest = all(hep > task.highest.hep for task in results.tasks if task.highest)
        text += f" If brought back, task {tasks[0].code} would have a HEP of {rounded(hep)}"
        text += ", the highest of the study." if is_highest else "."
    return text


def sections(results: Results) -> list[Section]:
    """The report's task analysis has the reasons for them all."""
    rows = [[each.name, each.because, rounded(each.hep)] for each in worst_first(results) if each.hep]
    table = Table("Screened-out tasks that had been judged", ["Task", "Reason", _WOULD_BE], rows, text_columns=2)
    return [Section("Screened out", [table], level=2)] if rows else []


def sheets(results: Results) -> list[Sheet]:
    rows = [[each.code, each.title, each.because, each.hep] for each in results.screened_out]
    return [Sheet("Screened out", ["Task", "Title", "Reason", _WOULD_BE], rows, [_WOULD_BE])] if rows else []
