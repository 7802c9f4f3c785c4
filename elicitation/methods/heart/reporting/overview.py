"""What a run says about the study as a whole, arranged for the dashboard and the report."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from typing import NamedTuple

from elicitation.formatting import count_of, rounded
from elicitation.methods.heart import wording
from elicitation.methods.heart.catalogue import Condition
from elicitation.methods.heart.results import CappedTask, Driver, Results
from elicitation.methods.heart.results.heps import Hep
from elicitation.methods.heart.results.task import DecidingVote, Task
from elicitation.methods.heart.wording import Method
from elicitation.runs import flags
from elicitation.runs.log_scale import Scale, holding
from elicitation.typed import fields_of

SORTS: dict[str, Callable[[Task], float | None]] = {
    "rank": lambda task: task.rank,
    "task": lambda task: 0,  # the run's own order is the tree's
    "heart": lambda task: -task.heart.uncapped_hep if task.heart else None,
    "heart_bwm": lambda task: -task.heart_bwm.uncapped_hep if task.heart_bwm else None,
    "ratio": lambda task: task.ratio and -task.ratio,
    "chance": lambda task: min(
        (-it.top_chance for it in task.heps.values() if it.top_chance is not None), default=None
    ),
}


class ErrorProne(NamedTuple):
    task: Task
    result: Hep  # the higher
    method_name: str
    causes: list[tuple[Condition, float]]  # the strongest, with their effects


class Remedied(CappedTask):
    remedy: str


class Attention(NamedTuple):
    """The tasks that have one kind of flag, each with the texts."""

    kind: str
    heading: str
    tasks: list[tuple[Task, str]]
    is_to_decide: bool


def in_order(tasks: list[Task], sort: str = "rank", reverse: bool = False) -> list[Task]:
    """Tasks with no figure to sort by come last either way."""
    keys = {task.id: key for task in tasks if (key := SORTS[sort](task)) is not None}
    known = sorted((task for task in tasks if task.id in keys), key=lambda task: keys[task.id])
    return (known[::-1] if reverse else known) + [task for task in tasks if task.id not in keys]


def methods_in(results: Results) -> list[tuple[Method, str]]:
    return [(method, name) for method, name in wording.METHOD_NAMES.items() if results.summary.by(method)]


def most_error_prone(results: Results, count: int = 5) -> list[ErrorProne]:
    conditions, found = results.catalogue.indexed().conditions, []
    for task in in_order(results.tasks)[:count]:
        if task.higher:
            result = task.heps[task.higher]
            effects = result.effects or (task.heart_bwm.effects if task.heart_bwm else None) or {}
            strongest = sorted(effects.items(), key=lambda item: (-item[1], item[0]))[:2]
            causes = [(conditions[epc], effect) for epc, effect in strongest]
            found.append(ErrorProne(task, result, wording.METHOD_NAMES[task.higher], causes))
    return found


def drivers(results: Results, count: int = 4) -> list[tuple[Condition, Driver]]:
    conditions = results.catalogue.indexed().conditions
    return [
        (conditions[each.epc], each) for each in results.summary.drivers[:count] if each.share > 0 or each.capped_tasks
    ]


def capped(tasks: list[CappedTask], conditions: Mapping[int, Condition]) -> list[Remedied]:
    """Some of a run's capped tasks, each with its remedy in words."""

    def named(condition: Condition) -> str:
        term = f", {condition.other_name}" if condition.other_name else ""
        return f"“{condition.name}” (EPC {condition.number}{term})"

    def remedy(task: CappedTask) -> str:
        names = " and ".join(named(conditions[epc]) for epc in task.remove)
        start = f"It comes to {rounded(task.uncapped_hep)} before the cap."
        if task.hep_after >= 1:
            return f"{start} Its type alone is at 1, so the task itself must change."
        return f"{start} To bring it under 1, remove {names}. That leaves {rounded(task.hep_after)}."

    return [Remedied(**fields_of(each), remedy=remedy(each)) for each in tasks]


def attention(results: Results) -> list[Attention]:
    flagged, to_decide = defaultdict(list), set()
    for task in in_order(results.tasks):
        by_kind = defaultdict(list)
        for flag in task.flags:
            by_kind[flag.kind].append(flag)
            if flag.stage:
                to_decide.add(flag.kind)
        for kind, own in by_kind.items():
            flagged[kind].append((task, flags.as_text(own)))
    return [
        Attention(kind, heading, flagged[kind], kind in to_decide)
        for kind, heading in flags.KINDS.items()
        if kind in flagged
    ]


def without_vote(task: Task, vote: DecidingVote) -> str:
    """What a task's type and conditions would become without a deciding vote."""
    parts = []
    if vote.gtt != task.gtt:
        parts.append(f"type {vote.gtt}" if vote.gtt else "no type")
    if vote.epcs != task.epcs:
        parts.append(wording.listed_epcs(vote.epcs) if vote.epcs else "no conditions")
    return f"It would have {' and '.join(parts) or 'the same conditions'}"


def heps_without_vote(task: Task, vote: DecidingVote) -> str:
    moves = []
    for method, name in wording.METHOD_NAMES.items():
        now, without = task.heps.get(method), vote.by(method)
        if now or without:
            moves.append(f"{name} {rounded(now.hep) if now else 'none'} → {rounded(without) if without else 'no HEP'}")
    return "; ".join(moves) or "It has no HEP yet"


def most_different(results: Results) -> list[Task]:
    by_id, compared = {task.id: task for task in results.tasks}, results.summary.comparison
    return [by_id[task_id] for task_id in compared.most_different] if compared else []


def log_scale(results: Results) -> Scale:
    """The ends and the decades of a scale that holds every HEP and interval."""
    heps = [each for task in results.tasks for each in task.heps.values()]
    return holding([*(each.hep for each in heps), *(each.interval.p05 for each in heps if each.interval)])


def basis(results: Results) -> str:
    """Whose judgements and which model the figures rest on."""
    summary, said = results.summary, []
    if summary.experts:
        traditional, bwm = (each.experts if each else 0 for each in (summary.heart, summary.heart_bwm))
        groups = f" ({traditional} traditional, {bwm} BWM)" if traditional and bwm else ""
        said.append(f"From {count_of(summary.experts, 'expert')}{groups}.")
    elif summary.assessed:
        said.append("From the analyst's judgements; no experts.")
    if summary.heart_bwm:
        said.append(f"{results.model.capitalize()} BWM model.")
    return " ".join(said)
