"""Adds an outline to the tree, and says what was understood."""

from dataclasses import dataclass

from elicitation.formatting import listed
from elicitation.projects import tree_merge, uploads
from elicitation.projects.tree import Tree
from elicitation.tables.faults import quoted

from .lines import Line, Outline
from .reading import read


@dataclass(kw_only=True)
class OutlineReport(uploads.Report):
    outline: Outline
    merge: tree_merge.Merge


def _fill(plan: uploads.Plan) -> None:
    tree = Tree(plan.project)
    existing = tree.tasks
    outline = plan.read(read, [task.code for task in existing])
    merge = tree_merge.plan(plan.project, outline.tasks, tree)
    plan.report = report = OutlineReport(
        consequences=outline.problems + merge.consequences, notes=list(outline.notes), outline=outline, merge=merge
    )
    # With no code to go by, a second upload would add everything again.
    titles = {task.title.casefold() for task in existing if task.parent_id is None}
    uncoded = [line for line in outline.lines if not (line.typed_code or line.levels)]
    if twins := [quoted(line.title) for line in uncoded if line.title.casefold() in titles]:
        report.consequences.append(f"The project already has {listed(twins, 5)}. This adds another of the same name.")
    if 0 < 2 * len(uncoded) < sum(1 for line in outline.lines if line.typed_code):
        strays = listed((f"{line.code} {quoted(line.title)}" for line in uncoded), 8)
        report.notes.append(f"These have no code, unlike the rest. Check that they are tasks: {strays}.")
    report.add("Add", "task", [f"{task.code} {task.title}".strip() for task in merge.new])
    report.add("Change", "task", [f"{task}: {_changed(values)}" for task, values in merge.edited])
    for line in outline.lines:
        report.understand(f"{line.code} {line.title}".strip(), _facts(line))
    tree_merge.gather(plan, merge)


def _changed(values: dict[str, str]) -> str:
    return ", ".join(f"{name} “{text}”" for name, text in values.items())


def _facts(line: Line) -> list[str]:
    facts = [f"Part of {line.levels[-1]}" if line.levels else "At the top level"]
    return facts + [f"Was {line.was}"] * bool(line.was) + [f"Plan: {line.plan}"] * bool(line.plan)


KIND = uploads.Kind("outline", _fill)
