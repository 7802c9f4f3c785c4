"""CREAM's closed sets, and the ranges of the analyst's numbers."""

from collections.abc import Mapping
from typing import Literal

from calculations import cream
from elicitation.formatting import figure
from elicitation.typed import Json, load

Cpc = Literal[
    "organisation",
    "working conditions",
    "interface",
    "procedures",
    "simultaneous goals",
    "available time",
    "time of day",
    "training",
    "crew collaboration",
]
Mode = Literal["strategic", "tactical", "opportunistic", "scrambled"]
Effect = Literal["improved", "neutral", "reduced"]
Function = Literal["observation", "interpretation", "planning", "execution"]

CPCS = load(list[Cpc], list(cream.CPCS))
SIGNS: dict[Effect, int] = {"improved": 1, "neutral": 0, "reduced": -1}
EFFECTS = {sign: effect for effect, sign in SIGNS.items()}

# Under these, no η can push a probability below the smallest that a float holds.
RANGES = {
    "min_support": (0.001, 1),
    "min_confidence": (0, 1),
    "min_lift": (0, 1000),
    "max_set_size": (1, 9),
    "k": (0.001, 1),
    "cfp_min": (1e-9, 1),
    "cfp_max": (1e-9, 1),
    "weight": (0, 10),
    "basic_probability": (1e-9, 1),
}


def out_of_range(values: Json) -> dict[str, str]:
    return {
        name: f"Give a number from {figure(low)} to {figure(high)}."
        for name, (low, high) in RANGES.items()
        if values.get(name) is not None and not low <= values[name] <= high
    }


def effects_of(signs: Mapping[str, int]) -> dict[str, Effect]:
    return {cpc: EFFECTS[sign] for cpc, sign in signs.items()}


def can_improve(cpc: str | None) -> bool:
    return cpc is None or 1 in cream.CPCS[cpc].values()
