"""The tree as the page shows it, with script or without."""

from typing import Any

from elicitation.formatting import count_of, figure
from elicitation.projects import registry, restores, tree_edits
from elicitation.projects.models import Project, Task
from elicitation.projects.tree import SCENARIO_FIELDS, Tree, demands, screened_out


def state_of(project: Project, tree: Tree) -> dict[str, Any]:
    held, reasons, rates = registry.answers_by_task(project), screened_out(project), demands(project)
    rows = [
        {
            "id": task.pk,
            "parent": task.parent_id,
            "code": task.code,
            "title": task.title,
            "plan": task.plan,
            "answers": held[task.pk],
            "is_screened_out": task.pk in reasons,
            "tags": _tags(task, tree.is_leaf(task), held[task.pk], task.pk in reasons, rates.get(task.pk)),
            "notes": _notes(task),
        }
        for task in tree.tasks
    ]
    screened = sum(task.pk in reasons for task in tree.leaves)
    to_assess = count_of(len(tree.leaves) - screened, "lowest-level task")
    return {
        "rows": rows,
        "summary": f"{to_assess} to assess{f', and {screened} screened out' * bool(screened)}.",
        "separator": tree.separator,
        "has_gaps": any(
            task.key.rpartition(".")[2] != str(place)
            for above in (None, *tree.tasks)
            for place, task in enumerate(tree.children(above), 1)
        ),
        "deleted": [{"id": task.pk, "name": str(task)} for task in tree_edits.restorable(project)],
        "mark": restores.mark_of(project),
    }


def _tags(task: Task, is_leaf: bool, answers: int, is_screened_out: bool, rate: float | None) -> list[tuple[str, str]]:
    """Each with its tone."""
    tags = []
    if is_screened_out:
        tags.append(("Screened out" if task.screened_out_because else "Screened out with its branch", "quiet"))
    if task.demands_per_year is not None:
        tags.append((f"{figure(rate, 6)} a year", ""))
    elif rate is not None and is_leaf and not is_screened_out:
        tags.append((f"{figure(rate, 6)} a year, as its branch", "quiet"))
    if answers:
        counted = count_of(answers, "answer")
        tags.append((counted, "") if is_leaf and not is_screened_out else (f"{counted}, not counted", "warning"))
    return tags


def _notes(task: Task) -> list[str]:
    texts = {"Screened out because": task.screened_out_because}
    texts |= {name.capitalize(): getattr(task, name) for name in SCENARIO_FIELDS}
    return [f"{label}: {text}" for label, text in texts.items() if text]
