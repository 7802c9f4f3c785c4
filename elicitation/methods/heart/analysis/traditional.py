"""Traditional HEART for one task: APOAs given directly."""

import math

from calculations import panel
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.typed import Json


def assess(choices: Choices) -> Json | None:
    entry, epcs = choices.task.entry, choices.epcs or []
    answers = {expert: own for expert, own in choices.task.apoas.items() if own.keys() & set(epcs)}
    means = {epc: mean for epc, mean in panel.mean_apoas(list(answers.values()), epcs).items() if mean is not None}
    own = {epc: apoa for epc, apoa in entry.apoa.items() if epc in epcs}

    def hep_of(apoas: dict[int, float]) -> float | None:
        return choices.assess(apoas)["hep"] if choices.is_settled and apoas and apoas.keys() >= set(epcs) else None

    of_panel = {
        "experts": [
            {"id": expert, "apoas": {epc: apoas[epc] for epc in epcs if epc in apoas}, "hep": hep_of(apoas)}
            for expert, apoas in answers.items()
        ],
        "panel_apoas": means,
        "panel_hep": hep_of(means),
        "overridden": bool(answers) and bool(own or entry.recorded_hep),
    }
    if entry.recorded_hep is not None:
        figures = {
            "hep": entry.recorded_hep,
            "uncapped_hep": entry.recorded_hep,
            "capped": False,
            "effects": None,
        }
        return figures | {"source": "recorded", "apoas": None, "apoa_sum": None, "analyst_apoas": {}} | of_panel
    if not choices.is_settled or choices.unweighed:
        return None
    apoas = means | own
    source = "nominal" if not epcs else "analyst" if len(own) == len(epcs) else "mixed" if own else "panel"
    given = {"source": source, "apoas": apoas, "apoa_sum": math.fsum(apoas.values()), "analyst_apoas": own}
    return choices.assess(apoas) | given | of_panel
