"""The analyst's changes to the two levels of indices."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q, QuerySet

from elicitation.formatting import count_of
from elicitation.methods.operators import catalogue
from elicitation.methods.operators.inputs import WEIGHING_KINDS
from elicitation.methods.operators.models import Index, Operator
from elicitation.projects import changes, lifecycle, listed, registry, rewordings
from elicitation.projects.models import Project, User
from elicitation.questionnaires.models import Answer
from elicitation.typed import Json

MOST_IN_A_GROUP = 10  # the random index that a consistency ratio needs is known up to here


def start(project: Project) -> None:
    """Gives a study the default indices, unless it has ever had any."""
    Index.objects.bulk_create(to_start_with(project))


def to_start_with(project: Project) -> list[Index]:
    if Index.objects.filter(project=project).exists():
        return []
    return [
        Index(project=project, number=number, name=name, description=description, parent=parent)
        for number, (name, description, parent) in enumerate(catalogue.in_order(), 1)
    ]


def add(project: Project, user: User, values: dict[str, Any], confirmed: bool) -> Index:
    with changes.changing(project):
        lifecycle.use_method(project, user, "operators")
        _require_place(project, values.get("parent"))
        index = listed.add(Index, project, user, values)
        changes.confirm(_on_joining(index), confirmed)
    return index


def change(index: Index, user: User, values: dict[str, Any], confirmed: bool) -> None:
    values = dict(values)
    with changes.changing(index.project):
        listed.reload(index, values.pop("version", None))
        if values.pop("parent", index.parent) != index.parent:
            raise ValidationError({"parent": "An index cannot move, as it was weighed where it is. Add a new one."})
        name = index.name
        differs = rewordings.differs(index, values, ["name", "description"])
        is_reworded = differs and _is_judged(index)
        may_be_answered = is_reworded or (differs and registry.is_being_asked(index.project))
        listed.change(index, user, values, rewordings.VERB if may_be_answered else "edited")
        if is_reworded:
            consequences = [
                f"“{name}” has been weighed or graded under the old wording. That will count for “{index}”, "
                "and experts' answers are flagged as out of date until they are given again.",
                "If the meaning changes, do not go on: remove this one and add a new one instead.",
            ]
            changes.confirm_rewording(consequences, confirmed)


def remove(index: Index, user: User, confirmed: bool) -> None:
    with changes.changing(index.project):
        index.refresh_from_db()
        if index.removed:
            return
        if index.parent is None and Index.of(index.project).filter(parent=None).count() == 1:
            raise ValidationError("This is the last index. Add another before you remove it.")
        if _is_judged(index):
            consequences = [
                f"“{index}” has been weighed or graded. That is kept, but will not count unless you restore it.",
                "Pairwise comparisons of the others still count. Best-worst ones of its group must be made again.",
            ]
            changes.confirm(consequences, confirmed)
        listed.set_removed(index, user, True)


def restore(index: Index, user: User, confirmed: bool) -> None:
    with changes.changing(index.project):
        index.refresh_from_db()
        if index.removed:
            _require_place(index.project, index.parent)
            listed.set_removed(index, user, False)
            changes.confirm(_on_joining(index), confirmed)


def _require_place(project: Project, parent: int | None) -> None:
    if parent is not None and not Index.of(project).filter(number=parent, parent=None).exists():
        raise ValidationError({"parent": "Choose an index that is in use. A sub-index has no sub-indices."})
    if Index.of(project).filter(parent=parent).count() >= MOST_IN_A_GROUP:
        cause = f"At most {MOST_IN_A_GROUP} can be compared with each other, and this group is full. Remove one first."
        raise ValidationError({"parent": cause})


def _on_joining(index: Index) -> list[str]:
    consequences = []
    if weighings := sum(index.number not in asked["items"] for asked in _weighings(index)):
        consequences.append(
            f"Its group has {count_of(weighings, 'set')} of comparisons without “{index}”, which will no longer count. "
            "The group has equal weights until the experts weigh it again."
        )
    is_first = index.parent and Index.of(index.project).filter(parent=index.parent).count() == 1
    if is_first and _is_graded(index.project, [index.parent or 0]):
        consequences.append("Its index was graded as a whole. Those grades will no longer count.")
    return consequences


def answers_given(project: Project) -> QuerySet[Answer]:
    """Drafts are among them."""
    return Answer.objects.filter(Q(version__gt=0) | Q(counted__isnull=False), expert__project=project)


def _weighings(index: Index) -> list[Json]:
    """What each expert was asked who has weighed its group."""
    answers = answers_given(index.project).filter(kind__in=WEIGHING_KINDS, subject=index.parent or 0)
    return list(dict(answers.order_by("saved_at").values_list("expert_id", "question")).values())


def _is_graded(project: Project, numbers: list[int]) -> bool:
    own = Operator.of(project).values_list("grades", flat=True)
    answered = (
        value.get("grades", {}) for value in answers_given(project).filter(kind="grade").values_list("value", flat=True)
    )
    return any(str(number) in grades for source in (own, answered) for grades in source for number in numbers)


def _is_judged(index: Index) -> bool:
    below = Index.of(index.project).filter(parent=index.number).values_list("number", flat=True)
    return bool(_weighings(index)) or _is_graded(index.project, [index.number, *below])
