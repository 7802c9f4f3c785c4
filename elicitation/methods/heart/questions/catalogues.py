"""The words on which HEART's answers rest, for translating."""

from collections.abc import Iterator

from elicitation.methods.heart import catalogue, wording
from elicitation.methods.heart.catalogue import STANDARD, Condition, TaskType, descriptions
from elicitation.methods.heart.inputs.answers import KINDS
from elicitation.methods.heart.inputs.reworded import used_in
from elicitation.projects.models import Project
from elicitation.questionnaires.counted import Counted
from elicitation.questionnaires.glossary import catalogues
from elicitation.questionnaires.glossary.catalogues import Catalogue, Entry, Text
from elicitation.questionnaires.glossary.words import Term


def _types(project: Project) -> Iterator[Entry]:
    for code, each in catalogue.of(project).types.items():
        yield _entry(code, f"Type {code}", each, STANDARD.types.get(code))


def _conditions(project: Project) -> Iterator[Entry]:
    for number, each in catalogue.of(project).conditions.items():
        yield _entry(number, f"EPC {number}", each, STANDARD.conditions.get(number))


def _entry(code: str | int, label: str, item: TaskType | Condition, standard: TaskType | Condition | None) -> Entry:
    name, example = (standard.name, standard.example) if standard else ("", "")
    texts = [
        Text("name", "Name", catalogue.to_translate(item.name), name, among="names"),
        Text("example", "Example", catalogue.to_translate(item.example), example),
    ]
    return Entry(_key(code), label, [each for each in texts if each.term.english])


def _key(code: str | int) -> str:
    return f"epc-{code}" if isinstance(code, int) else f"type-{code}"


def _used(answer: Counted) -> set[str]:
    return {_key(each) for each in used_in(answer.value) if each}


def _groups(project: Project) -> list[Entry]:
    texts = [
        Text(f"heading-{place}", f"Heading {place}", Term(name)) for place, name in enumerate(descriptions.GROUPS, 1)
    ]
    return [Entry("epc-groups", "the headings of the conditions", texts)]


CATALOGUES = (
    Catalogue("HEART's task types", ["identify"], _types, lambda project: _used),
    Catalogue("HEART's conditions", KINDS, _conditions, lambda project: _used),
    Catalogue("The headings of HEART's conditions", ["identify"], _groups, lambda project: _used),
    catalogues.scale("importance-scale", "importance", ["importance"], wording.IMPORTANCE_SCALE),
    Catalogue(
        "The scale of APOAs",
        ["apoa"],
        lambda project: [Entry("apoa-scale", "the scale of APOAs", [Text("text", "Text", Term(wording.APOA_SCALE))])],
    ),
    catalogues.comparisons("compare"),
)
