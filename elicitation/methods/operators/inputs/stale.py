"""The comparisons and grades that were given before an index was reworded."""

from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.inputs import WEIGHTS
from elicitation.methods.operators.models import Index
from elicitation.projects import rewordings
from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.questionnaires.counted import Counted


def among(project: Project, history: list[Counted]) -> list[tuple[Counted, set[int]]]:
    """The answers in force, each with the numbers of the indices that have other words now."""
    if not (wordings := rewordings.History(project, Index)):
        return []
    indices = {index.number: index for index in Index.of(project)}
    times = counted.times_given(project, kind__in={each.kind for each in history})

    def concerned(answer: Counted) -> set[int]:
        if answer.kind == "grade":
            own = {int(number) for number, grade in answer.value["grades"].items() if grade} & indices.keys()
        else:
            own = {number for number, index in indices.items() if (index.parent or system.TOP) == int(answer.subject)}
        # A sub-index is asked about under its index's name.
        return (own | {indices[number].parent or system.TOP for number in own}) & indices.keys()

    latest = {(each.expert_id, each.kind == "grade", each.subject): each for each in history}
    found = (
        (each, {number for number in concerned(each) if wordings.item_differs(indices[number], times[each.id])})
        for each in latest.values()
        if not each.abstained and each.id in times
    )
    return [(answer, numbers) for answer, numbers in found if numbers]


def ids_among(project: Project, history: list[Counted]) -> set[int]:
    return {answer.id for answer, _ in among(project, history)}


def for_snapshot(project: Project, history: list[Counted]) -> dict[str, list[int]]:
    """Index numbers, by the number of the operator who was graded on them, or under `WEIGHTS`."""
    found: dict[str, set[int]] = {}
    for answer, numbers in among(project, history):
        found.setdefault(answer.subject if answer.kind == "grade" else WEIGHTS, set()).update(numbers)
    return {key: sorted(numbers) for key, numbers in found.items()}
