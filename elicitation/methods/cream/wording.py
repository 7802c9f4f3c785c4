"""The words and sentences that the analyst's pages and the report share."""

from typing import Protocol

from calculations import cream
from elicitation.formatting import count_of, figure, percent, rounded
from elicitation.methods.cream.catalogue import Effect
from elicitation.methods.cream.inputs import Rating
from elicitation.methods.cream.results import Disagreement, Improvement, Position, Rated, Results

MODES = {
    "strategic": "People have time to look ahead and plan.",
    "tactical": "People follow known procedures, with limited planning.",
    "opportunistic": "People react to whatever stands out, with little planning.",
    "scrambled": "People have lost the thread, and act almost at random.",
}
EFFECTS: dict[Effect, str] = {"improved": "Improved", "neutral": "Not significant", "reduced": "Reduced"}
INTERVAL = (
    "Basic CREAM's interval is the one fixed for the control mode: it leaves out doubt about the ratings, and the "
    "method's own error. In Kirwan's validation of HEART, THERP and JHEDI, 72% of estimates were within a factor of 10 "
    "of the true value, and 38% within a factor of 3. We know of no such figures for CREAM."
)
LAPSED = "An earlier dismissal has lapsed, as the disagreement has grown."


class _Named(Protocol):
    @property
    def number(self) -> int: ...

    @property
    def name(self) -> str: ...


def position(each: _Named) -> str:
    return f"P{each.number} {each.name}"


def step(each: _Named) -> str:
    """In full, as S1 is a scenario, of which a step can be a leaf."""
    return f"Step {each.number}: {each.name}"


def factor(each: _Named) -> str:
    return f"F{each.number} {each.name}"


def interval(ends: tuple[float, float]) -> str:
    return f"{figure(ends[0])} to {figure(ends[1])}"


def rating(cpc: str, given: Rating | None) -> str:
    """A level, a score, or probabilities by level."""
    if given is None:
        return "–"
    if not isinstance(given, dict):
        return given if isinstance(given, str) else figure(given, 10)
    shares = {level: given[level] for level in cream.CPCS[cpc] if given.get(level)}
    return ", ".join(level if share == 1 else f"{level} {figure(share)}" for level, share in shares.items())


def lacking(each: Position) -> str:
    if len(each.missing) == len(cream.CPCS):
        return "Not rated yet."
    return f"Still to rate: {', '.join(each.missing)}."


def size(number: float) -> str:
    """Of a figure before its cap, which can be far above 1."""
    return rounded(number) if number < 1e4 else f"{number:.1E}"


def effect_on(name: str, before: float, after: float) -> str:
    """What a choice does to a figure, as the end of a sentence."""
    times = max(before, after) / min(before, after)
    if times < 1.005:
        return f"leaves the {name} at {rounded(after)}"
    amount = f"a factor of {size(times)}" if times >= 2 else percent(abs(after / before - 1))
    verb = "lowers" if after < before else "raises"
    return f"{verb} the {name} by {amount}, from {rounded(before)} to {rounded(after)}"


def dispute(found: Disagreement) -> str:
    low, high = rounded(found.lowest), rounded(found.highest)
    ends = f"are all {low}" if low == high else f"run from {low} to {high}"
    if found.matters:
        return f"The experts' own HEPs {ends}."
    cause = (
        f"One expert finds a help where another finds a hindrance: {', '.join(found.opposed)}."
        if found.opposed
        else "The experts' ratings differ widely."
    )
    return f"{cause} Their own HEPs {ends}."


def cautious_view(each: Rated) -> str:
    found = each.disagreement
    if not found or not (view := found.cautious_view):
        return ""
    worse = ", ".join(cpc for cpc in cream.CPCS if cpc in view.ratings)
    return (
        f"Rated worse by {view.experts} of {found.experts}: {worse}. "
        f"Taking that view {effect_on('HEP', each.hep, view.hep)}."
    )


def unranked(study: Results) -> list[str]:
    """What a ranking of the positions does not show."""
    found = []
    if unrated := sum(not each.hep for each in study.positions):
        positions = count_of(unrated, "position")
        found.append(f"The ranking leaves out {positions} with no result, which could be more error-prone.")
    if names := "; ".join(map(position, study.left_out)):
        found.append(f"Not assessed, as the task is deleted or has subtasks: {names}.")
    if study.screened_out:
        found.append(
            f"The ranking leaves out {count_of(len(study.screened_out), 'position')} whose task is screened out."
        )
    return found


def best_improvement(each: Rated) -> Improvement | None:
    best = each.improvements[0]
    return best if best.share > 0 else None


def what_helps(each: Rated) -> str:
    if not (best := best_improvement(each)):
        furthest = min(each.improvements, key=lambda other: other.hep_at_best)
        return "No one condition, improved by a level, lowers the HEP." + (
            f" With {furthest.cpc} at its best level, it would be {rounded(furthest.hep_at_best)}."
            if furthest.hep_at_best < each.hep
            else ""
        )
    equals = [other.cpc for other in each.improvements if abs(other.share - best.share) < 1e-9]
    return (
        f"Improving {' or '.join(equals)} by one level helps most: the HEP falls by {percent(best.share)}, "
        f"to {rounded(best.hep)}."
    )


def likely_causes(each: Rated, mode: str) -> str:
    diagnosis = each.diagnoses[mode]
    if diagnosis.reason:
        return diagnosis.reason
    likely = [cause for cause in diagnosis.causes if cause.posterior_reduced >= 0.5]
    causes = ", ".join(f"{cause.cpc} ({percent(cause.posterior_reduced)})" for cause in likely)
    start = f"In the {mode} mode, which has a probability of {percent(diagnosis.probability)},"
    if not likely:
        return f"{start} no one condition is likely to be reducing reliability."
    return f"{start} the conditions likely to be reducing reliability are: {causes}."
