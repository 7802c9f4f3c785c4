"""Makes the page's edits in order, each once, however often a lost reply has them sent again."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.crypto import salted_hmac

from elicitation.projects import changes, transactions
from elicitation.projects.models import Project, User
from elicitation.projects.tree import Tree, lines

from .edits import Edit, Editing, Question
from .state import state_of

_MOST_RECEIPTS = 500
_RECEIPTS_LAST = timedelta(days=90)


def carry_out(project: Project, user: User, edits: list[Edit]) -> dict[str, Any]:
    """Stops at the first that needs its author, as the later ones may build on it."""
    old_codes = {line.id: line.code for line in lines(project)}
    done, warnings = dict[str, int | None](), list[str]()
    stop: dict[str, Any] | None = None
    for edit in edits:
        try:
            with changes.gathering_warnings() as gathered:
                done[edit.name] = _once(project, user, edit)
            warnings += gathered
        except Question as asked:
            stop = {"lines": asked.consequences, "yes": asked.yes, "no": asked.no, "beside": asked.beside}
        except ValidationError as refusal:
            stop = {"lines": refusal.messages, "no": "Discard this change"}
        if stop:
            stop["name"] = edit.name
            break
    with transactions.reading():
        tree = Tree(project)
        state = state_of(project, tree)
    warnings += _outdated_plans(tree, old_codes)
    return {"done": done, "stop": stop, "warnings": list(dict.fromkeys(warnings)), "state": state}


def _once(project: Project, user: User, edit: Edit) -> int | None:
    """The receipts are a session of their own: they are stored with the edit, outlast a sign-in, and expire."""
    key = salted_hmac("outliner", f"{project.pk}.{user.pk}", algorithm="sha256").hexdigest()[:40]
    with changes.changing(project):
        receipts: dict[str, int | None] = SessionStore(key).get("receipts", {})
        if edit.name not in receipts:
            receipts[edit.name] = Editing(project, user, edit, receipts).make()
            latest = dict(list(receipts.items())[-_MOST_RECEIPTS:])
            Session.objects.save(key, {"receipts": latest}, timezone.now() + _RECEIPTS_LAST)
    return receipts[edit.name]


def _outdated_plans(tree: Tree, old_codes: dict[int, str]) -> Iterator[str]:
    for task in tree.tasks:
        has_numbers = any(map(str.isdigit, task.plan))
        if has_numbers and any(old_codes.get(each.pk, each.code) != each.code for each in tree.children(task)):
            yield f"The subtasks of “{task}” have new numbers. Check its plan, which does not follow them."
