"""A HEART study's checklist."""

from elicitation.formatting import count_of
from elicitation.methods.heart import inputs
from elicitation.methods.heart.analysis import flags, points
from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.questions import stages
from elicitation.projects.models import Project
from elicitation.projects.pages import url_of
from elicitation.projects.registry import Step
from elicitation.questionnaires.registry import Stage
from elicitation.questionnaires.steps import of_stage

_REVIEWS = {
    "identify": "Review types and conditions",
    "rate": "Review the ratings",
    "compare": "Review the comparisons",
}


def steps(project: Project) -> list[Step]:
    study = Study(inputs.take(project))
    assessed = points.assess(study)
    decided = [each.choices for each in assessed]
    undecided = [{flag.stage for flag in flags.to_decide(study, each)} for each in assessed]
    experts = [expert for expert in study.inputs.experts if not expert.excluded_because]
    if decided:
        found = [
            Step(
                "Task analysis",
                True,
                f"{count_of(len(decided), 'task')} to assess.",
                "Edit the tasks",
                url_of("tasks", project),
            )
        ]
    else:
        detail = "Break the job into tasks: paste an outline, add them one by one, or upload a worksheet."
        found = [Step("Task analysis", False, detail, "Paste an outline", url_of("outline", project))]
    # In a project with other methods, experts in neither group may be there for those alone.
    has_panel = any(expert.groups or project.methods == ["heart"] for expert in experts) or study.inputs.rounds
    if not (experts and has_panel) and any(task.entry != Entry() for task in study.tasks):
        found.append(_own_judgements(project, study, decided))
        found += _review(project, "Review the judgements", sum(map(bool, undecided)))
    else:
        found.append(_panel(project, study, experts))
        for stage in stages.STAGES:
            held = _stage(project, study, decided, stage)
            found += held
            if all(step.done for step in held):
                found += _review(project, _REVIEWS[stage.name], sum(stage.name in each for each in undecided))
    return [
        *found,
        Step("Results", False, "See the riskiest tasks, and why.", "See the results", url_of("dashboard", project)),
    ]


def _lacks_apoas(choices: Choices) -> bool:
    return bool(choices.unweighed) and choices.task.entry.recorded_hep is None


def _lacks_comparisons(choices: Choices) -> bool:
    return len(choices.epcs or ()) > 1 and not (choices.usable_comparisons or choices.analyst_comparisons)


def _is_out_of_date(choices: Choices) -> bool:
    return len(choices.asked_anchors) == 2 and bool(choices.on_other_anchors)


def _own_judgements(project: Project, study: Study, decided: list[Choices]) -> Step:
    left = [
        each
        for each in decided
        if not each.is_settled
        or (study.uses_traditional and _lacks_apoas(each))
        or (study.uses_bwm and _lacks_comparisons(each))
    ]
    if not left:
        return Step("Judgements", True, "Every task is judged.", "Review them", url_of("judgements", project))
    detail = f"{count_of(len(left), 'task')} still to judge. You can also add experts and ask them."
    return Step(
        "Judgements", False, detail, f"Judge task {left[0].task.code}", url_of("judge", project, left[0].task.id)
    )


def _panel(project: Project, study: Study, experts: list[inputs.Expert]) -> Step:
    if not experts:
        detail = "Add the experts to ask. If you work alone, enter your own judgements under Assessment instead."
        return Step("Panel", False, detail, "Add experts", url_of("experts", project))
    if not study.groups:
        detail = "Put the experts in the traditional group, the BWM group or both, by hand or by a random split."
        return Step(
            "Panel",
            bool(project.rounds.filter(closed_at=None)),
            detail,
            "Choose the groups",
            url_of("experts", project),
        )
    ungrouped = sum(1 for expert in experts if not expert.groups)
    detail = count_of(len(experts), "expert") + (
        f", of whom {ungrouped} in no group will only identify." if ungrouped else "."
    )
    return Step("Panel", True, detail, "See the panel", url_of("experts", project))


def _stage(project: Project, study: Study, decided: list[Choices], stage: Stage) -> list[Step]:
    traditional, bwm = "traditional" in study.groups, "bwm" in study.groups
    if stage.name == "compare" and study.groups and not bwm:
        return []
    gaps = sum(
        {
            "identify": not each.is_settled,
            "rate": (traditional and _lacks_apoas(each))
            or (bwm and _lacks_comparisons(each) and (study.own_anchors or not each.fixed_anchors))
            or (bwm and study.own_anchors and _is_out_of_date(each)),
            "compare": bwm and (_lacks_comparisons(each) or _is_out_of_date(each)),
        }[stage.name]
        for each in decided
    )
    step = of_stage(
        project,
        stage,
        gaps,
        "task",
        is_reached=bool(decided) and (stage.name == "identify" or all(each.is_settled for each in decided)),
    )
    if stage.name == "compare" and study.own_anchors and not project.rounds.filter(stage="compare"):
        return []
    return [step]


def _review(project: Project, name: str, undecided: int) -> list[Step]:
    """There for as long as something is undecided, whichever rounds have been held since."""
    if not undecided:
        return []
    detail = f"A disagreement, a tie or a missing figure in {count_of(undecided, 'task')} waits for your decision."
    return [Step(name, False, detail, "Review", url_of("judgements", project) + "?show=decide")]
