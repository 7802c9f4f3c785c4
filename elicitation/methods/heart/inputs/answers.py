"""An expert's answer to each kind of question."""

from collections.abc import Callable
from typing import Annotated, Any, ClassVar, Literal

from msgspec.json import Decoder

from elicitation.methods.heart.inputs.comparisons import Comparisons
from elicitation.typed import Typed, about

Kind = Literal["identify", "importance", "apoa", "compare"]
KINDS: tuple[Kind, ...] = ("identify", "importance", "apoa", "compare")


class Identified(Typed):
    gtt: str | None
    epcs: Annotated[list[int] | None, about("Empty: none applies. Null: no vote on them.")]


class Ratings(Typed):
    importance: Annotated[dict[int, int], about("By EPC number, from 1 to 5.")]


class Apoas(Typed):
    apoa: Annotated[dict[int, float], about("By EPC number.")]


class Compared(Typed, omit_defaults=True):
    best: int | None
    worst: int | None
    best_to_others: Annotated[dict[int, int], about("By EPC number, as is `others_to_worst`.")]
    others_to_worst: dict[int, int]
    guessed: Annotated[bool, about("The anchors were not marked, and more than one pair fitted.")] = False

    @property
    def comparisons(self) -> Comparisons:
        return Comparisons(self.best, self.worst, self.best_to_others, self.others_to_worst, self.guessed)


class _Answer(Typed, tag_field="kind", omit_defaults=True, kw_only=True):
    kind: ClassVar[Kind]
    expert: int
    task: int
    round: Annotated[int | None, about("Its id; null for an upload.")]
    comment: str
    stale: Annotated[bool, about("The task has been reworded since.")] = False
    reworded: Annotated[list[str], about("Its types, conditions, translations and `failures`, if reworded since.")] = []
    copied: Annotated[bool, about("Given as the same as another of the expert's answers.")] = False

    @property
    def topic(self) -> tuple[int, int, Kind]:
        return self.expert, self.task, self.kind


class IdentifyAnswer(_Answer, tag="identify"):
    kind = "identify"
    value: Annotated[Identified | None, about("Null for an abstention, as in the other kinds.")]


class ImportanceAnswer(_Answer, tag="importance"):
    kind = "importance"
    value: Ratings | None


class ApoaAnswer(_Answer, tag="apoa"):
    kind = "apoa"
    value: Apoas | None


class CompareAnswer(_Answer, tag="compare"):
    kind = "compare"
    value: Compared | None


Answer = IdentifyAnswer | ImportanceAnswer | ApoaAnswer | CompareAnswer
# By kind: its class, and what reads its value from JSON.
READERS: dict[str, tuple[type[Answer], Callable[[Any], Any]]] = {
    "identify": (IdentifyAnswer, Decoder(Identified | None).decode),
    "importance": (ImportanceAnswer, Decoder(Ratings | None).decode),
    "apoa": (ApoaAnswer, Decoder(Apoas | None).decode),
    "compare": (CompareAnswer, Decoder(Compared | None).decode),
}
