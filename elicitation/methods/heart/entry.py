"""The analyst's own judgement of a task. Beside a panel it overrides only what it gives."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any

from calculations import heart
from elicitation.methods.heart import catalogue as catalogues
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.comparisons import Comparisons
from elicitation.questionnaires.values import Faults, number_in, one_of, text_up_to, whole_number_in
from elicitation.typed import Json

INACTIVITY, EXTRA_PEOPLE = 34, 37
MAX_REASON = 5000
MAX_HOURS = 72
MAX_EXTRA_PEOPLE = 100
_BY_EPC = ("apoa", "importance", "best_to_others", "others_to_worst", "multipliers", "notes")


@dataclass
class Entry:
    gtt: str | None = None
    epcs: list[int] | None = None  # None leaves the set to the panel; [] says that none applies
    best: int | None = None
    worst: int | None = None
    anchors_guessed: bool = False  # a worksheet marked none, and more than one pair fitted
    apoa: dict[int, float] = field(default_factory=dict)
    importance: dict[int, int] = field(default_factory=dict)
    best_to_others: dict[int, int] = field(default_factory=dict)
    others_to_worst: dict[int, int] = field(default_factory=dict)
    recorded_hep: float | None = None
    nominals: dict[str, float] = field(default_factory=dict)  # this task's own values, by type
    multipliers: dict[int, float] = field(default_factory=dict)
    hours: float | None = None  # of inactivity, for EPC 34
    extra_people: int | None = None  # for EPC 37
    reason: str = ""
    notes: dict[int, str] = field(default_factory=dict)  # the reason for each condition

    @classmethod
    def from_json(cls, data: Json) -> "Entry":
        by_epc: Json = {name: {int(epc): value for epc, value in data.get(name, {}).items()} for name in _BY_EPC}
        return cls(**data | by_epc)

    def as_json(self) -> Json:
        """Only what the entry gives."""
        blank = asdict(Entry())
        given = {name: value for name, value in asdict(self).items() if value != blank[name]}
        return given | {
            name: {str(epc): each for epc, each in given[name].items()} for name in _BY_EPC if name in given
        }

    @property
    def comparisons(self) -> Comparisons | None:
        if not self.best_to_others:
            return None
        return Comparisons(self.best, self.worst, self.best_to_others, self.others_to_worst, self.anchors_guessed)

    @property
    def mentioned(self) -> list[int]:
        by_epc = (epc for name in _BY_EPC for epc in getattr(self, name))
        return sorted({*(self.epcs or ()), *by_epc, *filter(None, (self.best, self.worst))})

    def listed_multiplier(self, catalogue: Catalogue, epc: int) -> float:
        """The catalogue's, for this task's duration or head count."""
        listed = catalogue.conditions[epc].multiplier
        if epc == INACTIVITY and self.hours is not None:
            return heart.inactivity_multiplier(self.hours, listed)
        if epc == EXTRA_PEOPLE and self.extra_people is not None:
            return heart.team_multiplier(self.extra_people, listed)
        return listed


def checked(given: Json, catalogue: Catalogue) -> Entry:
    """From what a form or a client sent. Raises a ValidationError by field, with `name-EPC` for one condition."""
    faults = Faults(given, [each.name for each in fields(Entry)])
    known_epc = one_of(catalogue.conditions, "a condition of this project's catalogue")

    def by_epc(name: str, read: Any) -> dict[int, Any]:
        return {
            int(epc): each for epc, each in faults.check_each(name, read, given.get(name), catalogue.conditions).items()
        }

    epcs = given.get("epcs")
    entry = Entry(
        gtt=faults.check("gtt", one_of(catalogue.types, "a task type of this project's catalogue"), given.get("gtt")),
        epcs=None if epcs is None else sorted(set(faults.check_list("epcs", known_epc, epcs))),
        best=faults.check("best", known_epc, given.get("best")),
        worst=faults.check("worst", known_epc, given.get("worst")),
        apoa=by_epc("apoa", number_in(0, 1)),
        importance=by_epc("importance", whole_number_in(1, 5)),
        best_to_others=by_epc("best_to_others", whole_number_in(1, 9)),
        others_to_worst=by_epc("others_to_worst", whole_number_in(1, 9)),
        recorded_hep=faults.check("recorded_hep", number_in(catalogues.LEAST_NOMINAL, 1), given.get("recorded_hep")),
        nominals=faults.check_each(
            "nominals", number_in(catalogues.LEAST_NOMINAL, 1), given.get("nominals"), catalogue.types
        ),
        multipliers=by_epc("multipliers", number_in(1, catalogues.GREATEST_MULTIPLIER)),
        hours=faults.check("hours", number_in(0, MAX_HOURS), given.get("hours")),
        extra_people=faults.check("extra_people", whole_number_in(0, MAX_EXTRA_PEOPLE), given.get("extra_people")),
        reason=faults.check("reason", text_up_to(MAX_REASON), given.get("reason")) or "",
        notes={epc: note for epc, note in by_epc("notes", text_up_to(MAX_REASON)).items() if note},
    )
    faults.raise_any()
    if entry.recorded_hep is not None and entry.apoa:
        faults.by_field["recorded_hep"] = "Give either a recorded HEP or APOAs, not both."
    if entry.best is not None and entry.best == entry.worst and len(entry.epcs or entry.mentioned) > 1:
        faults.by_field["worst"] = "The most and the least important condition must differ."
    for name in ("best", "worst"):
        if entry.epcs is not None and getattr(entry, name) not in (None, *entry.epcs):
            faults.by_field[name] = "Choose one of the task's conditions."
    faults.raise_any()
    if entry.best_to_others or entry.others_to_worst:
        _complete_comparisons(entry, faults)
    faults.raise_any()
    return entry


def _complete_comparisons(entry: Entry, faults: Faults) -> None:
    given = Comparisons(entry.best, entry.worst, entry.best_to_others, entry.others_to_worst)
    comparisons, causes = given.completed(entry.epcs)
    faults.by_field |= {f"{name}-{epc}" if epc else name: cause for name, epc, cause in causes}
    entry.best, entry.worst, entry.anchors_guessed = comparisons.best, comparisons.worst, comparisons.guessed
    entry.best_to_others, entry.others_to_worst = comparisons.best_to_others, comparisons.others_to_worst
