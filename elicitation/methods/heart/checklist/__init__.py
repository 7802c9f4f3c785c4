"""A HEART study's checklist."""

from elicitation.formatting import count_of
from elicitation.methods.heart import inputs
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.checklist import needs
from elicitation.methods.heart.checklist.needs import Need, Needs
from elicitation.methods.heart.edits import judgements
from elicitation.methods.heart.questions import stages
from elicitation.projects.models import Project
from elicitation.projects.pages import url_of
from elicitation.projects.registry import Step
from elicitation.projects.tree import Line, screened_lines
from elicitation.questionnaires.registry import Stage
from elicitation.questionnaires.steps import of_stage

_REVIEWS = {
    "identify": "Review types and conditions",
    "rate": "Review the ratings",
    "compare": "Review the comparisons",
}


def steps(project: Project) -> list[Step]:
    return steps_for(project, needs.of(project))


def steps_for(project: Project, needed: Needs) -> list[Step]:
    study, tasks, by_task = needed
    experts = [expert for expert in study.inputs.experts if not expert.excluded_because]
    found = [_task_analysis(project, len(tasks))]
    # In a project with other methods, experts in neither group may be there for those alone.
    has_panel = any(expert.groups or project.methods == ["heart"] for expert in experts) or study.inputs.rounds
    is_alone = not (experts and has_panel) and judgements.any_among(project, {task.id for task in tasks})
    if not is_alone:
        found.append(_panel(project, study, experts))
    if by_task is None:
        detail = "Much has changed, so what is missing or undecided is being counted. Look again in a moment."
        found.append(Step("Check the tasks", False, detail, "Look again", url_of("project", project)))
    elif is_alone:
        found.append(_own_judgements(project, study, tasks, by_task))
        found += _review(project, "Review the judgements", sum(bool(each.undecided) for each in by_task.values()))
    else:
        every = list(by_task.values())
        for stage in stages.STAGES:
            held = _stage(project, study, every, stage)
            found += held
            if all(step.done for step in held):
                found += _review(project, _REVIEWS[stage.name], sum(stage.name in each.undecided for each in every))
    return [
        *found,
        Step(
            "Results",
            False,
            "See the most error-prone tasks, and why.",
            "See the results",
            url_of("dashboard", project),
        ),
    ]


def _task_analysis(project: Project, assessed: int) -> Step:
    screened = len(screened_lines(project))
    if assessed:
        detail = f"{count_of(assessed, 'task')} to assess{f', and {screened} screened out' * bool(screened)}."
    elif screened:
        detail = "Every task is screened out, so there is none to assess."
    else:
        detail = "Break the job into tasks: paste an outline, add them one by one, or upload a worksheet."
        return Step("Task analysis", False, detail, "Paste an outline", url_of("outline", project))
    return Step("Task analysis", bool(assessed), detail, "Edit the tasks", url_of("tasks", project))


def _own_judgements(project: Project, study: Study, tasks: list[Line], by_task: dict[int, Need]) -> Step:
    wanted = {"choices", *["apoas"] * study.uses_traditional, *["comparisons"] * study.uses_bwm}
    left = [task for task in tasks if wanted.intersection(by_task[task.id].gaps)]
    if not left:
        return Step("Judgements", True, "Every task is judged.", "Review them", url_of("judgements", project))
    detail = f"{count_of(len(left), 'task')} still to judge. You can also add experts and ask them."
    return Step("Judgements", False, detail, f"Judge task {left[0].code}", url_of("judge", project, left[0].id))


def _panel(project: Project, study: Study, experts: list[inputs.Expert]) -> Step:
    if not experts:
        detail = "Add the experts to ask. If you work alone, enter your own judgements under Assessment instead."
        return Step("Panel", False, detail, "Add experts", url_of("experts", project))
    if not study.groups:
        detail = "Put the experts in the traditional group, the BWM group or both, by hand or by a random split."
        return Step(
            "Panel",
            bool(project.rounds.filter(method="heart", closed_at=None)),
            detail,
            "Choose the groups",
            url_of("experts", project),
        )
    ungrouped = sum(1 for expert in experts if not expert.groups)
    detail = count_of(len(experts), "expert") + (
        f", of whom {ungrouped} in no group will only identify." if ungrouped else "."
    )
    return Step("Panel", True, detail, "See the panel", url_of("experts", project))


def _stage(project: Project, study: Study, every: list[Need], stage: Stage) -> list[Step]:
    traditional, bwm = "traditional" in study.groups, "bwm" in study.groups
    if stage.name == "compare" and study.groups and not bwm:
        return []
    gaps = sum(
        {
            "identify": "choices" in lacks,
            "rate": (traditional and "apoas" in lacks)
            or (bwm and "comparisons" in lacks and (study.own_anchors or "anchors" in lacks))
            or (bwm and study.own_anchors and "new_comparisons" in lacks),
            "compare": bwm and ("comparisons" in lacks or "new_comparisons" in lacks),
        }[stage.name]
        for lacks, _ in every
    )
    step = of_stage(
        project,
        stage,
        gaps,
        "task",
        is_reached=bool(every) and (stage.name == "identify" or all("choices" not in each.gaps for each in every)),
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
