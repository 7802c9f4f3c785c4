"""The words on which a proposed severity rests, for translating."""

from elicitation.methods.risk import catalogue, models
from elicitation.methods.risk.questions.kinds import Foresee
from elicitation.projects.models import Project
from elicitation.questionnaires.glossary import words
from elicitation.questionnaires.glossary.catalogues import Catalogue, Entry, Text


def _severities(project: Project) -> list[Entry]:
    pairs = zip(models.Options.of(project).severities, catalogue.SEVERITIES, strict=True)
    texts = [
        Text(str(number), str(number), words.as_worded(own, catalogue.SEVERITIES), standard, among="steps")
        for number, (own, standard) in enumerate(pairs, 1)
    ]
    return [Entry("severities", "the severities", texts)]


CATALOGUES = [Catalogue("The severities", [Foresee.name], _severities)]
