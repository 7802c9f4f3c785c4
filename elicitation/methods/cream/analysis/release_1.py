"""Results that release 1 stored, with the flags that their own figures imply."""

from calculations import context_index
from elicitation import typed
from elicitation.methods.cream.analysis import disagreement
from elicitation.methods.cream.analysis.flags import positions, steps
from elicitation.methods.cream.results import Results, Turnout
from elicitation.runs.flags import Flag

_UNCHECKED = "An expert is excluded, and the version that calculated this did not check whether that lowers the HEP."


def load(stored: typed.Json) -> Results:
    results = typed.load(Results, stored)
    most_raters = max((len(each.counted) for each in results.positions), default=0)
    for each in results.positions:
        # Its snapshots do not say who was asked, or about what wording.
        each.turnout = Turnout(len(each.counted), len(each.answers) - len(each.counted), silent=0, awaited=0, stale=0)
        each.disagreement = disagreement.find(each)
        each.flags = positions.of(each, most_raters)
        if results.agreement.excluded and each.rests_on_panel:
            each.flags.append(Flag("unchecked", _UNCHECKED))
    for step in results.context.steps:
        if step.index is not None:
            step.uncapped = context_index.uncapped(step.basic_probability, step.index, results.context.k)
    steps.add(results.context, results.positions)
    return results
