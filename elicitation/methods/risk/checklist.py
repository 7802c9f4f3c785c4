from elicitation.methods.risk.models import Failure
from elicitation.projects.models import Project
from elicitation.projects.pages import url_of
from elicitation.projects.registry import Step


def steps(project: Project) -> list[Step]:
    return [Step("Failures", Failure.of(project).exists(), "", "Say what can go wrong", url_of("risk", project))]
