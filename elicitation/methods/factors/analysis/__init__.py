"""From a snapshot to the results. Touches no database."""

from elicitation.methods.factors import wording
from elicitation.methods.factors.analysis import flags, marks, shortlist
from elicitation.methods.factors.analysis.set_aside import SetAside
from elicitation.methods.factors.analysis.study import Study
from elicitation.methods.factors.inputs import STAGES, Inputs
from elicitation.methods.factors.results import Comment, Results, RoundAgreement
from elicitation.projects.registry import Headline


def calculate(inputs: Inputs, seed: int) -> Results:
    study, answered = Study(inputs), {answer.expert for answer in inputs.answers}
    results = marks.analyse(study, seed)
    results.agreement_by_round = _by_round(study)
    results.excluded = [each for each in inputs.experts if each.excluded_because and each.id in answered]
    results.comments = [
        Comment(stage, answer.factor, answer.expert, answer.comment)
        for stage in STAGES
        for _, answer in sorted(study.in_force(stage).items())
        if answer.comment
    ]
    set_aside = SetAside(inputs, results)
    flags.add(results, flags.of_wording(study) + set_aside.of_study(), set_aside.of_assessment)
    return results


def headlines(inputs: Inputs) -> dict[tuple[str, int], Headline]:
    """The figures that are previewed before a change."""
    results = marks.analyse(Study(inputs), seed=None)
    return {
        ("weight", each.number): Headline(f"Weight of {wording.factor(each)}", each.weight) for each in results.factors
    } | {("p", each.number): Headline(f"P of {each.name}", each.reliability) for each in results.assessments}


def _by_round(study: Study) -> list[RoundAgreement]:
    points, factors = [], shortlist.kept(study)
    for number, votes in study.after_each_round("shortlist"):
        voters = len({answer.expert for answer in votes.values() if answer.value is not None})
        points.append(RoundAgreement("shortlist", number, shortlist.agreement(study, votes), voters))
    for number, given in study.after_each_round("mark"):
        # A factor that joined later must not blank out the rounds that were held without it.
        asked = {factor for factor, _ in given}
        w, experts = marks.w_of(study, [each for each in factors if each.number in asked], given)
        points.append(RoundAgreement("mark", number, w, experts))
    return points
