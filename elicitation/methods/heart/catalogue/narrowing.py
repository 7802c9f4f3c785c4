"""Which conditions experts are shown first. It changes no question, so no answer is ever withdrawn by it."""

from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.models import Narrowing
from elicitation.projects.models import Project


def in_force(project: Project) -> Narrowing:
    return Narrowing.objects.filter(project=project).last() or Narrowing(project=project)


def on_offer(narrowing: Narrowing, catalogue: Catalogue) -> list[int]:
    return [epc for epc in catalogue.conditions if epc not in narrowing.held_back]
