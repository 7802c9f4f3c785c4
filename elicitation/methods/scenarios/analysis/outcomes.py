"""The study, its scenarios and its tasks, before and after some measures."""

from collections.abc import Sequence

from elicitation.methods.heart.analysis import offered
from elicitation.methods.heart.results.task import Task
from elicitation.methods.heart.wording import METHOD_NAMES
from elicitation.methods.scenarios.analysis import evaluation
from elicitation.methods.scenarios.analysis.forest import Forest
from elicitation.methods.scenarios.analysis.improving import Cuts, Study, move
from elicitation.methods.scenarios.analysis.sources import Sources
from elicitation.runs import flags
from elicitation.typed import Json, dump, load

_COMPARED = ("target_met", "verdict", "failures_per_year", "flags")


def of_measures(measures: Sequence[Json], forest: Forest, sources: Sources, scenarios: list[Json]) -> Json:
    """`scenarios` are today's results. The top `flags` are those of the sum over the study."""
    study = sources.study
    cuts = study.cuts(measures)
    after = evaluation.again(scenarios, forest, sources.after(cuts))
    tasks = [each | {"flags": study.flags_after(each["id"], each["flags"], cuts)} for each in study.every_task]
    return {
        "study": _of_study(study, cuts),
        "flags": dump(
            offered.flags_of_sum(
                load(
                    list[Task],
                    [each | {"flags": [it | {"experts": []} for it in dump(each["flags"])]} for each in tasks],
                )
            )
        ),
        "scenarios": [_of_scenario(*pair) for pair in zip(scenarios, after, strict=True)],
        "tasks": [_of_task(study, task, cuts) for task in tasks if task["id"] in cuts],
    }


def _named(method: str) -> Json:
    return {"method": method, "label": str(METHOD_NAMES[method])}


def _of_study(study: Study, cuts: Cuts) -> Json | None:
    if not study.tasks:
        return None
    methods = [
        _named(method)
        | move(before, study.total(cuts, method))
        | {"tasks": sum(study.explains(task_id, method) for task_id in study.tasks)}
        for method in METHOD_NAMES
        if (before := study.total({}, method))
    ]
    return move(study.total({}), study.total(cuts)) | {"tasks": len(study.tasks), "methods": methods}


def _of_task(study: Study, task: Json, cuts: Cuts) -> Json:
    methods = [
        _named(method)
        | move(task[method]["hep"], study.hep(task["id"], method, cuts))
        | {"apoas": _apoas(task[method], cuts[task["id"]])}
        for method in study.methods_of(task)
    ]
    own = [flags.flag(each["kind"], each["text"]) for each in task["flags"]]
    return {name: task[name] for name in ("id", "code", "title")} | {"methods": methods, "flags": own}


def _apoas(result: Json, shares: dict[int, float]) -> list[Json]:
    return [
        {"epc": epc, "before": Study.apoa(result, epc), "after": Study.apoa(result, epc) * (1 - share)}
        for epc, share in sorted(shares.items())
    ]


def _of_scenario(before: Json, after: Json) -> Json:
    found = {name: before[name] for name in ("number", "name", "target", "problems")}
    found["left_out"] = [
        {name: each[name] for name in ("method", "label", "problems")} for each in before["methods"] if each["problems"]
    ]
    found |= {f"{name}_before": before[name] for name in _COMPARED} | {name: after[name] for name in _COMPARED}
    if before["probability"] is None:
        return found | dict.fromkeys(("before", "after", "share")) | {"methods": []}
    lowered = {each["method"]: each["probability"] for each in after["methods"]}
    methods = [
        {"method": each["method"], "label": each["label"]} | move(each["probability"], lowered[each["method"]])
        for each in before["methods"]
        if not each["problems"]
    ]
    return found | move(before["probability"], after["probability"]) | {"methods": methods}
