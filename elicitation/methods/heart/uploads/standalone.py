"""Assessing a worksheet by itself, through the same analysis as a project's."""

from elicitation.methods.heart import analysis
from elicitation.methods.heart import catalogue
from elicitation.methods.heart.uploads import checks, reading
from elicitation.methods.heart.uploads.snapshot import snapshot_of
from elicitation.runs.calculating import SEED
from elicitation.tables import Source
from elicitation.typed import Json


def assess(source: Source, model: str = "linear") -> tuple[Json, list[str], list[str]]:
    """The results, where the sheet's own figures differ from them, and the reader's notes."""
    sheet = reading.read(source, catalogue.STANDARD)
    warnings = checks.warnings(sheet, model)
    return analysis.calculate(snapshot_of(sheet, model), SEED), warnings, sheet.notes
