"""The factor study's share of the brief."""

from elicitation.formatting import count_of, fixed
from elicitation.methods.factors import wording
from elicitation.methods.factors.inputs import Inputs
from elicitation.methods.factors.results import Results
from elicitation.runs import flags
from elicitation.runs.briefs import Brief, Room, head
from elicitation.runs.documents import Reading, Table


def share(reading: Reading[Inputs, Results], room: Room) -> Brief:
    study, brief = reading.results, Brief(name="Factor study", noun="assessment")
    if not study.shortlist:
        return brief
    brief.findings.append(f"{wording.VERDICTS[study.verdict]}.")
    brief.flags, brief.limits = study.flags, f"Factor study: {wording.NORMAL_OPERATION}"
    if study.reason:
        brief.findings.append(f"There are no weights. {room.cut(study.reason, 4)}")
        return brief
    heaviest = max(study.factors, key=lambda each: each.weight or 0)
    brief.findings.append(
        f"Of {count_of(len(study.factors), 'factor')}, {room.cut(wording.factor(heaviest))} weighs most, at "
        f"{fixed(heaviest.weight)} (weights: {wording.standing(study)})."
    )
    worst_first = sorted(study.assessments, key=lambda each: (each.reliability is not None, each.reliability))
    brief.likelihoods = head(
        Table("Factor study: the least reliable", ["Name", "Flags", "Reliability P"], [], text_columns=2),
        worst_first,
        room.few,
        lambda each: [
            room.cut(each.name),
            flags.headings(each.flags) or "None",
            "No result" if each.reliability is None else wording.reliability(each.reliability),
        ],
        lambda rest: f"The full report has {count_of(len(rest), 'more assessment')}.",
    )
    brief.flagged = {f"{each.name} (no. {each.number})": flags.own(each, study) for each in worst_first}
    return brief
