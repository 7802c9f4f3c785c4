"""A task's HEP by each method, with its working. The mappings are by EPC number, unless they say otherwise."""

from typing import Annotated, Literal

from msgspec import UNSET, UnsetType

from elicitation.methods.heart.inputs import Model
from elicitation.methods.heart.inputs.answers import Compared
from elicitation.methods.heart.wording import Method
from elicitation.typed import Typed, about

Span = Annotated[tuple[float, float], about("The least and the greatest.")]
Source = Literal["recorded", "nominal", "single", "analyst", "mixed", "panel"]


class Interval(Typed):
    p05: float
    p50: float
    p95: float
    top_chance: Annotated[float, about("The chance of being among the five highest.")]
    experts: Annotated[int, about("How many were resampled.")]
    mean: Annotated[float | None, about("Of the draws. Null in a run of version 0.1.")] = None


class Swing(Typed):
    """How far any one expert's answer to one question can move the HEP: by a step, and over its whole scale."""

    epc: int
    over: Annotated[int | None, about("The condition that it was compared with; null for an APOA.")]
    step: Span
    sweep: Span


class WidestSwing(Swing):
    expert: Annotated[int | None, about("Null for the analyst.")]
    value: Annotated[float, about("What they answered.")]


class Sensitivity(Typed):
    step: Span
    sweep: Span
    widest: Annotated[WidestSwing | None, about("The one answer in which a step matters most.")]
    bars: Annotated[list[Swing], about("The widest first.")]


class _Standing(Typed, kw_only=True):
    """What follows a method's own fields. Those with defaults are filled in once the HEP is known."""

    panel_hep: Annotated[float | None, about("From the experts' numbers alone.")]
    overridden: bool
    expert_range: Annotated[tuple[float, float] | None, about("The least and the greatest of their own HEPs.")] = None
    sensitivity: Sensitivity | None = None
    leave_one_out: Annotated[dict[int, float | None] | None, about("By expert id, the HEP without their numbers.")] = (
        None
    )
    interval: Interval | None = None
    top_chance: Annotated[float | None, about("As in `interval`, but also where there is none.")] = None
    rank: Annotated[int | None, about("Among this method's HEPs; 1 is the highest.")] = None


class _Hep(_Standing):
    hep: float
    uncapped_hep: float
    capped: bool
    effects: Annotated[dict[int, float] | None, about("By EPC number. Null for a recorded HEP.")]
    source: Annotated[
        Source, about("Whose numbers it rests on. `nominal`: it has no condition. `single`: one, with the weight 1.")
    ]


class ExpertApoas(Typed):
    id: int
    apoas: dict[int, float]
    hep: Annotated[float | None, about("Null if they left a condition out.")]


class Traditional(_Hep):
    apoas: Annotated[dict[int, float] | None, about("Those in force, by EPC number. Null for a recorded HEP.")]
    apoa_sum: float | None
    analyst_apoas: dict[int, float]
    experts: list[ExpertApoas]
    panel_apoas: dict[int, float]

    @property
    def numbers(self) -> dict[int, float]:
        """What serves as the APOAs."""
        return self.apoas or {}

    @property
    def by_expert(self) -> dict[int, ExpertApoas]:
        return {each.id: each for each in self.experts}


class Weighing(Compared, kw_only=True):
    """One person's comparisons, and what follows from them."""

    xi: float
    input_cr: float
    threshold: float
    threshold_published: bool
    output_cr: Annotated[float | None, about("ξ over the consistency index.")]
    consistent: bool
    to_reconsider: Annotated[list[int], about("EPC numbers, as are the next two.")]
    above_best_to_worst: list[int]
    reversed_pairs: list[tuple[int, int]]
    id: Annotated[int | None, about("The expert's; null for the analyst.")]
    weights: dict[int, float]
    lower: Annotated[dict[int, float], about("Ratio model only, as is `upper`.")] = {}
    upper: dict[int, float] = {}
    hep: Annotated[float | None, about("By these weights alone.")]
    uncapped_hep: Annotated[float | None, about("Absent in a run of version 0.1.")] | UnsetType = UNSET


class BestWorst(_Hep):
    model: Model
    weights: Annotated[dict[int, float], about("Those in force, by EPC number.")]
    weight_intervals: Annotated[dict[int, tuple[float, float]] | None, about("Ratio model only.")]
    xi: Annotated[float, about("Of a panel, the largest, as are the two ratios.")]
    input_cr: float
    output_cr: float | None
    consistent: bool
    analyst: Weighing | None
    experts: list[Weighing]
    panel_weights: dict[int, float] | None

    @property
    def numbers(self) -> dict[int, float]:
        """What serves as the APOAs."""
        return self.weights

    @property
    def by_expert(self) -> dict[int, Weighing]:
        return {each.id: each for each in self.experts if each.id is not None}

    @property
    def in_force(self) -> list[Weighing]:
        return [self.analyst] if self.analyst else self.experts


Hep = Traditional | BestWorst


def by_method(heart: Traditional | None, heart_bwm: BestWorst | None) -> dict[Method, Hep]:
    """Those that there are."""
    both: dict[Method, Hep | None] = {"heart": heart, "heart_bwm": heart_bwm}
    return {method: each for method, each in both.items() if each}
