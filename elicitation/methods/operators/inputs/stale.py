"""The comparisons and grades that were given before an index, or a translation, was reworded."""

from collections.abc import Mapping

from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.inputs import WEIGHTS
from elicitation.methods.operators.models import Index
from elicitation.projects import rewordings
from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.questionnaires.counted import Counted
from elicitation.questionnaires.glossary import doubts


def key_of(number: int) -> str:
    """Of an index, among the entries to translate."""
    return f"index-{number}"


def concerned(answer: Counted, indices: Mapping[int, Index]) -> set[int]:
    if answer.kind == "grade":
        own = {int(number) for number, grade in answer.value["grades"].items() if grade} & indices.keys()
    else:
        own = {number for number, index in indices.items() if (index.parent or system.TOP) == int(answer.subject)}
    # A sub-index is asked about under its index's name.
    return (own | {indices[number].parent or system.TOP for number in own}) & indices.keys()


def among(project: Project, history: list[Counted]) -> list[tuple[Counted, set[int]]]:
    """The answers in force, each with the numbers of the indices that have other words now, and `TOP` for its scale."""
    kinds = {each.kind for each in history}
    wordings, retranslated = rewordings.History(project, Index), doubts.by_answer(project, kinds)
    if not (wordings or retranslated):
        return []
    indices = {index.number: index for index in Index.of(project)}
    numbers_by_key = {key_of(number): number for number in indices}
    times = counted.times_given(project, kind__in=kinds)

    def reworded(answer: Counted) -> set[int]:
        own = {each for each in concerned(answer, indices) if wordings.item_differs(indices[each], times[answer.id])}
        return own | {numbers_by_key.get(entry.key, system.TOP) for entry in retranslated.get(answer.id, ())}

    latest = {(each.expert_id, each.kind == "grade", each.subject): each for each in history}
    found = ((each, reworded(each)) for each in latest.values() if not each.abstained and each.id in times)
    return [(answer, numbers) for answer, numbers in found if numbers]


def ids_among(project: Project, history: list[Counted]) -> set[int]:
    return {answer.id for answer, _ in among(project, history)}


def for_snapshot(project: Project, history: list[Counted]) -> dict[str, list[int]]:
    """Index numbers, by the number of the operator who was graded on them, or under `WEIGHTS`."""
    found: dict[str, set[int]] = {}
    for answer, numbers in among(project, history):
        found.setdefault(answer.subject if answer.kind == "grade" else WEIGHTS, set()).update(numbers)
    return {key: sorted(numbers) for key, numbers in found.items()}
