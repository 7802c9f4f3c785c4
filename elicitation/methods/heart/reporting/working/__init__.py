"""One task's whole working, from each expert's answer to the HEP. It shows a run's figures and computes none."""

from collections.abc import Callable

from elicitation.methods.heart.reporting.working import choices, methods, trust
from elicitation.methods.heart.reporting.working.reading import TaskReading
from elicitation.runs.documents import Section


def sections(read: TaskReading) -> list[Section]:
    parts: tuple[Callable[[TaskReading], Section], ...] = (
        choices.task_type,
        choices.conditions,
        methods.traditional,
        methods.best_worst,
        trust.agreement,
        trust.sensitivity,
        choices.remarks,
    )
    return [section for part in parts if (section := part(read)).blocks]
