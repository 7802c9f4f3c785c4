"""The checklist of scenarios and plans."""

from elicitation.formatting import count_of
from elicitation.methods.scenarios.models import Plan, Scenario
from elicitation.methods.scenarios.reporting import advice
from elicitation.projects.models import Project
from elicitation.projects.pages import url_of
from elicitation.projects.registry import Step
from elicitation.runs import status


def steps(project: Project) -> list[Step]:
    scenarios, plans = Scenario.of(project).count(), Plan.of(project).count()
    unfinished = [each for each in advice.scenarios_in(status.standing(project)) if each.problems] if scenarios else []
    if not scenarios:
        detail = "Combine tasks into a failure scenario, as a tree of AND and OR gates."
        found = [Step("Scenarios", False, detail, "Build a scenario", url_of("new-scenario", project))]
    elif unfinished:
        detail = f"“{unfinished[0].name}” has no result. {unfinished[0].problems[0]}"
        found = [
            Step("Scenarios", False, detail, "Edit its tree", url_of("scenario-tree", project, unfinished[0].number))
        ]
    else:
        found = [
            Step("Scenarios", True, f"{count_of(scenarios, 'scenario')}.", "See them", url_of("scenarios", project))
        ]
    if "heart" not in project.methods:
        return found
    if plans:
        return [
            *found,
            Step("Plans", True, f"{count_of(plans, 'plan')} saved.", "Compare the plans", url_of("plans", project)),
        ]
    detail = "See what to fix first, try it as a what-if, and save it as a plan."
    return [*found, Step("Plans", False, detail, "See what to fix first", url_of("fix-first", project))]
