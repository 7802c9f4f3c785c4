"""One task's whole working, from each expert's answer to the HEP. It shows a run's figures and computes none."""

from collections.abc import Callable
from functools import partial

from elicitation.methods.heart.reporting.working import choices, methods, trust
from elicitation.methods.heart.reporting.working.reading import TaskReading
from elicitation.runs.documents import Section


def sections(read: TaskReading, stands_alone: bool = True) -> list[Section]:
    """One that does not stand alone leaves out what its report says once for all tasks."""
    parts: tuple[Callable[[TaskReading], Section], ...] = (
        choices.task_type,
        choices.conditions,
        methods.traditional,
        methods.best_worst,
        trust.agreement,
        partial(trust.sensitivity, explains=stands_alone),
        choices.remarks,
    )
    return [section for part in parts if (section := part(read)).blocks]
