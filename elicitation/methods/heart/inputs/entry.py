"""The analyst's own judgement of a task. Beside a panel it overrides only what it gives."""

from itertools import chain
from typing import Annotated, Any

from calculations import heart
from elicitation.methods.heart import catalogue as catalogues
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.inputs.comparisons import Comparisons
from elicitation.questionnaires.values import Faults, number_in, one_of, text_up_to, whole_number_in
from elicitation.typed import Json, Typed, about

INACTIVITY, EXTRA_PEOPLE = 34, 37
MAX_REASON = 5000
MAX_HOURS = 72
MAX_EXTRA_PEOPLE = 100


class Entry(Typed, omit_defaults=True):
    """The analyst's own judgement of a task. It holds only what they gave; the mappings are by EPC number."""

    gtt: str | None = None
    epcs: Annotated[list[int] | None, about("Absent: left to the panel. Empty: none applies.")] = None
    best: int | None = None
    worst: int | None = None
    anchors_guessed: Annotated[bool, about("A worksheet marked none, and more than one pair fitted.")] = False
    apoa: dict[int, float] = {}
    importance: dict[int, int] = {}
    best_to_others: dict[int, int] = {}
    others_to_worst: dict[int, int] = {}
    recorded_hep: float | None = None
    nominals: Annotated[dict[str, float], about("This task's own values, by type.")] = {}
    multipliers: dict[int, float] = {}
    hours: Annotated[float | None, about("Of inactivity, for EPC 34.")] = None
    extra_people: Annotated[int | None, about("For EPC 37.")] = None
    reason: str = ""
    notes: Annotated[dict[int, str], about("The reason for each condition.")] = {}

    @property
    def comparisons(self) -> Comparisons | None:
        if not self.best_to_others:
            return None
        return Comparisons(self.best, self.worst, self.best_to_others, self.others_to_worst, self.anchors_guessed)

    @property
    def mentioned(self) -> list[int]:
        by_epc = chain(
            self.apoa, self.importance, self.best_to_others, self.others_to_worst, self.multipliers, self.notes
        )
        return sorted({*(self.epcs or ()), *by_epc, *filter(None, (self.best, self.worst))})

    def take(self, compared: Comparisons) -> None:
        self.best, self.worst, self.anchors_guessed = compared.best, compared.worst, compared.guessed
        self.best_to_others, self.others_to_worst = compared.best_to_others, compared.others_to_worst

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
    faults = Faults(given, Entry.__struct_fields__)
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
    for name, anchor in (("best", entry.best), ("worst", entry.worst)):
        if entry.epcs is not None and anchor not in (None, *entry.epcs):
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
    entry.take(comparisons)
