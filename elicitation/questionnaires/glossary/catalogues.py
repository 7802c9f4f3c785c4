"""What a method declares of the words on which its answers rest."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from elicitation.projects.models import Project
from elicitation.questionnaires import registry
from elicitation.questionnaires.best_worst.wording import SCALE
from elicitation.questionnaires.counted import Counted
from elicitation.questionnaires.glossary.words import Term


@dataclass(frozen=True)
class Text:
    part: str  # names it within its entry, in forms and in REST
    label: str
    term: Term
    standard: str = ""  # the English that was shipped, which the project may have changed
    among: str = ""  # experts choose between the texts of a catalogue that share this, so these must differ


@dataclass(frozen=True)
class Entry:
    key: str  # a slug, unique among all methods; holds no database id
    label: str  # as it stands in "The translation of …"
    texts: Sequence[Text]


@dataclass(frozen=True)
class Catalogue:
    title: str
    kinds: Collection[str]  # of the questions that show it
    entries: Callable[[Project], Iterable[Entry]]
    # Gives what finds the keys of the entries on which an answer rests. Without it, an answer rests on them all.
    used: Callable[[Project], Callable[[Counted], Collection[str]]] | None = None


CATALOGUES: dict[str, Catalogue] = {}  # by title


def add(catalogue: Catalogue) -> None:
    """Methods that share one each name their own kinds of question."""
    earlier = CATALOGUES.get(catalogue.title, catalogue)
    CATALOGUES[catalogue.title] = replace(catalogue, kinds={*earlier.kinds, *catalogue.kinds})


def of(project: Project) -> list[Catalogue]:
    kinds = set(registry.kinds_of(project.methods))
    return [each for each in CATALOGUES.values() if kinds.intersection(each.kinds)]


def scale(key: str, name: str, kinds: Collection[str], steps: Mapping[int, str]) -> Catalogue:
    """A catalogue of one entry, as the steps of a scale are worded together."""
    texts = [Text(str(number), str(number), Term(english), among="steps") for number, english in steps.items()]
    return Catalogue(f"The scale of {name}", kinds, lambda project: [Entry(key, f"the scale of {name}", texts)])


def comparisons(*kinds: str) -> Catalogue:
    return scale("comparison-scale", "comparisons", kinds, {number: each.english for number, each in SCALE.items()})
