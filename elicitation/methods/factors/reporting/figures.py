"""The charts of a run."""

from functools import partial

from elicitation.methods.factors import wording
from elicitation.methods.factors.results import Results
from elicitation.runs import drawing


def of_results(results: Results) -> dict[str, drawing.Draw]:
    """Agreement by round, for each stage that has two rounds to compare."""
    figures: dict[str, drawing.Draw] = {}
    for stage, measure in wording.MEASURES.items():
        points = [each for each in results.agreement_by_round if each.stage == stage and each.agreement is not None]
        if len(points) > 1:
            line = [(at, point.agreement or 0) for at, point in enumerate(points, 1)]
            figures[name_of(stage)] = partial(
                drawing.agreement_by_round, {measure: line}, ticks=list(map(wording.round_name, points))
            )
    return figures


def name_of(stage: str) -> str:
    return f"factors-{stage}-agreement"
