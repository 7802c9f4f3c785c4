"""The card that stands beside another method's HEPs."""

from elicitation.methods.evidence.reporting import marks, verdict
from elicitation.methods.evidence.results import Results
from elicitation.typed import Json


def shown(results: Results, task_id: int | None) -> Json | None:
    if task_id is None:
        said = verdict.paragraphs(results)
        return {"task": None, "paragraphs": said, "flags": results.flags} if said else None
    task = next((each for each in results.tasks if each.id == task_id), None)
    if not task or not (task.counted or task.pooled):
        return None
    found = marks.in_detail(task, results.methods)
    parts = (task.counted, task.estimated, *(each.updated for each in task.judged.values()))
    flags = [flag for part in parts if part for flag in part.flags]
    return {"task": task, "marks": found, "scale": marks.scale_of(found), "flags": flags}
