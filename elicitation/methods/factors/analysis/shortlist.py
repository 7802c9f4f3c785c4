"""Which factors go on to be marked."""

from statistics import fmean

from elicitation.methods.factors.analysis.study import InForce, Study, table
from elicitation.methods.factors.results import VotedFactor
from elicitation.typed import fields_of


def decide(study: Study, votes: InForce | None = None) -> list[VotedFactor]:
    """A factor stays unless most of its votes are against it. The analyst's decision overrides the votes."""
    rows = table(study.in_force("shortlist") if votes is None else votes, study.factors, study.experts)
    decided = []
    for factor, row in zip(study.factors, rows, strict=True):
        yes, no = row.count(True), row.count(False)
        decided.append(
            VotedFactor(
                **fields_of(factor),
                votes_for=yes,
                votes_against=no,
                shortlisted={"keep": True, "drop": False, "panel": yes >= no}[factor.decision],
                disputed=factor.decision == "panel" and 3 * min(yes, no) >= yes + no > 0,
            )
        )
    return decided


def kept(study: Study) -> list[VotedFactor]:
    return [factor for factor in decide(study) if factor.shortlisted]


def agreement(study: Study, votes: InForce) -> float | None:
    """The majority's share of the votes, on average over the factors that have two or more."""
    counts = [(factor.votes_for, factor.votes_against) for factor in decide(study, votes)]
    shares = [max(pair) / sum(pair) for pair in counts if sum(pair) > 1]
    return fmean(shares) if shares else None
