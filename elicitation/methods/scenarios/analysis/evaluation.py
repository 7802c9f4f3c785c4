"""Each scenario, by each method's HEPs."""

from collections import Counter
from dataclasses import asdict

from calculations import InputError, fault_tree
from calculations.fault_tree import FaultTree
from elicitation.methods.heart.analysis import fixing
from elicitation.methods.heart.results import CappedTask, Driver
from elicitation.methods.scenarios import outline
from elicitation.methods.scenarios.analysis import doubts, spread
from elicitation.methods.scenarios.analysis.forest import Forest
from elicitation.methods.scenarios.analysis.improving import move
from elicitation.methods.scenarios.analysis.sources import GIVEN, Sources, label_of
from elicitation.methods.scenarios.models import HUMAN, LEAVES
from elicitation.typed import Json, load

MOST_EVENT_TREE_STEPS = 26  # one for each letter
_HEADLINE = ("probability", "rare_event", "interval", "no_interval", "mean", "target_met", "failures_per_year")
_ROUNDING = 1e-12


def of_all(forest: Forest, sources: Sources) -> list[Json]:
    found = [_of_scenario(each, forest, sources) for each in forest.scenarios.values()]
    for scenario in found:
        leaves = forest.events(scenario["number"])
        tasks = {leaf["task"] for leaf in leaves}
        scenario["capped"] = [each for each in sources.study.capped if each["id"] in tasks]
        for by in scenario["methods"]:
            rows = [] if by["problems"] else _ranking(forest.tree(scenario["number"]), leaves, by, sources)
            by["conditions"] = _capped_first(rows, scenario["capped"])
        scenario["conditions"] = across_methods(scenario)
    return doubts.added(found, forest, sources)


def again(scenarios: list[Json], forest: Forest, lowered: Sources) -> list[Json]:
    """Today's results with some APOAs lowered, but with no ranking of conditions."""

    def is_reached(scenario: Json) -> bool:
        return any(leaf["task"] in lowered.cuts for leaf in forest.events(scenario["number"]))

    found = [
        _of_scenario(each, forest, lowered) if each["probability"] is not None and is_reached(each) else each
        for each in scenarios
    ]
    judged = doubts.added(found, forest, lowered)
    return [after if is_reached(before) else before for before, after in zip(scenarios, judged, strict=True)]


def across_methods(scenario: Json) -> list[Json]:
    """The ranking by the method that gives the most, before and after: another may take over once a condition goes."""
    methods = {by["method"]: by for by in scenario["methods"] if not by["problems"]}
    today = {method: by["probability"] for method, by in methods.items()}
    afters: dict[int, dict[str, float]] = {}
    rows: dict[int, Json] = {}
    for method, by in methods.items():
        for each in by["conditions"]:
            rows[each["epc"]] = each
            afters.setdefault(each["epc"], dict(today))[method] = each["after"]
    for epc, own in afters.items():
        highest = max(own, key=own.__getitem__)
        rows[epc] = rows[epc] | move(scenario["probability"], own[highest]) | {"method": highest}
    return _capped_first(_by_fall(list(rows.values())), scenario["capped"])


def _by_fall(rows: list[Json]) -> list[Json]:
    return sorted(rows, key=lambda row: (-round(row["share"], 12), row["epc"]))


def _of_scenario(scenario: Json, forest: Forest, sources: Sources) -> Json:
    """Its headline is by the method that gives the most, which is the cautious one."""
    number, methods = scenario["number"], []
    leaves = forest.events(number)
    problems = forest.problems(number) + sources.problems(leaves)
    if not problems:
        try:
            tree = forest.tree(number)
        except InputError as error:
            problems = [str(error)]
        else:
            methods = [
                {"method": method, "label": label_of(method)} | _by(method, scenario, tree, leaves, sources)
                for method in sources.methods_for(leaves)
            ]
    complete = [each for each in methods if not each["problems"]]
    # Of equals, one that borrowed less.
    highest = max(complete, key=lambda each: (each["probability"], -len(each["borrowed"])), default={})
    if methods and not highest:
        problems = list(dict.fromkeys(cause for each in methods for cause in each["problems"]))
    headline = {name: highest.get(name) for name in ("method", *_HEADLINE)}
    if headline["failures_per_year"] is not None:
        headline["failures_per_year"] = max(each["failures_per_year"] for each in complete)
    return scenario | headline | {"problems": problems, "methods": methods}


def _by(method: str, scenario: Json, tree: FaultTree, leaves: list[Json], sources: Sources) -> Json:
    values = {leaf["id"]: value for leaf in leaves if (value := sources.value(leaf, method)) is not None}
    if problems := [
        f"“{leaf['name']}” has no result{f' by {label_of(method)}' * (leaf['kind'] == 'task' and method != GIVEN)}."
        for leaf in leaves
        if leaf["id"] not in values
    ]:
        blank = dict.fromkeys((*_HEADLINE, "upper", "most_credit"))
        return blank | {
            "problems": problems,
            "gates": {},
            "events": [],
            "event_trees": [],
            "borrowed": [],
            "unranged": [],
        }
    result = tree.evaluate(values)
    events: list[Json] = [
        {name: leaf[name] for name in ("id", "name", "task", "dependence")}
        | {"own_probability": values[leaf["id"]], **asdict(result.events[leaf["id"]]), "flags": sources.flags_of(leaf)}
        for leaf in leaves
    ]
    drawn = spread.of(tree, leaves, values, result, lambda leaf: sources.draws(leaf, method), scenario["target"])
    target, demands = scenario["target"], scenario["demands_per_year"]
    is_met = None if target is None else result.probability <= target * (1 + _ROUNDING)
    return drawn | {
        "problems": [],
        "probability": result.probability,
        "rare_event": result.rare_event,
        "target_met": None if is_met and any(map(sources.lapsed, leaves)) else is_met,
        "failures_per_year": None if demands is None else demands * drawn["mean"],
        "borrowed": [
            {"id": leaf["id"], "name": leaf["name"], "method": source, "label": label_of(source)}
            for leaf in leaves
            if (source := sources.method_of(leaf, method) or method) != method
        ],
        "most_credit": _most_credit(tree, leaves, values) if result.rare_event is not None else None,
        "gates": {name: asdict(gate) for name, gate in result.gates.items()},
        # Rounded, so that events which tie keep the tree's order.
        "events": sorted(events, key=lambda each: -round(each["fussell_vesely"] or 0, 12)),
        "event_trees": _event_trees(scenario["nodes"], result),
    }


def _most_credit(tree: FaultTree, leaves: list[Json], values: Json) -> Json | None:
    names = {leaf["id"]: leaf["name"] for leaf in leaves if leaf["kind"] in HUMAN}
    if len(names) < 2 or not (found := tree.most_human_credit(values, list(names))):
        return None
    return {"leaves": [names[each] for each in found.events if each in names], "probability": found.probability}


def _ranking(tree: FaultTree, leaves: list[Json], by: Json, sources: Sources) -> list[Json]:
    """What the scenario would fall to without each condition."""
    study, method = sources.study, by["method"]
    tasks = [leaf["task"] for leaf in leaves if study.explains(leaf["task"], sources.method_of(leaf, method) or "")]
    present = Counter(epc for task_id in tasks for epc in study.tasks[task_id]["epcs"])
    if not present:
        return []
    cases = [sources.after(study.cuts([{"epc": epc, "reduction": 1, "within": tasks}])) for epc in present]
    own = {each["id"]: each["own_probability"] for each in by["events"]}
    unchanged, *changed = tree.probabilities(
        {
            leaf["id"]: [own[leaf["id"]]]
            + [case.value(leaf, method) if leaf["task"] in case.cuts else own[leaf["id"]] for case in cases]
            for leaf in leaves
        }
    ).tolist()
    rows = [
        # Many cases at once may round differently from one alone, and no change must show as none.
        {"epc": epc, "name": study.name_of(epc), "tasks": count}
        | move(by["probability"], by["probability"] if after >= unchanged else after)
        for (epc, count), after in zip(present.items(), changed, strict=True)
    ]
    return _by_fall(rows)


def _event_trees(nodes: list[Json], result: fault_tree.Evaluation) -> list[Json]:
    """One for each flat group: a gate whose inputs are all leaves, and all different."""
    found = []
    for at, gate in enumerate(nodes):
        steps = [nodes[each] for each in outline.inputs_of(nodes, at)]
        is_flat = all(step["kind"] in LEAVES for step in steps) and len({step["id"] for step in steps}) == len(steps)
        if is_flat and 1 < len(steps) <= MOST_EVENT_TREE_STEPS:
            probabilities = [result.events[step["id"]].probability for step in steps]
            found.append(
                {
                    "gate": gate["id"],
                    "name": gate["name"],
                    "kind": gate["kind"],
                    "steps": [
                        {"name": step["name"], "dependence": step["dependence"], "probability": p}
                        for step, p in zip(steps, probabilities, strict=True)
                    ],
                    "paths": list(map(asdict, fault_tree.event_tree(gate["kind"], probabilities))),
                }
            )
    return found


def _capped_first(rows: list[Json], capped: list[Json]) -> list[Json]:
    by_epc = {each["epc"]: each for each in rows}
    ranked = fixing.capped_first([Driver(epc, 0, 0) for epc in by_epc], load(list[CappedTask], capped))
    return [by_epc[each.epc] | {"capped_tasks": each.capped_tasks} for each in ranked]
