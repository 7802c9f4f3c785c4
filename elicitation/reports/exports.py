"""The files that a project gives, by name."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse

from elicitation.projects import downloads, progress
from elicitation.projects.models import Member
from elicitation.reports import archive, brief, contents, editions, keeping, word
from elicitation.reports.diagram import exports as diagram
from elicitation.reports.diagram import files as diagram_files
from elicitation.reports.editions import Edition
from elicitation.reports.models import Revision
from elicitation.runs import drawing, registry
from elicitation.runs.status import Standing
from elicitation.tables import Sheet, write_csv, write_workbook

_NO_SUCH = (
    "There is no such export. Ask for brief.docx, report.docx, results.xlsx, results.csv, worksheet.csv, hta.svg or "
    "archive.json."
)


def download(member: Member, name: str, query: Mapping[str, str], revision: Revision | None = None) -> HttpResponse:
    prefixes = (revision.context["name"], revision.name) if revision else (member.project.name,)
    if name in diagram.NAMES:
        content = diagram.made(member, name, revision, query)
        return downloads.attachment(content, name, *prefixes, query.get("branch", ""))
    make, of_results = _maker_of(member, name, revision)
    keeping.hand_over(member, name, revision, of_results)
    return downloads.attachment(make(), name, *prefixes)


def tables_for(member: Member, with_results: bool) -> list[tuple[registry.TableExport[Any], tuple[str, ...]]]:
    """Each with the names of its files."""
    return [
        (table, _files_of(table, of_inputs))
        for each in registry.analyses_for(member)
        for tables, of_inputs in ((each.tables if with_results else (), False), (each.input_tables, True))
        for table in tables
    ]


def _files_of(table: registry.TableExport[Any], of_inputs: bool) -> tuple[str, ...]:
    return (f"{table.name}.csv", f"{table.name}.xlsx") if of_inputs else (f"{table.name}.csv",)


def figures_of(edition: Edition) -> dict[str, drawing.Draw]:
    return _figures({method: reading.results for method, reading in edition.readings.items()})


def figure_names(member: Member, standing: Standing) -> list[str]:
    results = {each.method: standing.results_for(each) for each in registry.analyses_for(member)}
    return list(_figures({method: own for method, own in results.items() if own is not None}))


def _figures(by_method: dict[str, Any]) -> dict[str, drawing.Draw]:
    figures: dict[str, drawing.Draw] = {}
    for method, results in by_method.items():
        analysis = registry.ANALYSES[method]
        figures |= {**analysis.figures(results), **analysis.more_figures(results)}
    return figures


def _maker_of(member: Member, name: str, revision: Revision | None) -> tuple[Callable[[], downloads.Content], bool]:
    """What makes the file, and whether it needs a run."""
    edition = partial(editions.of_revision, member, revision) if revision else partial(editions.current, member)
    whole: dict[str, Callable[[Edition], bytes]] = {
        "brief.docx": _brief,
        "report.docx": _report,
        "results.xlsx": _workbook,
    }
    archives = {"archive.json": archive.pieces, "archive.json.gz": archive.packed_pieces}
    if name in whole:
        return lambda: whole[name](edition()), True
    if name in archives and revision is None:
        if not member.can_edit:
            raise PermissionDenied("The archive holds the experts' details, so only analysts can fetch it.")
        return partial(archives[name], member.project), False
    if name.endswith((".svg", ".png")):
        return lambda: _figure(edition(), name), True
    for analysis in registry.visible_to(member, registry.ANALYSES).values():
        tables: list[registry.TableExport[Any]] = [*analysis.tables, *analysis.input_tables]
        if table := next((each for each in tables if name in _files_of(each, each in analysis.input_tables)), None):
            break
    else:
        raise Http404(_NO_SUCH)
    if table in analysis.input_tables and not revision:
        return lambda: _table(table, editions.of_inputs(member, analysis), name), False
    return lambda: _table(table, edition().readings.get(analysis.method), name), True


def _figure(edition: Edition, name: str) -> bytes:
    stem, _, ending = name.rpartition(".")
    if (draw := figures_of(edition).get(stem)) is None:
        raise Http404(_NO_SUCH)
    return drawing.render(draw, ending)


def _table(table: registry.TableExport[Any], reading: object, name: str) -> bytes:
    if reading is None:
        raise Http404(_NO_SUCH)
    sheet = table.sheet(reading)
    return write_csv(sheet.header, sheet.rows) if name.endswith(".csv") else write_workbook([sheet], progress.report)


def _report(edition: Edition) -> bytes:
    title, subtitle = edition.context["name"], contents.subtitle(edition)
    pictures, sheets = diagram_files.for_report(edition)
    sections = contents.sections(edition, pictures)
    return word.write(title, subtitle, contents.front(edition), sections, figures_of(edition) | sheets)


def _brief(edition: Edition) -> bytes:
    title, subtitle = edition.context["name"], brief.subtitle(edition)
    return word.write_brief(title, subtitle, brief.sections(edition), figures_of(edition))


def _workbook(edition: Edition) -> bytes:
    translated = [["Translation", edition.on_translations]] * bool(edition.on_translations)
    about = Sheet("About", ["Item", "Value"], contents.provenance(edition) + translated)
    parts = (registry.ANALYSES[method].workbook(reading) for method, reading in edition.readings.items())
    return write_workbook([about, *(sheet for sheets in parts for sheet in sheets)], progress.report)
