"""Gives the results that release 1 stored the flags that their own figures imply."""

from elicitation.methods.operators.analysis import evaluation_flags, system
from elicitation.methods.operators.snapshot import EVALUATION, NETWORK
from elicitation.runs.flags import Flag, flag
from elicitation.typed import Json

_UNCHECKED = "An earlier version calculated this, and did not check {}."


def add_keys(results: Json) -> None:
    if study := results.get(EVALUATION):
        unchecked = flag("unchecked", _UNCHECKED.format("what exclusions or the analyst's own grades did to it"))
        study["flags"], names = [*evaluation_flags.of_weights(study), unchecked], system.names(study["indices"])
        most = evaluation_flags.most_assessors(study)
        for each in study["operators"]:
            each["flags"] = study["flags"] + evaluation_flags.of_grades(each, names, most)
    if study := results.get(NETWORK):
        study["flags"] = list(map(_as_flag, study["warnings"]))
        if study["model"]:
            study["flags"].append(flag("unchecked", _UNCHECKED.format("for twins, or for values that clipping hid")))
            study["model"] |= {"reach_unclipped": None, "ranges": [], "residual_reach": None}
            study["validation"]["twins"] = []
        for each in study["predictions"]:
            each["flags"] = study["flags"] + list(map(_as_flag, each["warnings"][len(study["warnings"]) :]))


def _as_flag(warning: str) -> Flag:
    return flag("missing" if "missing" in warning else "unreliable", warning)
