"""Words that pages and reports share."""

from collections.abc import Iterable
from typing import Protocol

from elicitation.formatting import fixed, natural, rounded
from elicitation.methods.factors.results import Results, RoundAgreement, VotedFactor

NORMAL_OPERATION = "The model holds for normal operation only, not for accidents or emergencies."
COMPETENCE = (
    "Competence measures closeness to the group, not skill: an expert who alone is right scores low. The average is 1."
)
AGAINST_ALL = "What stands against the weights, and so against every P"
MEASURES = {"shortlist": "Majority's share of shortlist votes", "mark": "Kendall's W of the marks"}
VERDICTS = {
    "satisfactory": "Agreement is satisfactory and significant",
    "not_significant": "Agreement is satisfactory, but could be chance",
    "unsatisfactory": "Agreement is unsatisfactory",
    "undefined": "Agreement cannot be measured",
}


class Named(Protocol):
    @property
    def number(self) -> int: ...

    @property
    def name(self) -> str: ...


def standing(study: Results) -> str:
    """What may be said of the weights."""
    return {True: "agreed", False: "not agreed", None: "agreement not measured"}[study.agreed]


def verdict(study: Results) -> str:
    found = study.concordance
    if found.w is None or found.p_value is None or found.permutation_p is None:
        return str(found.reason)
    text = (
        f"W = {found.w:.3f} is {'above' if found.satisfactory else 'not above'} 0.5, and p = "
        f"{p_value(found.p_value)} is "
        f"{'below' if found.significant else 'not below'} α = {study.alpha:g}."
    )
    if (found.permutation_p < study.alpha) != found.significant:
        text += (
            f" The permutation p, {p_value(found.permutation_p)}, falls on the other side of α, and is the "
            "better guide for a small panel."
        )
    return text if found.satisfactory else f"{text} The weights are not agreed."


def model(study: Results) -> str:
    return "P = " + " + ".join(f"{factor.weight:.4f} F{factor.number}" for factor in study.factors)


def factor(each: Named) -> str:
    return f"F{each.number} {each.name}"


def codes(factors: Iterable[Named]) -> str:
    return ", ".join(f"F{each.number}" for each in factors)


def reliability(p: float | None, places: int | None = None) -> str:
    """To two significant figures, or to some places. Only a P of 1 is shown as 1."""
    if p is None or places is None:
        return rounded(p)
    return f">0.{'9' * places}" if round(p, places) == 1 > round(p, 12) else fixed(p, places)


def round_name(point: RoundAgreement) -> str:
    return f"Round {point.round}" if point.round else "Upload"


def p_value(p: float) -> str:
    return f"{p:.3g}" if p >= 1e-4 else f"{p:.2E}"


def decision(each: VotedFactor) -> str:
    if each.decision != "panel":
        return f"The analyst's decision: {each.reason}"
    if not each.votes_for + each.votes_against:
        return "No votes"
    return (
        "A tie keeps it"
        if each.votes_for == each.votes_against
        else "The panel's votes" + (", split" if each.disputed else "")
    )


def names(found: Iterable[str]) -> str:
    return ", ".join(sorted(found, key=natural))
