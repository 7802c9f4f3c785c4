"""Assessing a worksheet by itself, through the same analysis as a project's."""

from elicitation.methods.heart import analysis, catalogue
from elicitation.methods.heart.inputs import Model
from elicitation.methods.heart.results import Results
from elicitation.methods.heart.uploads import checks, reading
from elicitation.methods.heart.uploads.snapshot import snapshot_of
from elicitation.runs.calculating import SEED
from elicitation.tables import Source


def assess(source: Source, model: Model = "linear") -> tuple[Results, list[str], list[str]]:
    """The results, where the sheet's own figures differ from them, and the reader's notes."""
    sheet = reading.read(source, catalogue.STANDARD)
    warnings = checks.warnings(sheet, model)
    return analysis.calculate(snapshot_of(sheet, model), SEED), warnings, sheet.notes
