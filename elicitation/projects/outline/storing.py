"""Adds an outline to the tree, and says what was understood."""

from dataclasses import dataclass, field

from elicitation.projects import tree_merge, uploads
from elicitation.projects.models import Project, User
from elicitation.projects.tree import Tree
from elicitation.tables import Source

from .lines import Line, Outline
from .reading import read


@dataclass
class OutlineReport(uploads.Report):
    outline: Outline = field(default_factory=Outline)
    merge: tree_merge.Merge = field(default_factory=tree_merge.Merge)


def _store(project: Project, user: User, source: Source) -> OutlineReport:
    outline = read(source, [task.code for task in Tree(project).tasks])
    merge = tree_merge.plan(project, outline.tasks)
    report = OutlineReport(
        consequences=outline.problems + merge.consequences, notes=outline.notes, outline=outline, merge=merge
    )
    report.add("Add", "task", [f"{task.code} {task.title}".strip() for task in merge.new])
    report.add("Change", "task", [f"{task}: {_changed(values)}" for task, values in merge.edited])
    for line in outline.lines:
        report.understand(f"{line.code} {line.title}".strip(), _facts(line))
    tree_merge.apply(project, user, merge)
    return report


def _changed(values: dict[str, str]) -> str:
    return ", ".join(f"{name} “{text}”" for name, text in values.items())


def _facts(line: Line) -> list[str]:
    facts = [f"Part of {line.levels[-1]}" if line.levels else "At the top level"]
    return facts + [f"Was {line.was}"] * bool(line.was) + [f"Plan: {line.plan}"] * bool(line.plan)


KIND = uploads.Kind("outline", _store)
