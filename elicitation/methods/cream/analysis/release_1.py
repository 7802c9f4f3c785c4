"""Results that release 1 stored, in today's shape."""

from calculations import context_index
from elicitation.methods.cream.analysis import disagreement, otherwise, panel, position_flags, step_flags
from elicitation.runs.flags import flag
from elicitation.typed import Json

_UNCHECKED = "An expert is excluded, and the version that calculated this did not check whether that lowers the HEP."


def bring_up_to_date(results: Json) -> None:
    study = results["cream"]
    context = study["context"]
    study["left_out"] = []
    most_raters = max((len(otherwise.counted(each)) for each in study["positions"]), default=0)
    for each in study["positions"]:
        each |= {"turnout": panel.turnout(each["panel"]["answers"] if each["panel"] else [], {})}
        each |= dict.fromkeys(otherwise.SET_ASIDE.values())
        each["disagreement"] = disagreement.find(each)
        each["flags"] = position_flags.of(each, most_raters)
        if study["agreement"]["excluded"] and any(own["source"] == "panel" for own in each["conditions"]):
            each["flags"].append(flag("unchecked", _UNCHECKED))
    for step in context["steps"]:
        uncapped = step["cfp"] and context_index.uncapped(step["basic_probability"], step["index"], context["k"])
        step |= {"uncapped": uncapped, "removed_factors": []}
    step_flags.add(context, study["positions"])
