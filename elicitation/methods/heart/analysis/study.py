"""A snapshot, arranged by task with only the answers in force."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.inputs.comparisons import Comparisons
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.runs.set_aside import never_withdrawn
from elicitation.typed import Json

KINDS = ("identify", "importance", "apoa", "compare")


@dataclass
class TaskAnswers:
    """What the analyst and each expert (by id) said of one task."""

    id: int
    code: str
    title: str
    entry: Entry
    put_to_panel: bool
    dismissed: dict[str, Json] = field(default_factory=dict)  # by what the disagreement is about
    silent: dict[str, int] = field(default_factory=dict)  # by kind, how many were asked and never answered
    type_votes: dict[int, str] = field(default_factory=dict)
    condition_votes: dict[int, list[int]] = field(default_factory=dict)
    importance: dict[int, dict[int, int]] = field(default_factory=dict)
    apoas: dict[int, dict[int, float]] = field(default_factory=dict)
    comparisons: dict[int, Comparisons] = field(default_factory=dict)
    on_other_wording: set[int] = field(default_factory=set)
    on_reworded_entry: dict[str, set[int]] = field(default_factory=dict)  # by a label such as "EPC 2"
    abstained: list[Json] = field(default_factory=list)
    comments: list[Json] = field(default_factory=list)

    def take(self, answer: Json) -> None:
        expert, kind, value = answer["expert"], answer["kind"], answer["value"]
        if answer["comment"]:
            self.comments.append({"expert": expert, "kind": kind, "text": answer["comment"]})
        if answer.get("stale") and value is not None:
            self.on_other_wording.add(expert)
        for label in answer.get("reworded", ()):
            self.on_reworded_entry.setdefault(label, set()).add(expert)
        if value is None:
            self.abstained.append({"expert": expert, "kind": kind})
        elif kind == "identify":
            if value["gtt"] is not None:
                self.type_votes[expert] = value["gtt"]
            if value["epcs"] is not None:
                self.condition_votes[expert] = value["epcs"]
        elif kind == "compare":
            self.comparisons[expert] = Comparisons.from_json(value)
        else:
            scores = self.importance if kind == "importance" else self.apoas
            scores[expert] = {int(epc): score for epc, score in value[kind].items()}

    @property
    def voters(self) -> list[int]:
        return sorted({*self.type_votes, *self.condition_votes})

    def without(self, expert: int) -> "TaskAnswers":
        names = ("type_votes", "condition_votes", "importance", "apoas", "comparisons")
        rest: Json = {name: {who: own for who, own in getattr(self, name).items() if who != expert} for name in names}
        return replace(self, **rest)


class Study:
    def __init__(self, snapshot: Json) -> None:
        self.snapshot = snapshot
        self.model: str = snapshot["model"]
        self.own_anchors: bool = snapshot["own_anchors"]
        self.catalogue = Catalogue.from_json(snapshot["catalogue"])
        included = [expert for expert in snapshot["experts"] if not expert["excluded_because"]]
        self.groups = {group for expert in included for group in expert["groups"]}
        included_ids = {expert["id"] for expert in included}
        self.history = [answer for answer in snapshot["answers"] if answer["expert"] in included_ids]
        self.tasks = self.tasks_after(self.history)
        self.most_voters = max((len(task.voters) for task in self.tasks), default=0)
        self.traditional_group = {expert["id"] for expert in included if "traditional" in expert["groups"]}
        self.uses_bwm = "bwm" in self.groups or any(
            task.importance or task.comparisons or task.entry.importance or task.entry.best or task.entry.worst
            for task in self.tasks
        )
        # A study that has given no numbers yet is a traditional one.
        self.uses_traditional = (
            not self.uses_bwm
            or "traditional" in self.groups
            or any(task.apoas or task.entry.apoa or task.entry.recorded_hep for task in self.tasks)
        )

    def with_excluded(self) -> "Study | None":
        """As if nobody were excluded. None if that would add no answer."""
        if len(self.history) == len(self.snapshot["answers"]):
            return None
        experts = [each | {"excluded_because": ""} for each in self.snapshot["experts"]]
        return Study(self.snapshot | {"experts": experts})

    def with_withdrawn(self) -> "Study | None":
        """As if nobody had taken an answer back by abstaining in a later round. None if nobody has."""
        kept = never_withdrawn(self.history, lambda each: (each["expert"], each["task"], each["kind"]))
        return Study(self.snapshot | {"answers": kept}) if len(kept) < len(self.history) else None

    def nominal(self, task: TaskAnswers, gtt: str) -> float:
        return task.entry.nominals.get(gtt) or self.catalogue.types[gtt].nominal

    def multiplier(self, task: TaskAnswers, epc: int) -> float:
        return task.entry.multipliers.get(epc) or task.entry.listed_multiplier(self.catalogue, epc)

    def tasks_after(self, answers: Iterable[Json]) -> list[TaskAnswers]:
        """The answers are oldest first, and each expert's last word on a question stands."""
        tasks = {
            task["id"]: TaskAnswers(**task | {"entry": Entry.from_json(task["entry"])})
            for task in self.snapshot["tasks"]
        }
        latest = {(answer["expert"], answer["task"], answer["kind"]): answer for answer in answers}
        for (_, task_id, _), answer in sorted(latest.items()):
            tasks[task_id].take(answer)
        return list(tasks.values())
