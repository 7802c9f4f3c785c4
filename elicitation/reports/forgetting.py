"""Erasing an expert from issued revisions, and their comments from stored runs. No figure changes."""

from typing import Any

from elicitation.questionnaires.models import Expert

_REMOVED = "(removed)"  # not blank, so that a run's results still follow from its inputs


def forget_expert(expert: Expert, with_comments: bool, **kwargs: Any) -> None:
    ids_in_runs = {}  # an imported revision has the ids of another project
    for revision in expert.project.revisions.all():
        for entry in revision.context["experts"]:
            if entry["number"] == expert.number:
                entry.update(name=expert.name, education="", experience_years=None, field="")
                ids_in_runs[revision.run_id] = entry["id"]
        revision.save(update_fields=["context"])
    for run in expert.project.runs.iterator(1) if with_comments else ():
        if expert_id := ids_in_runs.get(run.pk) if run.imported else expert.pk:
            _remove_comments([run.inputs, run.results], expert_id)
            run.erasures += 1
            run.save(update_fields=["inputs", "results", "erasures"])


def _remove_comments(value: Any, expert_id: int, under: str = "") -> None:
    if isinstance(value, list):
        for each in value:
            _remove_comments(each, expert_id, under)
    elif isinstance(value, dict):
        name = "text" if under == "comments" and "text" in value else "comment"
        if value.get("expert") == expert_id and value.get(name):
            value[name] = _REMOVED
        for key, each in value.items():
            _remove_comments(each, expert_id, key)
