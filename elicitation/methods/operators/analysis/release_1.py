"""Results that release 1 stored, with the flags that their own figures imply."""

from elicitation import typed
from elicitation.methods.operators.analysis import system
from elicitation.methods.operators.analysis.flags import evaluation as flags
from elicitation.methods.operators.results import Results
from elicitation.runs.flags import Flag

_UNCHECKED = "An earlier version calculated this, and did not check {}."


def load(stored: typed.Json) -> Results:
    results = typed.load(Results, stored)
    if study := results.operator_evaluation:
        unchecked = Flag("unchecked", _UNCHECKED.format("what exclusions or the analyst's own grades did to it"))
        study.flags = [*flags.of_weights(study), unchecked]
        names, most = system.names(study.indices), flags.most_assessors(study)
        for operator in study.operators:
            operator.flags = study.flags + flags.of_grades(operator, names, most)
    if network := results.operator_network:
        network.flags = list(map(_as_flag, network.warnings))
        if network.model:
            network.flags.append(Flag("unchecked", _UNCHECKED.format("for twins, or for values that clipping hid")))
        for each in network.predictions:
            each.flags = network.flags + list(map(_as_flag, each.warnings[len(network.warnings) :]))
    return results


def _as_flag(warning: str) -> Flag:
    return Flag("missing" if "missing" in warning else "unreliable", warning)
