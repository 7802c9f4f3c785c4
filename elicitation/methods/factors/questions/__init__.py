from elicitation.methods.factors import inputs, models
from elicitation.methods.factors.analysis import shortlist
from elicitation.methods.factors.analysis.study import Study
from elicitation.methods.factors.results import VotedFactor
from elicitation.projects.models import Project
from elicitation.typed import Json


def asked(factor: models.Factor | inputs.Factor) -> Json:
    """The details of a question about a factor."""
    return {"factor": factor.number, "title": factor.name, "description": factor.description}


def shortlisted(project: Project) -> list[VotedFactor]:
    return shortlist.kept(Study(inputs.take(project)))
