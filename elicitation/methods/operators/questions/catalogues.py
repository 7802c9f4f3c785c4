"""The words on which weights and grades rest, for translating."""

from collections.abc import Callable, Iterator

from elicitation.methods.operators import catalogue
from elicitation.methods.operators.inputs import stale
from elicitation.methods.operators.models import Index
from elicitation.projects.models import Project
from elicitation.questionnaires.counted import Counted
from elicitation.questionnaires.glossary import catalogues, words
from elicitation.questionnaires.glossary.catalogues import Catalogue, Entry, Text

_WEIGHING = ("weigh-ahp", "weigh-bwm")


def _indices(project: Project) -> Iterator[Entry]:
    standard = {number: texts for number, (*texts, _) in enumerate(catalogue.in_order(), 1)}
    for index in sorted(Index.of(project), key=lambda each: (each.parent or each.number, bool(each.parent))):
        name, description = standard.get(index.number, ("", ""))
        texts = [
            Text("name", "Name", words.as_worded(index.name, catalogue.TEXTS), name, among=f"under {index.parent}"),
            Text("description", "Description", words.as_worded(index.description, catalogue.TEXTS), description),
        ]
        label = f"{'sub-' * bool(index.parent)}index {index.number}"
        yield Entry(stale.key_of(index.number), label, [each for each in texts if each.term.english])


def _used(project: Project) -> Callable[[Counted], set[str]]:
    indices = {index.number: index for index in Index.of(project)}
    return lambda answer: set(map(stale.key_of, stale.concerned(answer, indices)))


CATALOGUES = (
    Catalogue("The operators' indices", [*_WEIGHING, "grade"], _indices, _used),
    catalogues.scale("grade-scale", "grades", ["grade"], {n: each.english for n, each in catalogue.GRADES.items()}),
    catalogues.comparisons(*_WEIGHING),
)
