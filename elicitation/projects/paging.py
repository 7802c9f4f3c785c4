"""A long list, a page at a time. Of tasks, `?find=` narrows it, and `?task=` opens the page that holds a task."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django.core.paginator import Page, Paginator
from django.http import HttpRequest

from elicitation.projects import codes
from elicitation.projects.models import Project
from elicitation.projects.pages import url_of, whole_number

T = TypeVar("T")
PER_PAGE = 100  # the last page takes up to twice as many, so a study of 200 tasks has one


@dataclass(frozen=True)
class Shown(Generic[T]):
    """For the templates `finder.html` and `pager.html`."""

    page: "Page[T]"
    total: int
    find: str

    @property
    def can_find(self) -> bool:
        return bool(self.find) or self.total > 2 * PER_PAGE


def of(request: HttpRequest, items: Sequence[T], parameter: str = "page", holding: int = 0) -> "Page[T]":
    """The page that was asked for, or else the one with the item at the place `holding`."""
    return Paginator(items, PER_PAGE, orphans=PER_PAGE).get_page(request.GET.get(parameter) or holding // PER_PAGE + 1)


def of_tasks(
    request: HttpRequest,
    items: Sequence[T],
    task_of: Callable[[T], Any] = lambda item: item,
    holding: int | None = None,
) -> Shown[T]:
    """`task_of` gives something with the `id`, `code` and `title` of an item's task. `holding` is as `?task=`."""
    find = request.GET.get("find", "").strip()[:200]
    found = _matching(items, find, task_of) if find else items
    wanted = holding or whole_number(request.GET.get("task", ""))
    place = next((place for place, item in enumerate(found) if task_of(item).id == wanted), 0)
    return Shown(of(request, found, holding=place), len(items), find)


def url_of_page(name: str, project: Project, task_id: int) -> str:
    """Of the page of a list that holds the task."""
    is_paged = project.tasks.filter(deleted_at=None).count() > 2 * PER_PAGE
    return url_of(name, project) + f"?task={task_id}" * is_paged


def url_of_task(name: str, project: Project, task_id: int) -> str:
    return f"{url_of_page(name, project, task_id)}#task-{task_id}"


def _matching(items: Sequence[T], find: str, task_of: Callable[[T], Any]) -> list[T]:
    """The branch with that code, or else the tasks that have all those words."""
    start = codes.key(find.rstrip(".-")) + "."
    if branch := [item for item in items if (codes.key(task_of(item).code) + ".").startswith(start)]:
        return branch
    words = find.casefold().split()
    texts = (f"{task.code} {task.title}".casefold() for task in map(task_of, items))
    return [item for item, text in zip(items, texts, strict=True) if all(word in text for word in words)]
