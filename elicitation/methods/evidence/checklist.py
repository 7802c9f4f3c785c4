from elicitation.projects.models import Project
from elicitation.projects.registry import Step


def steps(project: Project) -> list[Step]:
    return []
