"""The checklist. Counts and estimates are each enough alone, so each is a step only once it has been begun."""

from elicitation.formatting import count_of
from elicitation.methods.evidence.models import Count
from elicitation.projects.models import Project
from elicitation.projects.pages import url_of
from elicitation.projects.registry import Step
from elicitation.questionnaires.registry import STAGES
from elicitation.questionnaires.steps import of_stage


def steps(project: Project) -> list[Step]:
    found, url = [], url_of("evidence", project)
    if tasks := list(Count.of(project).values_list("task", flat=True)):
        detail = f"{count_of(len(tasks), 'count')}, on {count_of(len(set(tasks)), 'task')}."
        found.append(Step("Counts", True, detail, "See the counts", url))
    if round := project.rounds.filter(method="evidence").first():
        found.append(of_stage(project, STAGES[round.stage], 0, "task", is_reached=True))
    if not found:
        detail = "Enter errors counted on site, or ask the panel for direct estimates. Either is enough."
        return [Step("Evidence", False, detail, "Add evidence", url)]
    is_done, url = any(step.done for step in found), url_of("evidence-results", project)
    return [*found, Step("Comparison", is_done, "See how the HEPs fit the evidence.", "See the results", url)]
