"""A factor study's checklist."""

from dataclasses import replace

from elicitation.formatting import count_of
from elicitation.methods.factors import inputs, wording
from elicitation.methods.factors.analysis import shortlist
from elicitation.methods.factors.analysis.study import Study, table
from elicitation.methods.factors.edits import proposals
from elicitation.methods.factors.questions import stages
from elicitation.methods.factors.results import Results, VotedFactor
from elicitation.projects.models import Project
from elicitation.projects.pages import url_of
from elicitation.projects.registry import Step
from elicitation.questionnaires.steps import of_stage
from elicitation.runs import status


def steps(project: Project) -> list[Step]:
    study = Study(inputs.take(project))
    kept = shortlist.kept(study)
    marks = table(study.in_force("mark"), kept, study.experts)
    unmarked = sum(not any(row) for row in marks)
    is_marking = bool(study.history("mark")) or project.rounds.filter(stage="mark").exists()
    # Once marking has begun, a split vote should not hide the round that is under way.
    review, is_review_early = _review_shortlist(project, study, kept), not (is_marking and kept)
    return [
        _panel(project, study),
        of_stage(project, stages.PROPOSE, 0, "factor", is_reached=bool(study.factors)),
        _merge(project, study),
        of_stage(project, stages.SHORTLIST, 0, "factor", is_reached=is_marking),
        *(review if is_review_early else []),
        of_stage(project, stages.MARK, unmarked, "factor", is_reached=bool(kept)),
        *_repeat(project),
        _scores(project, study, kept),
        *([] if is_review_early else review),
        Step(
            "Results",
            False,
            "See the weights, and how far the panel agrees.",
            "See the results",
            url_of("factor-results", project),
        ),
    ]


def _panel(project: Project, study: Study) -> Step:
    if study.experts:
        return Step(
            "Panel", True, f"{count_of(len(study.experts), 'expert')}.", "See the panel", url_of("experts", project)
        )
    detail = "Add the experts to ask. If you already have their marks, upload them under Assessment instead."
    return Step("Panel", False, detail, "Add experts", url_of("experts", project))


def _merge(project: Project, study: Study) -> Step:
    if waiting := sum(each.is_waiting for each in proposals.of_project(project)):
        detail = f"{count_of(waiting, 'proposal')} to merge into factors, or to set aside."
        return Step("List of factors", False, detail, "Merge the proposals", url_of("factor-proposals", project))
    detail = (
        f"{count_of(len(study.factors), 'factor')}."
        if study.factors
        else "Merge the experts' proposals, or add the factors yourself."
    )
    return Step("List of factors", bool(study.factors), detail, "Edit the factors", url_of("factors", project))


def _review_shortlist(project: Project, study: Study, kept: list[VotedFactor]) -> list[Step]:
    if study.factors and not kept:
        detail = "No factor is left on the shortlist. Keep some by your own decision, or add others."
    elif undecided := [each for each in shortlist.decide(study) if each.is_undecided]:
        detail = f"The vote on {wording.codes(undecided)} is split. Decide it yourself, with a reason, or ask again."
    else:
        return []
    return [Step("Review the shortlist", False, detail, "Edit the factors", url_of("factors", project))]


def _repeat(project: Project) -> list[Step]:
    results = status.standing(project).results(Results)
    if not results or results.agreed is not False:
        return []
    detail = f"W is {results.concordance.w:.3f}, not above 0.5, so the weights are not agreed."
    url = url_of("open-round", project, "mark") + "?scope=disputed"
    return [Step("Reach agreement", False, detail, "Open another round", url)]


def _scores(project: Project, study: Study, kept: list[VotedFactor]) -> Step:
    assessments = study.inputs.assessments
    detail = "Score workplaces or operators on the factors, to compare their reliability."
    step = Step("Scores", False, detail, "Score one", url_of("new-factor-assessment", project))
    for each in assessments:
        if any(factor.number not in each.scores for factor in kept):
            detail = f"“{each.name}” lacks a score on some factors."
            return replace(
                step, detail=detail, action="Score it", url=url_of("factor-assessment", project, each.number)
            )
    return (
        replace(step, done=True, detail=f"{len(assessments)} scored.", action="Score another") if assessments else step
    )
