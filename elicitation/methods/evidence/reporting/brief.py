"""The evidence's share of the brief."""

from elicitation.methods.evidence import wording
from elicitation.methods.evidence.inputs import Inputs
from elicitation.methods.evidence.reporting import verdict
from elicitation.methods.evidence.results import Results
from elicitation.runs.briefs import Brief, Room
from elicitation.runs.documents import Reading


def share(reading: Reading[Inputs, Results], room: Room) -> Brief:
    results = reading.results
    return Brief(
        name="Evidence",
        findings=verdict.paragraphs(results, room.named),
        flags=results.flags_of_evidence,
        limits=f"Evidence changes no judged HEP. {wording.LIMITS}",
    )
