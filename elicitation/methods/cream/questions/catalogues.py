"""The words on which CREAM's ratings rest, for translating."""

from collections.abc import Iterator

from elicitation.methods.cream.catalogue import spellings
from elicitation.methods.cream.catalogue.guidance import CONDITIONS
from elicitation.projects.models import Project
from elicitation.questionnaires.glossary.catalogues import Catalogue, Entry, Text


def _conditions(project: Project) -> Iterator[Entry]:
    for cpc, condition in CONDITIONS.items():
        texts = [Text("name", "Name", condition.name, among="names"), Text("question", "Question", condition.question)]
        for place, (name, example) in enumerate(condition.levels, 1):
            texts += [
                Text(f"level-{place}", f"Level {place}", name, among=f"levels of {cpc}"),
                Text(f"example-{place}", f"Example of level {place}", example, among=f"examples of {cpc}"),
            ]
        yield Entry(f"cpc-{spellings.slug(cpc)}", f"“{condition.name.english}”", texts)


CATALOGUES = [Catalogue("CREAM's conditions and levels", ["conditions"], _conditions)]
