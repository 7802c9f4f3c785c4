"""Results that release 1 stored, with the flags that their own figures imply."""

from elicitation import typed
from elicitation.methods.factors.analysis import flags
from elicitation.methods.factors.results import Results
from elicitation.runs.flags import Flag

_UNCHECKED = Flag("unchecked", "An earlier version calculated this, and did not check what exclusions did to it.")


def load(stored: typed.Json) -> Results:
    results = typed.load(Results, stored)
    flags.add(results)
    if results.excluded:
        for own in (results.flags, *(each.flags for each in results.assessments)):
            own.append(_UNCHECKED)
    return results
