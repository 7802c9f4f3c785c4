"""What the analyst has put in place of the panel's answers or of HEART's own values."""

import math
from collections.abc import Iterator

from elicitation.formatting import figure, rounded
from elicitation.methods.heart import wording
from elicitation.methods.heart.analysis import disputes
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.analysis.points import Assessed
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.catalogue import STANDARD
from elicitation.methods.heart.results.task import TaskFlag

MUCH_HIGHER = 1.25  # a smaller factor is lost in HEART's own error
_FAR_BELOW = 1.5  # beyond what the sources themselves differ by


def flags_of(study: Study, assessed: Assessed) -> Iterator[TaskFlag]:
    choices = assessed.choices
    entry, by_panel = choices.task.entry, choices.panel_anchors
    overridden = {
        "the task type": entry.gtt and choices.panel_type and entry.gtt != choices.panel_type.gtt,
        "the conditions": choices.panel_conditions and choices.epcs != list(choices.panel_conditions.chosen),
        "best and worst": by_panel and by_panel.best and choices.fixed_anchors != (by_panel.best, by_panel.worst),
        "the APOAs": assessed.heart and assessed.heart.overridden,
        "the comparisons": assessed.heart_bwm and assessed.heart_bwm.overridden,
    }
    if parts := [part for part, is_overridden in overridden.items() if is_overridden]:
        unexplained = "" if entry.reason or entry.notes else " No reason is given."
        text = f"The analyst overrode {' and '.join(parts)}.{unexplained}{_effect(study, assessed)}"
        yield TaskFlag("override", text, experts=[])
    halves = choices.panel_conditions.undecided if choices.panel_conditions and entry.epcs is not None else ()
    if dropped := [
        epc for epc in halves if epc not in (entry.epcs or ()) and study.multiplier(choices.task, epc) >= _FAR_BELOW
    ]:
        yield TaskFlag(
            "dismissed",
            f"The analyst left out {wording.listed_epcs(dropped)}, which half of the experts chose.",
            experts=[],
        )
    if lower := _lower_values(study, choices):
        yield TaskFlag("override", f"It uses lower values than HEART's own: {'; '.join(lower)}.", experts=[])
    if entry.recorded_hep and choices.nominal and choices.nominal >= _FAR_BELOW * entry.recorded_hep:
        text = (
            f"The recorded HEP is below {figure(choices.nominal)}, the least that HEART gives for type {choices.gtt}."
        )
        yield TaskFlag("unreliable", text, experts=[])


def panel_over_analyst(study: Study, assessed: Assessed) -> float:
    """About how many times higher the HEP would be with no override."""
    choices, heps = assessed.choices, assessed.heps.values()
    factor = max((each.panel_hep / each.hep for each in heps if each.overridden and each.panel_hep), default=1.0)
    if choices.gtt and choices.epcs is not None:
        factor *= disputes.panels_view(study, choices) / disputes.view(study, choices.task, choices.gtt, choices.epcs)
    return factor


def _effect(study: Study, assessed: Assessed) -> str:
    if (factor := panel_over_analyst(study, assessed)) >= MUCH_HIGHER:
        return f" The panel's own HEP would be about {rounded(factor)} times higher."
    return " That is the more cautious view." * (factor <= 1 / MUCH_HIGHER)


def _lower_values(study: Study, choices: Choices) -> list[str]:
    """Those of the project or the task, where together they give much less than HEART's own."""
    lower, standard = {}, STANDARD.types.get(choices.gtt or "")
    if standard and choices.nominal:
        own = study.catalogue.types[standard.code]
        p95 = own.p95 * choices.nominal / own.nominal
        if choices.nominal < standard.nominal:
            text = f"type {own.code} at {figure(choices.nominal)}, not {figure(standard.nominal)}"
            lower[text] = max(standard.nominal / choices.nominal, standard.p95 / p95)
        elif p95 < standard.p95:
            lower[f"type {own.code}'s 95th percentile at {figure(p95)}, not {figure(standard.p95)}"] = (
                standard.p95 / p95
            )
    for epc, used in choices.multipliers.items():
        if epc in STANDARD.conditions and used < (usual := choices.task.entry.listed_multiplier(STANDARD, epc)):
            lower[f"EPC {epc} at ×{figure(used)}, not ×{figure(usual)}"] = usual / used
    return list(lower) if math.prod(lower.values()) >= _FAR_BELOW else []
