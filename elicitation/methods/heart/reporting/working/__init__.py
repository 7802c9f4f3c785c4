"""One task's whole working, from each expert's answer to the HEP. It shows a run's figures and computes none."""

from collections.abc import Callable, Mapping
from functools import partial

from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.reporting.working import choices, methods, trust
from elicitation.methods.heart.reporting.working.sheet import Sheet
from elicitation.runs.documents import Section
from elicitation.typed import Json


def sections(task: Json, catalogue: Catalogue, names: Mapping[int, str], stands_alone: bool = True) -> list[Section]:
    """One that does not stand alone leaves out what its report says once for all tasks."""
    sheet = Sheet(task, catalogue, names)
    parts: tuple[Callable[[Sheet], Section], ...] = (
        choices.task_type,
        choices.conditions,
        methods.traditional,
        methods.best_worst,
        trust.agreement,
        partial(trust.sensitivity, explains=stands_alone),
        choices.remarks,
    )
    return [section for part in parts if (section := part(sheet)).blocks]
