"""From a snapshot to the results of a CREAM study. Touches no database."""

from elicitation.methods.cream.analysis import context, panel, positions
from elicitation.typed import Json


def calculate(snapshot: Json, seed: int) -> Json:
    assessed = positions.assess_all(snapshot)
    return {
        "cream": {
            "positions": assessed,
            "agreement": panel.agreement(snapshot, assessed),
            "context": context.assess(snapshot, assessed),
            "left_out": snapshot.get("left_out", []),
        }
    }
