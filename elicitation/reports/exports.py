"""The files that a project gives, by name."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse

from elicitation.projects import downloads
from elicitation.projects.models import Member
from elicitation.reports import archive, contents, editions, word
from elicitation.reports.editions import Edition
from elicitation.reports.models import Revision
from elicitation.runs import drawing, registry
from elicitation.tables import Sheet, write_csv, write_workbook


def download(member: Member, name: str, revision: Revision | None = None) -> HttpResponse:
    prefixes = (revision.context["name"], revision.name) if revision else (member.project.name,)
    return downloads.attachment(_content(member, name, revision), name, *prefixes)


def tables_for(member: Member, with_results: bool) -> list[tuple[registry.TableExport[Any], tuple[str, ...]]]:
    """Each with the names of its files."""
    return [
        (table, tuple(f"{table.name}.{ending}" for ending in endings))
        for each in registry.analyses_for(member)
        for tables, endings in ((each.tables if with_results else (), ["csv"]), (each.input_tables, ["csv", "xlsx"]))
        for table in tables
    ]


def figures_of(edition: Edition) -> dict[str, drawing.Draw]:
    figures: dict[str, drawing.Draw] = {}
    for method, reading in edition.readings.items():
        analysis = registry.ANALYSES[method]
        figures |= {**analysis.figures(reading.results), **analysis.more_figures(reading.results)}
    return figures


def _content(member: Member, name: str, revision: Revision | None) -> bytes:
    def edition() -> Edition:
        return editions.of_revision(member, revision) if revision else editions.current(member)

    stem, _, ending = name.rpartition(".")
    whole: dict[str, Callable[[Edition], bytes]] = {"report.docx": _report, "results.xlsx": _workbook}
    if name in whole:
        return whole[name](edition())
    if name in ("archive.json", "archive.json.gz") and revision is None:
        if not member.can_edit:
            raise PermissionDenied("The archive holds the experts' details, so only analysts can fetch it.")
        return archive.write_packed(member.project) if ending == "gz" else archive.write(member.project)
    if ending in ("svg", "png") and (draw := figures_of(edition()).get(stem)):
        return drawing.render(draw, ending)
    for analysis in registry.visible_to(member, registry.ANALYSES).values():
        tables: list[registry.TableExport[Any]] = [*analysis.tables, *analysis.input_tables]
        for table in tables:
            of_inputs = table in analysis.input_tables
            if table.name == stem and ending in (("csv", "xlsx") if of_inputs else ("csv",)):
                is_live = of_inputs and not revision
                reading = editions.of_inputs(member, analysis) if is_live else edition().readings.get(analysis.method)
                if reading:
                    sheet = table.sheet(reading)
                    return write_csv(sheet.header, sheet.rows) if ending == "csv" else write_workbook([sheet])
    raise Http404(
        "There is no such export. Ask for report.docx, results.xlsx, results.csv, worksheet.csv or archive.json."
    )


def _report(edition: Edition) -> bytes:
    return word.write(
        edition.context["name"], contents.subtitle(edition), contents.sections(edition), figures_of(edition)
    )


def _workbook(edition: Edition) -> bytes:
    about = Sheet("About", ["Item", "Value"], contents.provenance(edition))
    parts = (registry.ANALYSES[method].workbook(reading) for method, reading in edition.readings.items())
    return write_workbook([about, *(sheet for sheets in parts for sheet in sheets)])
