"""What stands against the weights, and against one assessment's P."""

from collections.abc import Callable, Sequence

from elicitation.formatting import count_of
from elicitation.methods.factors import wording
from elicitation.methods.factors.analysis import shortlist
from elicitation.methods.factors.analysis.study import Study
from elicitation.methods.factors.inputs import STAGES
from elicitation.methods.factors.results import Assessment, Results
from elicitation.runs.flags import Flag

_FAR = 0.1  # between an expert's own P and the panel's


def add(study: Results, more: Sequence[Flag] = (), more_at: Callable[[int], list[Flag]] = lambda at: []) -> None:
    """`more`, and `more_at` for the assessment in each place, are those that the results alone do not tell."""
    study.flags = [*_of_weights(study), *_of_shortlist(study), *more]
    for at, each in enumerate(study.assessments):
        each.flags = study.flags + _of_assessment(study, each) + more_at(at)


def of_wording(study: Study) -> list[Flag]:
    stale = {
        (stage, factor)
        for stage in STAGES
        for (factor, _), answer in study.in_force(stage).items()
        if answer.stale and answer.value is not None
    }
    # A factor's weight rests on its marks, and its absence on its votes.
    factors = [each for each in shortlist.decide(study) if each.shortlisted or each.decision == "panel"]
    found = [each for each in factors if ("mark" if each.shortlisted else "shortlist", each.number) in stale]
    return [Flag("stale", f"Answers on {wording.codes(found)} were given under another wording.")] if found else []


def _of_weights(study: Results) -> list[Flag]:
    if not study.weights:
        return [Flag("missing", f"There are no weights. {study.reason}")]
    if len(study.factors) == 1:  # its weight is 1, whatever the marks
        return []
    found, test = [], study.concordance
    marking = [each for each in study.experts if each.marked]
    partly = sum(each.marked < len(study.factors) for each in marking)
    lone = [each for each in study.factors if sum(map(bool, each.marks)) == 1]
    if len(marking) == 1:
        found.append(Flag("unreliable", "One expert alone gave the weights."))
    elif lone:
        found.append(Flag("unreliable", f"One expert alone marked {wording.codes(lone)}."))
    if partly:
        effect = "agreement cannot be measured" if test.w is None else "W leaves their marks out"
        found.append(Flag("missing", f"{partly} of {len(marking)} experts did not mark every factor, so {effect}."))
    if study.agreed is False:
        found.append(Flag("agreement", f"The weights are not agreed: W = {test.w:.3f} is not above 0.5."))
    elif study.agreed and (p := max(test.p_value or 0, test.permutation_p or 0)) >= study.alpha:
        text = f"The agreement could be chance: p = {wording.p_value(p)} is not below α = {study.alpha:g}."
        found.append(Flag("unreliable", text))
    if not study.converged:
        text = f"The weights had not settled to within φ after {count_of(len(study.iterations), 'iteration')}."
        found.append(Flag("unreliable", f"{text} These are the last one's."))
    return found


def _of_shortlist(study: Results) -> list[Flag]:
    factors = study.shortlist
    undecided = [each for each in factors if each.is_undecided]
    lines = {
        ("decide", "The vote on {} is tied, which keeps it."): [each for each in undecided if each.shortlisted],
        ("decide", "P leaves out {}, which a third of the voters or more would keep."): [
            each for each in undecided if not each.shortlisted
        ],
        ("override", "The analyst left out {}, which the panel did not vote out."): [
            each for each in factors if each.decision == "drop" and each.votes_for >= each.votes_against
        ],
        ("override", "The analyst kept {} against the panel's votes."): [
            each for each in factors if each.decision == "keep" and each.votes_for < each.votes_against
        ],
    }
    return [Flag(kind, line.format(wording.codes(found))) for (kind, line), found in lines.items() if found]


def _of_assessment(study: Results, assessment: Assessment) -> list[Flag]:
    if unscored := [each for each in study.factors if each.number in assessment.unscored]:
        return [Flag("missing", f"No score on {wording.codes(unscored)}.")]
    found = dissent(study, assessment)
    return [Flag("agreement", f"By {found[1]}")] if found else []


def dissent(study: Results, assessment: Assessment) -> tuple[float, str] | None:
    """The lowest P by one expert's own marks, and the words for it, where enough of them are far below the panel."""
    if (p := assessment.reliability) is None:
        return None
    # W compares only orders, and the iterations give a dissenter almost no say.
    scores = [score for score in assessment.scores if score is not None]  # all, as there is a P
    own = [
        sum(mark * score for mark, score in zip(marks, scores, strict=True)) / sum(marks)
        for marks in zip(*(each.marks for each in study.factors), strict=True)
        if all(marks)
    ]
    lower = [each for each in own if round(p - each, 9) >= _FAR]
    if not lower or 3 * len(lower) < len(own):
        return None
    text = f"the marks of {len(lower)} of {count_of(len(own), 'expert')}, P would be as low as"
    return min(lower), f"{text} {wording.reliability(min(lower))}."
