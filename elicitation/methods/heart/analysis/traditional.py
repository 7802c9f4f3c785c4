"""Traditional HEART for one task: APOAs given directly."""

import math

from calculations import panel
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.results.heps import ExpertApoas, Source, Traditional


def assess(choices: Choices) -> Traditional | None:
    entry, epcs = choices.task.entry, choices.epcs or []
    wanted = set(epcs)
    answers = {expert: own for expert, own in choices.task.apoas.items() if not wanted.isdisjoint(own)}
    means = panel._mean_apoas(answers.values(), epcs)
    own = {epc: apoa for epc, apoa in entry.apoa.items() if epc in epcs}

    def hep_of(apoas: dict[int, float]) -> float | None:
        return (
            min(choices.uncapped_hep(apoas), 1.0) if choices.is_settled and apoas and apoas.keys() >= wanted else None
        )

    apoas = None
    source: Source
    if entry.recorded_hep is not None:
        hep, uncapped_hep, capped, effects, source = entry.recorded_hep, entry.recorded_hep, False, None, "recorded"
    elif not choices.is_settled or choices.unweighed:
        return None
    else:
        apoas = means | own
        hep, uncapped_hep, capped, effects = choices.assess(apoas)
        source = "nominal" if not epcs else "analyst" if len(own) == len(epcs) else "mixed" if own else "panel"
    return Traditional(
        hep=hep,
        uncapped_hep=uncapped_hep,
        capped=capped,
        effects=effects,
        source=source,
        apoas=apoas,
        apoa_sum=None if apoas is None else math.fsum(apoas.values()),
        analyst_apoas={} if apoas is None else own,
        experts=[
            ExpertApoas(expert, {epc: given[epc] for epc in epcs if epc in given}, hep_of(given))
            for expert, given in answers.items()
        ],
        panel_apoas=means,
        panel_hep=hep_of(means),
        overridden=bool(answers) and bool(own or entry.recorded_hep),
    )
