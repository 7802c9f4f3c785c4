"""What screening leaves out of a study, so that it can never quietly make one look better."""

from elicitation.methods.heart.analysis import points, reuse
from elicitation.methods.heart.analysis.study import Study
from elicitation.methods.heart.inputs import Inputs, brought_back
from elicitation.methods.heart.results import LeftOut, Results
from elicitation.typed import fields_of

_BATCH = 200


def left_out(inputs: Inputs, earlier: tuple[Inputs, Results] | None) -> list[LeftOut]:
    if not inputs.screened_out:
        return []
    study, heps = Study(brought_back(inputs)), dict[int, float | None]()
    if earlier:
        same = reuse.untouched(Study(brought_back(earlier[0])), study)
        heps = {each.id: each.hep for each in earlier[1].screened_out if each.id in same}
    ids = [each.id for each in inputs.screened_tasks if each.id not in heps]
    for start in range(0, len(ids), _BATCH):
        for each in points.assess(study, [study.task(task_id) for task_id in ids[start : start + _BATCH]]):
            heps[each.choices.task.id] = max((result.hep for result in each.heps.values()), default=None)
    return [LeftOut(**fields_of(each), hep=heps.get(each.id)) for each in inputs.screened_out]
