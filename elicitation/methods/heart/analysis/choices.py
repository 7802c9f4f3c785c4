"""A task's type, conditions and anchors: the panel's choice, and the analyst's override of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from calculations import heart, panel
from elicitation.methods.heart.analysis.study import Study, TaskAnswers
from elicitation.methods.heart.inputs.comparisons import Comparisons
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.results.task import Anchors, ConditionTally, TypeTally, Votes
from elicitation.typed import taken_from


class Figures(NamedTuple):
    """The first fields of either method's result."""

    hep: float
    uncapped_hep: float
    capped: bool
    effects: dict[int, float]


def _roles(anchored: panel.AnchorChoice | Entry | Comparisons | None) -> dict[str, int]:
    pairs = (("best", anchored.best), ("worst", anchored.worst)) if anchored else ()
    return {role: epc for role, epc in pairs if epc}


@dataclass(frozen=True)
class Choices:
    task: TaskAnswers
    gtt: str | None
    nominal: float | None
    epcs: list[int] | None  # None: not settled yet
    multipliers: dict[int, float]  # in the order of `epcs`
    anchors: panel.AnchorChoice | None
    panel_type: panel.TaskTypeChoice | None
    panel_conditions: panel.ConditionChoice | None
    panel_anchors: panel.AnchorChoice | None
    own_anchors: bool

    @property
    def is_settled(self) -> bool:
        return self.gtt is not None and self.epcs is not None

    @property
    def fixed_anchors(self) -> tuple[int, int] | None:
        best, worst = (self.anchors.best, self.anchors.worst) if self.anchors else (None, None)
        return (best, worst) if best and worst else None

    @property
    def asked_anchors(self) -> dict[str, int]:
        """Those that experts must compare against. They pick any other themselves."""
        roles, own = _roles(self.anchors), _roles(self.task.entry)
        by_analyst = {role: epc for role, epc in roles.items() if own.get(role) == epc}
        if self.own_anchors and (not by_analyst or len(self.epcs or ()) > 2):
            return by_analyst
        return roles

    @cached_property
    def on_other_anchors(self) -> list[int]:
        """The experts whose comparisons count, but were made against another best or worst than holds today."""
        if self.analyst_comparisons or not (asked := self.asked_anchors):
            return []
        compared = self.usable_comparisons.items()
        return [expert for expert, each in compared if not asked.items() <= _roles(each).items()]

    @cached_property
    def usable_comparisons(self) -> dict[int, Comparisons]:
        """Only those that cover exactly the task's conditions: none is ever padded or renormalised."""
        epcs = self.epcs or ()
        return {expert: each for expert, each in self.task.comparisons.items() if each.covers(epcs)}

    @cached_property
    def analyst_comparisons(self) -> Comparisons | None:
        own = self.task.entry.comparisons
        return own if own and own.covers(self.epcs or ()) else None

    @cached_property
    def unweighed(self) -> list[int]:
        """The conditions to which nobody gave an APOA."""
        given = set(self.task.entry.apoa).union(*self.task.apoas.values())
        return [epc for epc in self.epcs or () if epc not in given]

    def assess(self, apoas: dict[int, float]) -> Figures:
        """Only for a settled task."""
        hep, uncapped_hep, capped, effects = self._formula(apoas)
        return Figures(hep, uncapped_hep, capped, dict(zip(self.multipliers, effects, strict=True)))

    def uncapped_hep(self, apoas: dict[int, float]) -> float:
        """Only for a settled task."""
        return self._formula(apoas)[1]

    def _formula(self, apoas: dict[int, float]) -> tuple[float, float, bool, list[float]]:
        assert self.nominal is not None
        return heart._assess(self.nominal, self.multipliers.values(), map(apoas.__getitem__, self.multipliers))

    def votes(self) -> Votes:
        return Votes(
            gtt=taken_from(TypeTally, self.panel_type) if self.panel_type else None,
            epcs=taken_from(ConditionTally, self.panel_conditions) if self.panel_conditions else None,
            anchors=taken_from(Anchors, self.panel_anchors) if self.panel_anchors else None,
            type_votes=self.task.type_votes,
            condition_votes=self.task.condition_votes,
            importance=self.task.importance,
            apoas=self.task.apoas,
        )


def choose(study: Study, task: TaskAnswers) -> Choices:
    entry = task.entry
    nominals = study.nominals | entry.nominals
    panel_type = panel._choose_task_type(task.type_votes.values(), nominals) if task.type_votes else None
    panel_conditions = panel._choose_conditions(task.condition_votes.values()) if task.condition_votes else None
    gtt = entry.gtt or (panel_type.gtt if panel_type else None)
    epcs = entry.epcs
    if epcs is None and panel_conditions:
        epcs = list(panel_conditions.chosen)
    elif epcs is None and entry.gtt and not task.put_to_panel and not _was_weighed(task):
        epcs = []  # the analyst gave a type and no condition, and is waiting for no panel
    multipliers = {epc: study.multiplier(task, epc) for epc in epcs or ()}

    anchors = panel_anchors = None
    if epcs and len(epcs) > 1:
        ratings = {epc: [own[epc] for own in task.importance.values() if epc in own] for epc in epcs}
        if any(ratings.values()):
            panel_anchors = panel._choose_anchors(ratings, multipliers)
        ratings |= {epc: [rating] for epc, rating in entry.importance.items() if epc in ratings}
        best, worst = (anchor if anchor in epcs else None for anchor in (entry.best, entry.worst))
        anchors = panel_anchors
        if not anchors or entry.importance or best or worst:
            anchors = panel._choose_anchors(ratings, multipliers, best, worst if worst != best else None)
    return Choices(
        task,
        gtt,
        nominals.get(gtt or ""),
        epcs,
        multipliers,
        anchors,
        panel_type,
        panel_conditions,
        panel_anchors,
        study.own_anchors,
    )


def _was_weighed(task: TaskAnswers) -> bool:
    """Numbers for conditions that nobody chose must not leave the task looking free of conditions."""
    return bool(task.apoas or task.importance or task.comparisons or task.entry.apoa or task.entry.best_to_others)
