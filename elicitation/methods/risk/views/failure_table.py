"""What the page of the failure table shows."""

import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from django.db.models import Count, Q
from django.http import HttpRequest
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from elicitation.formatting import count_of
from elicitation.methods.risk import wording
from elicitation.methods.risk.forms import failures as forms
from elicitation.methods.risk.inputs import actions
from elicitation.methods.risk.models import Failure, Options
from elicitation.projects import paging, tree
from elicitation.projects.models import Project
from elicitation.projects.pages import url_of, whole_number


@dataclass(frozen=True)
class Row:
    failure: Failure  # unsaved in a blank row
    url: str
    was: str
    severity: str
    guidewords: str  # the options of a drop-down, as are the next two
    severities: str
    levels: str
    actions: list[tuple[actions.Action, str]]  # each with its status


@dataclass(frozen=True)
class Group:
    task: tree.Line
    under: list[tree.Line]  # the branches that start here
    is_branch: bool
    screened_out_because: str
    rows: list[Row]


class Rows:
    def __init__(self, project: Project) -> None:
        self._url, self._options = url_of("failures", project), Options.of(project)
        self._actions, today = defaultdict(list), timezone.localdate()
        for action in actions.take(project):
            for number in action.failures:
                self._actions[number].append((action, wording.status(action, today)))
        # Django's own widgets would take seconds over a page of these.
        self._guidewords = cache(lambda own: _options(forms.guidewords(self._options, own), own))
        self._severities = cache(lambda own: _options(forms.severities(self._options), own))
        self._levels = cache(lambda own: _options(forms.LEVELS, own))

    def of(self, failure: Failure) -> Row:
        cells = forms.cells_of(failure)
        return Row(
            failure,
            f"{self._url}{failure.pk or 'new'}/",
            json.dumps(cells, ensure_ascii=False),
            self._options.scale.get(failure.severity or 0, ""),
            self._guidewords(cells["guideword"]),
            self._severities(cells["severity"]),
            self._levels(cells["control_level"]),
            self._actions[failure.number],
        )


def _options(choices: Iterable[tuple[Any, Any]], chosen: str) -> SafeString:
    parts = (
        format_html('<optgroup label="{}">{}</optgroup>', key, _options(words, chosen))
        if isinstance(words, list)
        else format_html('<option value="{}"{}>{}</option>', key, " selected" * (str(key) == chosen), words)
        for key, words in choices
    )
    return mark_safe("".join(parts))


def summary(project: Project) -> str:
    every, tasks, unrated = (
        Failure.of(project)
        .aggregate(every=Count("pk"), tasks=Count("task", distinct=True), unrated=Count("pk", Q(severity=None)))
        .values()
    )
    if not every:
        return "No failure has been recorded yet."
    return f"{count_of(every, 'failure')} in {count_of(tasks, 'task')}" + f", {unrated} not rated" * bool(unrated) + "."


def context(request: HttpRequest, project: Project, can_edit: bool) -> dict[str, Any]:
    """`?task=` keeps to a task or branch, `?show=` to what is left to do, and `?failure=` opens a number's page."""
    lines, screened = {line.id: line for line in tree.lines(project)}, tree.screened_out(project)
    branches, live = {line.parent_id for line in lines.values()}, Failure.of(project)
    with_failures = set(live.values_list("task", flat=True))
    listed = [line for line in lines.values() if line.id not in branches or line.id in with_failures]
    if only := lines.get(whole_number(request.GET.get("task", "")) or 0):
        listed = [line for line in listed if only in (line, *_above(line, lines))]
    if (show := request.GET.get("show")) == "bare":
        listed = [line for line in listed if line.id not in with_failures and line.id not in screened]
    elif show == "unrated":
        unrated = set(live.filter(severity=None).values_list("task", flat=True))
        listed = [line for line in listed if line.id in unrated]
    sought = live.filter(number=whole_number(request.GET.get("failure", "")) or 0).first()
    shown = paging.of_tasks(request, listed, holding=sought.task_id if sought else None)

    rows, by_task = Rows(project), defaultdict(list)
    for failure in live.filter(task__in=[line.id for line in shown.page]):
        by_task[failure.task_id].append(rows.of(failure))
    groups, before, blank = [], list[tree.Line](), rows.of(Failure())
    for line in shown.page:
        above, own = _above(line, lines), by_task[line.id]
        if can_edit and not own and line.id not in screened:
            own = [blank]
        starting = [each for each in above if each not in before]
        groups.append(Group(line, starting, line.id in branches, screened.get(line.id, ""), own))
        before = [*above, line]
    removed = Failure.objects.filter(project=project, removed=True, task__deleted_at=None).select_related("task")
    return {
        "has_tasks": bool(lines),
        "has_failures": bool(with_failures),
        "summary": summary(project),
        "only": only,
        "show": show,
        "shown": shown,
        "groups": groups,
        "blank": blank,
        "removed": paging.of(request, removed.reverse() if can_edit else [], "removed"),  # type: ignore[arg-type]
    }


def _above(line: tree.Line, lines: dict[int, tree.Line]) -> Sequence[tree.Line]:
    parent = lines.get(line.parent_id or 0)
    return [*_above(parent, lines), parent] if parent else []
