"""Agreement and weights from the marks in force."""

from collections.abc import Sequence
from statistics import fmean

from calculations import concordance, factor_weights
from elicitation.methods.factors.analysis import assessments, shortlist
from elicitation.methods.factors.analysis.study import InForce, Study, table, who_answered
from elicitation.methods.factors.inputs import Factor
from elicitation.methods.factors.results import Concordance, Expert, Iteration, Results, Verdict, WeighedFactor
from elicitation.typed import replace, taken_from


def w_of(study: Study, factors: Sequence[Factor], answers: InForce) -> tuple[float | None, int]:
    """W, and how many experts it rests on."""
    experts = who_answered(answers, factors, study.experts)
    if not experts:
        return None, 0
    found = concordance.kendall_w(table(answers, factors, experts), permutations=0)
    return found.w, len(experts) - len(found.left_out)


def analyse(study: Study, seed: int | None) -> Results:
    """The figures alone. With no seed, the slow permutation test is left out."""
    inputs, voted, answers = study.inputs, shortlist.decide(study), study.in_force("mark")
    factors = [each for each in voted if each.shortlisted]
    experts = who_answered(answers, factors, study.experts)
    marks = table(answers, factors, experts)
    # With no expert there is no table to give the calculations, but one blank column has the same outcome.
    given = marks if experts else [[None]] * max(len(factors), 1)
    test = {"permutations": 0} if seed is None else {"seed": seed}
    agreement = concordance.kendall_w(given, alpha=inputs.alpha, **test)
    weighed = factor_weights.from_marks(given, tolerance=inputs.tolerance_times_n / len(given))
    factors_apart = _furthest(agreement, agreement.item_divergence)
    experts_apart = _furthest(agreement, agreement.expert_divergence)
    weighed_factors = [
        WeighedFactor(
            number=factor.number,
            name=factor.name,
            weight=_at(weighed.weights, i),
            marks=marks[i],
            ranks=list(agreement.ranks[i]) if experts else [],
            rank_sum=agreement.rank_sums[i] or None,
            coefficients=list(weighed.iterations[-1].coefficients[i]) if weighed.iterations else None,
            divergence=_at(agreement.item_divergence, i),
            disputed=i in factors_apart,
        )
        for i, factor in enumerate(factors)
    ]
    left_out = [experts[j] for j in agreement.left_out if experts]
    return Results(
        verdict=_verdict(agreement),
        agreed=agreement.satisfactory,
        reason=_why_no_weights(factors, marks) if weighed.weights is None else None,
        alpha=inputs.alpha,
        tolerance=weighed.tolerance if factors else None,
        converged=weighed.converged,
        concordance=replace(taken_from(Concordance, agreement), left_out=left_out),
        weights=None if weighed.weights is None else list(weighed.weights),
        competence=None if weighed.competence is None else list(weighed.competence),
        iterations=taken_from(list[Iteration], weighed.iterations),
        factors=weighed_factors,
        experts=[
            Expert(
                id=expert,
                marked=sum(row[j] is not None for row in marks),
                competence=_at(weighed.competence, j),
                divergence=_at(agreement.expert_divergence, j),
                diverges=j in experts_apart,
            )
            for j, expert in enumerate(experts)
        ],
        assessments=assessments.compare(inputs.assessments, weighed_factors),
        shortlist=voted,
        agreement_by_round=[],
        excluded=[],
        comments=[],
    )


def _verdict(agreement: concordance.Concordance) -> Verdict:
    if agreement.w is None:
        return "undefined"
    if not agreement.satisfactory:
        return "unsatisfactory"
    return "satisfactory" if agreement.significant else "not_significant"


def _furthest(agreement: concordance.Concordance, divergences: Sequence[float | None]) -> set[int]:
    """Where agreement is unsatisfactory, the positions of those that diverge by the average or more."""
    if agreement.satisfactory is not False:
        return set()
    known = {at: each for at, each in enumerate(divergences) if each is not None}
    average = fmean(known.values())
    return {at for at, each in known.items() if each >= average - 1e-9}


def _why_no_weights(factors: Sequence[Factor], marks: list[list[int | None]]) -> str:
    if not factors:
        return "No factor is on the shortlist."
    unmarked = [f"“{factor.name}”" for factor, row in zip(factors, marks, strict=True) if not any(row)]
    if len(unmarked) == len(factors):
        return "No expert has given a mark yet."
    return f"Every factor on the shortlist needs a mark, and nobody has marked {', '.join(unmarked)}."


def _at(values: Sequence[float | None] | None, at: int) -> float | None:
    return values[at] if values else None
