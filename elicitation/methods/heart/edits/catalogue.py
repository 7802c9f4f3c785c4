"""Changing a project's catalogue."""

import re
from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import QuerySet, TextField
from django.db.models.functions import Cast

from elicitation.methods.heart import catalogue, models
from elicitation.methods.heart.catalogue import STANDARD, Catalogue
from elicitation.methods.heart.inputs import reworded
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.projects import changes, registry, rewordings
from elicitation.projects.models import Project, User
from elicitation.questionnaires.models import Answer
from elicitation.questionnaires.registry import kinds_of
from elicitation.questionnaires.values import Faults, number_in
from elicitation.typed import Json, decoded

Item = models.TaskType | models.Condition
TYPE_CODE = re.compile(r"[A-Z][A-Z0-9]{0,3}")
_FEW = 200


def set_task_type(project: Project, user: User, code: str, values: dict[str, Any]) -> None:
    faults = Faults({}, ())
    if not TYPE_CODE.fullmatch(code):
        faults.by_field["code"] = "Use a capital letter, then up to three more capitals or digits."
    if nominal := faults.check("nominal", number_in(catalogue.LEAST_NOMINAL, 1), values["nominal"]):
        faults.check("p05", number_in(catalogue.LEAST_NOMINAL / 100, nominal), values.get("p05"))
        faults.check("p95", number_in(nominal, 1), values.get("p95"))
    _require_name(faults, code in STANDARD.types, values)
    _store(project, user, models.TaskType, {"code": code}, {"p05": None, "p95": None} | values)


def set_condition(project: Project, user: User, number: int, values: dict[str, Any]) -> None:
    faults = Faults({}, ())
    faults.check("number", number_in(1, catalogue.GREATEST_EPC), number)
    faults.check("multiplier", number_in(1, catalogue.GREATEST_MULTIPLIER), values["multiplier"])
    _require_name(faults, number in STANDARD.conditions, values)
    _store(project, user, models.Condition, {"number": number}, values)


def reset(item: Item, user: User) -> None:
    """Gives a standard item its standard values again, or removes the project's own."""
    project, key = item.project, _key_of(item)
    with changes.changing(project):
        if key not in STANDARD.types and key not in STANDARD.conditions and is_in_use(project, key):
            raise ValidationError(f"{item} is used in an answer or a judgement, so it cannot be removed.")
        changes.log(project, user, "reset in the catalogue", item)
        _note_rewording(item, user, catalogue.of(project), STANDARD)
        item.delete()


def _require_name(faults: Faults, is_standard: bool, values: dict[str, Any]) -> None:
    if not is_standard and not values.get("name"):
        faults.by_field["name"] = "Give it a name that the experts will understand."
    faults.raise_any()


def _store(project: Project, user: User, model: Any, key: dict[str, Any], values: dict[str, Any]) -> None:
    with changes.changing(project):
        earlier = catalogue.of(project)
        item, _ = model.objects.update_or_create(project=project, **key, defaults=values)
        given = {name: value for name, value in values.items() if value not in (None, "")}
        before = {name: getattr(_entry_of(item, earlier), name, None) for name in given}
        changes.log(project, user, "set in the catalogue", item, before=before, after=given)
        _note_rewording(item, user, earlier, catalogue.of(project))


def _note_rewording(item: Item, user: User, earlier: Catalogue, later: Catalogue) -> None:
    old, new = _entry_of(item, earlier), _entry_of(item, later)
    if not (old and new) or old.name == str(item):  # a first name rewords nothing
        return
    before, after = ({name: getattr(each, name) for name in reworded.WORDS} for each in (old, new))
    if not rewordings.differs(old, after, after):
        return
    is_used = is_in_use(item.project, _key_of(item))
    if is_used or registry.is_being_asked(item.project):
        changes.log(item.project, user, reworded.ACTION, item, before=before, after=after)
    if is_used:
        changes.warn(
            f"Answers or judgements use “{old.name}”, and stay with it under its new wording. Experts' answers are "
            "flagged until they are given again. If you mean something else by it now, add a new entry instead."
        )


def _key_of(item: Item) -> str | int:
    return item.code if isinstance(item, models.TaskType) else item.number


def _entry_of(item: Item, listed: Catalogue) -> catalogue.TaskType | catalogue.Condition | None:
    return listed.types.get(item.code) if isinstance(item, models.TaskType) else listed.conditions.get(item.number)


def is_in_use(project: Project, key: str | int) -> bool:
    """Of a type's code or a condition's number."""

    def naming(rows: QuerySet[Any], field: str) -> Iterator[str]:
        """The texts that may name it. A few come first, as one of them usually does."""
        found = rows.order_by().annotate(text=Cast(field, TextField())).filter(text__contains=str(key))
        texts = found.values_list("text", flat=True)
        yield from (few := list(texts[:_FEW]))
        if len(few) == _FEW:
            yield from set(texts)

    for text in naming(models.Judgement.objects.filter(task__project=project), "entry"):
        entry = decoded(Entry, text.encode())
        if key in (entry.gtt, *entry.nominals, *entry.mentioned):
            return True
    answers = Answer.objects.filter(expert__project=project, kind__in=kinds_of(["heart"]))
    for field in ("counted", "value", "question"):
        for text in naming(answers, field):
            part = decoded(Json, text.encode())
            if key in reworded.used_in(part.get("value", {}) if field == "counted" else part):
                return True
    return False
