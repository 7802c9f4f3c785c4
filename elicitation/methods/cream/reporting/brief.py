"""CREAM's share of the brief."""

from elicitation.formatting import count_of, one_in, rounded
from elicitation.methods.cream import wording
from elicitation.methods.cream.inputs import Inputs
from elicitation.methods.cream.reporting import context
from elicitation.methods.cream.results import Results, rated_among
from elicitation.runs import flags
from elicitation.runs.briefs import Brief, Room, head, if_flagged
from elicitation.runs.documents import Reading, Table

_LIMITS = (
    "CREAM judges working conditions. Basic CREAM's interval is fixed for the control mode, and leaves out doubt about "
    "the ratings and the method's own error."
)


def share(reading: Reading[Inputs, Results], room: Room) -> Brief:
    study, rated = reading.results, rated_among(reading.results.ranked)
    steps = sorted(study.context.steps, key=lambda each: -(each.cfp or 2))
    brief = Brief(name="CREAM", noun="figure", limits=_LIMITS * bool(rated))
    if rated:
        brief.findings.append(
            f"{count_of(len(rated), 'position')} rated. The highest HEP is that of "
            f"{room.cut(wording.position(rated[0]))}: {rounded(rated[0].hep)}, {one_in(rated[0].hep)}."
            + if_flagged(rated[0])
        )
    brief.findings += [room.cut(line, 4) for line in wording.unranked(study)]
    if worst := next((each for each in steps if each.cfp), None):
        brief.findings.append(
            f"By the context index, the likeliest failure of {count_of(len(steps), 'step')} is that of "
            f"{room.cut(wording.step(worst))}, at {rounded(worst.cfp)}.{if_flagged(worst)}"
        )
    if lacking := sum(not each.cfp for each in steps):
        brief.findings.append(f"No result yet for {count_of(lacking, 'step')}.")
    brief.likelihoods += head(
        Table("CREAM: the worst positions", ["Position", "Flags", "Mode", "Basic CREAM", "HEP"], [], text_columns=3),
        rated,
        room.rows,
        lambda each: [
            room.cut(wording.position(each)),
            flags.headings(each.flags) or "None",
            each.basic.mode.capitalize(),
            wording.interval(each.basic.interval),
            rounded(each.hep),
        ],
        lambda rest: f"The full report has {count_of(len(rest), 'more position')}, at {rounded(rest[0].hep)} or less.",
    )
    brief.likelihoods += head(
        Table("CREAM: the context index", ["Step", "Flags", "Failure probability"], [], text_columns=2),
        steps,
        room.few,
        lambda each: [
            room.cut(wording.step(each)),
            flags.headings(each.flags) or "None",
            rounded(each.cfp) if each.cfp else "No result",
        ],
        lambda rest: f"The full report has {count_of(len(rest), 'more step')}.",
    )
    brief.flags = [flags.Flag("missing", text) for text in context.warnings(study.context)] if steps else []
    brief.flagged = {f"P{each.number}": each.flags for each in study.ranked}
    brief.flagged |= {f"step {each.number}": each.flags for each in steps if each.cfp}
    return brief
