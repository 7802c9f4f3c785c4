"""Each scenario, by each method's HEPs."""

from collections import Counter
from typing import TypeVar

from calculations import InputError, fault_tree
from calculations.fault_tree import FaultTree
from elicitation.methods.heart.analysis import fixing
from elicitation.methods.scenarios.analysis import flags, spread
from elicitation.methods.scenarios.analysis.forest import Forest
from elicitation.methods.scenarios.analysis.sources import GIVEN, Sources, label_of
from elicitation.methods.scenarios.inputs import PlacedLowering, outline
from elicitation.methods.scenarios.inputs.outline import Node, Outline
from elicitation.methods.scenarios.models import HUMAN, LEAVES
from elicitation.methods.scenarios.results import (
    Borrowed,
    ByMethod,
    ConditionFall,
    Credit,
    EventTree,
    Gate,
    HighestFall,
    Leaf,
    Scenario,
    Step,
    fall,
)
from elicitation.typed import known, replace

MOST_EVENT_TREE_STEPS = 26  # one for each letter
_ROUNDING = 1e-12
Row = TypeVar("Row", bound=ConditionFall)


def of_all(unevaluated: list[Scenario], forest: Forest, sources: Sources) -> list[Scenario]:
    found = [_of_scenario(each, forest, sources) for each in unevaluated]
    for scenario in found:
        leaves = forest.events(scenario.number)
        tasks = {leaf.task for leaf in leaves}
        scenario.capped = [each for each in sources.study.capped if each.id in tasks]
        for by in scenario.methods:
            rows = [] if by.problems else _ranking(forest.tree(scenario.number), leaves, by, sources)
            by.conditions = fixing.capped_first(rows, scenario.capped)
        scenario.conditions = across_methods(scenario)
    return flags.added(found, forest, sources)


def again(scenarios: list[Scenario], forest: Forest, lowered: Sources) -> list[Scenario]:
    """Today's results with some APOAs lowered, but with no ranking of conditions."""

    def is_reached(scenario: Scenario) -> bool:
        return any(leaf.task in lowered.cuts for leaf in forest.events(scenario.number))

    found = [
        _of_scenario(each, forest, lowered) if each.probability is not None and is_reached(each) else each
        for each in scenarios
    ]
    judged = flags.added(found, forest, lowered)
    return [after if is_reached(before) else before for before, after in zip(scenarios, judged, strict=True)]


def across_methods(scenario: Scenario) -> list[HighestFall]:
    """The ranking by the method that gives the most, before and after: another may take over once a condition goes."""
    today = {by.method: known(by.probability) for by in scenario.complete}
    afters: dict[int, dict[str, float]] = {}
    conditions: dict[int, ConditionFall] = {}
    for by in scenario.complete:
        for each in by.conditions:
            conditions[each.epc] = each
            afters.setdefault(each.epc, dict(today))[by.method] = each.after
    rows = []
    for epc, own in afters.items():
        highest, each = max(own, key=own.__getitem__), conditions[epc]
        rows.append(
            HighestFall(*fall(known(scenario.probability), own[highest]), epc, each.name, each.tasks, method=highest)
        )
    return fixing.capped_first(_by_fall(rows), scenario.capped)


def _by_fall(rows: list[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: (-round(row.share, 12), row.epc))


def _of_scenario(scenario: Scenario, forest: Forest, sources: Sources) -> Scenario:
    """Its headline is by the method that gives the most, which is the cautious one."""
    methods, leaves = [], forest.events(scenario.number)
    problems = forest.problems(scenario.number) + sources.problems(leaves)
    if not problems:
        try:
            tree = forest.tree(scenario.number)
        except InputError as error:
            problems = [str(error)]
        else:
            methods = [_by(method, scenario, tree, leaves, sources) for method in sources.methods_for(leaves)]
    if not (complete := [each for each in methods if not each.problems]):
        problems = problems or list(dict.fromkeys(cause for each in methods for cause in each.problems))
        return replace(scenario, problems=problems, methods=methods)
    # Of equals, one that borrowed less.
    highest = max(complete, key=lambda each: (known(each.probability), -len(each.borrowed)))
    rates = [each.failures_per_year for each in complete if each.failures_per_year is not None]
    return replace(
        scenario,
        methods=methods,
        method=highest.method,
        probability=highest.probability,
        rare_event=highest.rare_event,
        interval=highest.interval,
        no_interval=highest.no_interval,
        mean=highest.mean,
        target_met=highest.target_met,
        failures_per_year=max(rates, default=None),
    )


def _by(method: str, scenario: Scenario, tree: FaultTree, leaves: list[Node], sources: Sources) -> ByMethod:
    values = {leaf.id: value for leaf in leaves if (value := sources.value(leaf, method)) is not None}
    if problems := [
        f"“{leaf.name}” has no result{f' by {label_of(method)}' * (leaf.kind == 'task' and method != GIVEN)}."
        for leaf in leaves
        if leaf.id not in values
    ]:
        return ByMethod(method=method, label=label_of(method), problems=problems)
    result, target, demands = tree.evaluate(values), scenario.target, scenario.demands_per_year
    events = [
        Leaf(
            leaf.id,
            leaf.name,
            leaf.task,
            leaf.dependence,
            values[leaf.id],
            **vars(result.events[leaf.id]),
            flags=sources.flags_of(leaf),
            failure=leaf.failure,
        )
        for leaf in leaves
    ]
    drawn = spread.of(tree, leaves, values, result, lambda leaf: sources.draws(leaf, method), target)
    is_met = None if target is None else result.probability <= target * (1 + _ROUNDING)
    return ByMethod(
        method=method,
        label=label_of(method),
        problems=[],
        probability=result.probability,
        rare_event=result.rare_event,
        interval=drawn.interval,
        no_interval=drawn.no_interval,
        mean=drawn.mean,
        upper=drawn.upper,
        unranged=drawn.unranged,
        target_met=None if is_met and any(map(sources.lapsed, leaves)) else is_met,
        failures_per_year=None if demands is None else demands * drawn.mean,
        borrowed=[
            Borrowed(leaf.id, leaf.name, source, label_of(source))
            for leaf in leaves
            if (source := sources.method_of(leaf, method) or method) != method
        ],
        most_credit=_most_credit(tree, leaves, values) if result.rare_event is not None else None,
        gates={name: Gate(gate.probability, gate.rare_event) for name, gate in result.gates.items()},
        # Rounded, so that events which tie keep the tree's order.
        events=sorted(events, key=lambda each: -round(each.fussell_vesely or 0, 12)),
        event_trees=_event_trees(scenario.nodes, result),
    )


def _most_credit(tree: FaultTree, leaves: list[Node], values: dict[str, float]) -> Credit | None:
    has_failures = any(leaf.failures for leaf in leaves)
    names = {leaf.id: leaf.caption if has_failures else leaf.name for leaf in leaves if leaf.kind in HUMAN}
    if len(names) < 2 or not (found := tree.most_human_credit(values, list(names))):
        return None
    return Credit([names[each] for each in found.events if each in names], found.probability)


def _ranking(tree: FaultTree, leaves: list[Node], by: ByMethod, sources: Sources) -> list[ConditionFall]:
    """What the scenario would fall to without each condition."""
    study, method, today = sources.study, by.method, known(by.probability)
    tasks = [
        leaf.task for leaf in leaves if leaf.task and study.explains(leaf.task, sources.method_of(leaf, method) or "")
    ]
    present = Counter(epc for task_id in tasks for epc in study.tasks[task_id].epcs or ())
    if not present:
        return []
    cases = [sources.after(study.cuts([PlacedLowering(epc, 1, None, tasks)])) for epc in present]
    own = {each.id: each.own_probability for each in by.events}
    unchanged, *changed = tree.probabilities(
        {
            leaf.id: [own[leaf.id]]
            + [known(case.value(leaf, method)) if leaf.task in case.cuts else own[leaf.id] for case in cases]
            for leaf in leaves
        }
    ).tolist()
    rows = [
        # Many cases at once may round differently from one alone, and no change must show as none.
        ConditionFall(*fall(today, today if after >= unchanged else after), epc, study.name_of(epc), count)
        for (epc, count), after in zip(present.items(), changed, strict=True)
    ]
    return _by_fall(rows)


def _event_trees(nodes: Outline, result: fault_tree.Evaluation) -> list[EventTree]:
    """One for each flat group: a gate whose inputs are all leaves, and all different."""
    found = []
    for at, gate in enumerate(nodes):
        steps = [nodes[each] for each in outline.inputs_of(nodes, at)]
        is_flat = all(step.kind in LEAVES for step in steps) and len({step.id for step in steps}) == len(steps)
        if is_flat and 1 < len(steps) <= MOST_EVENT_TREE_STEPS:
            probabilities = [result.events[step.id].probability for step in steps]
            shown = [
                Step(step.name, step.dependence, p, step.failure) for step, p in zip(steps, probabilities, strict=True)
            ]
            paths = list(fault_tree.event_tree(gate.kind, probabilities))
            found.append(EventTree(gate.id, gate.name, gate.kind, shown, paths))
    return found
