"""What a task still lacks, whichever methods the study uses."""

from elicitation.methods.heart.analysis.choices import Choices
from elicitation.methods.heart.results.task import Gap


def of_task(choices: Choices) -> list[Gap]:
    has_several = len(choices.epcs or ()) > 1
    lacks: dict[Gap, object] = {
        "choices": not choices.is_settled,
        "apoas": choices.unweighed and choices.task.entry.recorded_hep is None,
        "anchors": has_several and not choices.fixed_anchors,
        "comparisons": has_several and not (choices.usable_comparisons or choices.analyst_comparisons),
        "new_comparisons": len(choices.asked_anchors) == 2 and choices.on_other_anchors,
    }
    return [gap for gap, is_lacking in lacks.items() if is_lacking]
