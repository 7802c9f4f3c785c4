"""The chlorine study's three scenarios."""

from elicitation.methods.heart import examples as heart
from elicitation.methods.scenarios import edits
from elicitation.methods.scenarios.inputs.outline import Node
from elicitation.projects import changes
from elicitation.projects.models import Project, User
from elicitation.projects.tree import Tree

# Each line is a depth, then a gate and its label, or a task's code.
_CHLORINE = {
    "A drum travels with a loose clamp": [
        (0, "or", ""),
        (1, "and", "Neither check finds the loose clamp"),
        (2, "task", "1.1.1"),
        (2, "task", "1.1.2"),
        (1, "task", "1.2"),
    ],
    "Unsafe driving goes uncorrected": [
        (0, "or", ""),
        (1, "task", "2.1"),
        (1, "or", "A warning gets no response"),
        (2, "and", "Nobody notices the warning"),
        (3, "task", "2.2.1.1"),
        (3, "task", "2.2.1.2"),
        (2, "task", "2.2.2"),
    ],
    "A small leak is not stopped": [(0, "or", ""), (1, "task", "3.1"), (1, "task", "3.2")],
}


def chlorine(user: User) -> Project:
    project = heart.chlorine(user)
    tasks = Tree(project).by_key
    with changes.changing(project):
        for event, (name, lines) in enumerate(_CHLORINE.items(), 1):
            nodes = [
                Node(kind, depth, task=tasks[text].pk) if kind == "task" else Node(kind, depth, text)
                for depth, kind, text in lines
            ]
            edits.add(
                project, user, {"name": name, "description": f"Event {event} of the published study.", "tree": nodes}
            )
    return project
