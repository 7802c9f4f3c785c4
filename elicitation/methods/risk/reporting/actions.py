"""The actions as a table, which needs no calculation."""

from elicitation.methods.risk import wording
from elicitation.methods.risk.inputs import Inputs
from elicitation.runs.documents import InputReading, Sheet

_HEADER = (
    *("number", "description", "owner", "due", "status", "overdue", "level"),
    *("failures", "conditions", "task", "closed_on", "outcome", "to_judge_again"),
)


def sheet(reading: InputReading[Inputs]) -> Sheet:
    given = reading.inputs
    codes = {task.id: task.code for task in given.tasks}
    rows = [
        [
            each.number,
            each.description,
            "" if each.owner is None else wording.owner(each, reading.labels),
            each.due,
            each.status,
            "yes" if each.is_overdue(reading.as_of) else "no",
            wording.level(each.level),
            ", ".join(f"F{number}" for number in each.failures),
            ", ".join(f"EPC {epc}" for epc in each.conditions),
            each.task and codes.get(each.task, "deleted"),
            each.closed_on,
            each.outcome,
            ", ".join(codes[task_id] for task_id in each.to_judge_again),
        ]
        for each in given.actions
    ]
    return Sheet("Actions", list(_HEADER), rows)
