"""What the report's method says of the shortcuts that the panel had."""

from collections.abc import Iterator

from elicitation.formatting import count_of, listed
from elicitation.methods.heart.inputs import Inputs


def sentences(given: Inputs) -> Iterator[str]:
    for each in given.narrowings:
        named = f"EPC {listed(each.epcs, len(each.epcs))}"
        yield (
            f"{'The' if each.in_force else 'For a time, the'} analyst narrowed the conditions on offer to "
            f"{len(each.epcs)} of {len(given.catalogue.conditions)}: {named}. The reason given: “{each.reason}” "
            f"Experts gave {count_of(each.answers, 'answer')} on type and conditions in this way. They could open and "
            "search the other conditions, but are likely to have chosen them less often."
        )
    excluded = {each.id for each in given.experts if each.excluded_because}
    in_force = {each.topic: each for each in given.answers if each.expert not in excluded}.values()
    if copied := sum(each.copied for each in in_force):
        yield (
            f"Experts could give an answer as the same as another of their own, and did so in {copied:,} of "
            f"{count_of(len(in_force), 'answer')}. These count like any other, but are not independent judgements."
        )
