"""An operator evaluation's checklist. It follows the path, or the two, that the analyst has taken."""

from dataclasses import replace

from elicitation.formatting import count_of
from elicitation.methods.operators import inputs, wording
from elicitation.methods.operators.analysis import system, weights
from elicitation.methods.operators.inputs import judgements
from elicitation.methods.operators.models import Indicator, Operator, Options, Record
from elicitation.methods.operators.questions import stages
from elicitation.methods.operators.results import Group, Results
from elicitation.projects.models import Project
from elicitation.projects.pages import url_of
from elicitation.projects.registry import Step
from elicitation.questionnaires.models import Answer
from elicitation.questionnaires.steps import of_stage
from elicitation.runs import status


def steps(project: Project) -> list[Step]:
    record = Record.of(project)
    evaluates = (
        not record.size
        or Options.of(project).labels != Options.Labels.RECORD
        or Operator.of(project).filter(assessed=True).exists()
        or project.rounds.filter(method="operators").exists()
    )
    return [
        _operators(project),
        *([_panel(project), *_evaluation(project)] if evaluates else []),
        *([_indicators(project)] if record.size else []),
        Step("Results", False, "See who needs which training.", "See the results", url_of("operator-results", project)),
    ]


def _operators(project: Project) -> Step:
    if count := Operator.of(project).count():
        return Step(
            "Operators", True, f"{count_of(count, 'operator')}.", "See the operators", url_of("operators", project)
        )
    detail = "Check the indices and add the operators to be graded, or upload a record of indicators for the network."
    return Step("Operators", False, detail, "Add operators", url_of("operators", project))


def _panel(project: Project) -> Step:
    if count := project.experts.filter(excluded_because="").count():
        return Step("Panel", True, f"{count_of(count, 'expert')}.", "See the panel", url_of("experts", project))
    detail = "Add the experts who weigh the indices, and the assessors who grade the operators."
    return Step("Panel", False, detail, "Add experts", url_of("experts", project))


def _evaluation(project: Project) -> list[Step]:
    """Neither step is done while the results show something that it left open."""
    weighing, grading = _weighing(project), _grading(project)
    results = status.standing(project).results(Results) if weighing.done or grading.done else None
    if not results or not (study := results.operator_evaluation):
        return [weighing, grading]
    if weighing.done and (count := sum(map(_is_unsettled, study.groups))):
        detail = f"In {count_of(count, 'group')}, comparisons do not fit together or the experts are far apart."
        weighing = Step(weighing.name, False, detail, "Review the weights", url_of("operator-weights", project))
    overall = {each.number: each.overall for index in study.indices for each in index.sub_indices}
    overall |= {index.number: index.weight for index in study.indices}
    undisputed = [1 - sum(overall[number] for number in each.disputed) for each in study.operators]
    lines = {
        "{} with too few grades for a result.": sum(each.grade is None for each in study.operators),
        "{} on whom assessors differ widely.": sum(round(each, 9) < system.LEAST_COVERAGE for each in undisputed),
    }
    detail = " ".join(line.format(count_of(count, "operator")) for line, count in lines.items() if count)
    if grading.done and detail:
        grading = Step(grading.name, False, detail, "Review the grades", url_of("operator-evaluation", project))
    return [weighing, grading]


def _is_unsettled(group: Group) -> bool:
    """A minority may keep comparisons that do not fit together. That is flagged, but holds nothing up."""
    fitting = [each.consistent for each in group.experts]
    if group.consistent is False or 2 * fitting.count(False) >= len(fitting) > 0:
        return True
    return weights.is_divided(group.weights, group.experts)


def _weighing(project: Project) -> Step:
    groups, weighings = system.groups(inputs.indices_of(project)), judgements.weighings(project)
    gaps = sum(
        not any(each.group == group and weights.is_usable(each, items) for each in weighings)
        for group, items in groups.items()
    )
    held = project.rounds.filter(stage__in=inputs.WEIGHING_KINDS)
    latest = held.filter(closed_at=None).first() or held.last()
    step = of_stage(project, latest.definition if latest else stages.WEIGH_BY_AHP, gaps, "group", is_reached=True)
    if latest or step.done:
        return step
    detail = "Check the indices, then choose the questionnaire: every pair (AHP), or the shorter best and worst (BWM)."
    return Step("Weigh the indices", False, detail, "Choose the questionnaire", url_of("operator-indices", project))


def _grading(project: Project) -> Step:
    answers = Answer.objects.filter(expert__project=project, expert__excluded_because="", kind="grade", replaced=False)
    graded = set(answers.filter(counted__abstained=False).values_list("subject", flat=True))
    assessed = list(Operator.of(project).filter(assessed=True).values_list("number", "grades"))
    gaps = sum(not own and str(number) not in graded for number, own in assessed)
    step = of_stage(project, stages.GRADE, gaps, "operator", is_reached=bool(assessed or graded))
    if assessed or graded:
        return step
    detail = "Nobody is to be assessed yet. Add operators, or upload their grades."
    return replace(step, detail=detail, action="See the operators", url=url_of("operators", project))


def _indicators(project: Project) -> Step:
    indicators = list(Indicator.of(project))
    if waiting := [each for each in indicators if each.words and not each.order]:
        detail = f"Left out until their words are in order: {wording.some(waiting)}."
        url = url_of("operator-indicator", project, waiting[0].number)
        return Step("Indicators", False, detail, "Put the words in order", url)
    detail = f"{count_of(len(indicators), 'indicator')}."
    return Step("Indicators", True, detail, "See the indicators", url_of("operator-indicators", project))
