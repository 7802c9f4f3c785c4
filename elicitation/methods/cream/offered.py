"""The results that other methods may build on."""

from elicitation.formatting import rounded
from elicitation.methods.cream import wording
from elicitation.methods.cream.analysis import disagreement, otherwise
from elicitation.runs import flags
from elicitation.runs.registry import Probability, failure_of_task
from elicitation.typed import Json


def probabilities(results: Json) -> list[Probability]:
    study, found = results["cream"], []
    for each in study["positions"]:
        key, name = f"position-{each['number']}", wording.position(each)
        task_id = each["task"]["id"] if each["task"] else None
        failure, lapsed = failure_of_task(task_id) if task_id else f"cream:{key}", _has_lapsed(each)
        label = f"{name} (fuzzy Bayesian)"
        found.append(Probability(key, label, each["hep"], None, task_id, each["flags"], failure, lapsed))
        interval = tuple(each["basic"]["interval"]) if each["basic"] else None
        middle = otherwise.middle(interval) if interval else None
        label, doubts = f"{name} (basic, middle of its interval)", _basic_flags(each, middle)
        found.append(Probability(f"{key}-basic", label, middle, interval, None, doubts, failure, lapsed))
    for each in study["context"]["steps"]:
        key, label = f"step-{each['number']}", f"{wording.step(each)} (context index)"
        found.append(Probability(key, label, each["cfp"], flags=each["flags"], failure=f"cream:{key}"))
    return found


def _has_lapsed(position: Json) -> bool:
    is_rated = any(each["source"] for each in position["conditions"])
    return not position["hep"] and (is_rated or any(position[key] for key in otherwise.SET_ASIDE.values()))


def _basic_flags(position: Json, middle: float | None) -> list[flags.Flag]:
    if not middle or position["hep"] < disagreement.TIMES * middle:
        return list(position["flags"])
    text = f"Basic CREAM takes one level a condition. With all the rated levels, the HEP is {rounded(position['hep'])}."
    return flags.in_order([*position["flags"], flags.flag("range", text)])
