"""What the methods share in finding whether something that no longer counts left a figure looking better."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Protocol, TypeVar

from elicitation.projects.models import Project
from elicitation.runs.flags import Flag
from elicitation.typed import Typed

Undone = frozenset[str]
Findings = dict[str, tuple[float, str]]  # by what they are about: a figure of which less is worse, and the words

NOTICEABLE = 0.005  # of a reliability: half the last digit that a summary shows
_CHANGES = {
    "excluded": ("excluded", "with the excluded experts"),
    "withdrawn": ("missing", "with the answers that were taken back by abstaining"),
    "own": ("override", "without the analyst's own grades"),
    "removed": ("override", "with {}, which the analyst removed"),
}


class Panellist(Typed):
    """An expert, as a run knows them."""

    id: int
    excluded_because: str

    @staticmethod
    def of(project: Project) -> list["Panellist"]:
        return [Panellist(*row) for row in project.experts.values_list("id", "excluded_because")]


class _Answer(Protocol):
    @property
    def value(self) -> object: ...  # None: an abstention


Answer = TypeVar("Answer", bound=_Answer)


def flags_for(changes: Undone, compare: Callable[[str, Undone, Undone], Findings], removed: str) -> Iterator[Flag]:
    """Each change is undone alone, and together with all the others, so that no two mask each other.

    For one change, `compare` gives what is worse with its last changes undone than with its first.
    """
    words = {change: text.format(removed) for change, (_, text) in _CHANGES.items() if change in changes}
    for change, own in words.items():
        alone = compare(change, frozenset(), frozenset([change]))
        found = {about: (figure, f"{own}, {text}") for about, (figure, text) in alone.items()}
        if others := [text for other, text in words.items() if other != change]:
            its_part = compare(change, changes - {change}, changes)
            for about, (figure, text) in compare(change, frozenset(), changes).items():
                if about in its_part and (about not in found or figure < found[about][0]):
                    found[about] = figure, f"{', and '.join([own, *others])}, {text}"
        yield from (Flag(_CHANGES[change][0], text[0].upper() + text[1:]) for _, text in found.values())


def never_withdrawn(answers: Iterable[Answer], topic_of: Callable[[Answer], Hashable]) -> list[Answer]:
    """A snapshot's answers, oldest first, as if nobody had taken one back by abstaining in a later round."""
    given, kept = set(), []
    for answer in answers:
        if answer.value is not None:
            given.add(topic_of(answer))
        if answer.value is not None or topic_of(answer) not in given:
            kept.append(answer)
    return kept
