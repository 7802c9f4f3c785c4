"""The results as tables, for the pages and the report alike."""

from collections.abc import Iterator, Mapping

from django.utils.text import capfirst

from elicitation.formatting import percent, rounded, scientific
from elicitation.methods.scenarios import wording
from elicitation.methods.scenarios.inputs import outline
from elicitation.methods.scenarios.reporting.figures.event_tree import path_names
from elicitation.methods.scenarios.results import ByMethod, ConditionFall, EventTree, Fall, Gate, Leaf, Plan, Scenario
from elicitation.runs import flags
from elicitation.runs.documents import Table


def summary(scenarios: list[Scenario]) -> Table:
    """A scenario has one verdict, which stands on its first row."""
    rows = []
    for scenario in scenarios:
        flagged = f"\nFlags: {flags.headings(scenario.flags)}" * bool(scenario.flags)
        first = [wording.title(scenario) + flagged, wording.target(scenario)]
        for at, cells in enumerate(list(map(_in_short, scenario.methods)) or [["–", "No result", "–", "–"]]):
            rows.append(([wording.title(scenario), ""] if at else first) + cells)
    header = ["Scenario", "Target", "HEPs by", "Probability", "5th to 95th percentile", "Failures a year"]
    return Table("The probability of each scenario, on one demand", header, rows, text_columns=3)


def _in_short(by: ByMethod) -> list[str]:
    figures = ["No result", "–"] if by.problems else [rounded(by.probability), wording.interval(by.interval)]
    return [by.label, *figures, rounded(by.failures_per_year)]


def tree(scenario: Scenario, by: ByMethod | None) -> Table:
    nodes, figures, rows = scenario.nodes, by.of_nodes if by else {}, []
    for node, (gate, _) in zip(nodes, outline.places(nodes), strict=True):
        own = figures.get(node.id)
        remarks = _remarks(own, by) if by and isinstance(own, Leaf) else ()
        rows.append(
            [
                "\n".join(
                    filter(None, (node.caption, wording.task_of(node), capfirst(wording.details(node)), *remarks))
                ),
                node.kind.upper() if node.is_gate else node.kind.capitalize(),
                "" if gate is None else nodes[gate].name.split()[0],
                scientific(own.probability if own else None),
                scientific(own.rare_event) if isinstance(own, Gate) else "",
            ]
        )
    header = ["Gate or leaf", "Kind", "Under", "Exact", "Rare-event sum"]
    return Table("Every gate and leaf", header, rows, text_columns=3)


def _remarks(event: Leaf, by: ByMethod) -> Iterator[str]:
    if event.dependence != "zero":
        yield f"Without the dependence, {scientific(event.own_probability)}"
    yield from (f"By {each.label}, for want of its own" for each in by.borrowed if each.id == event.id)
    if event.flags:
        yield f"Flags: {flags.headings(event.flags)}"


def importance(by: ByMethod) -> Table:
    rows = [
        [each.caption, scientific(each.probability), percent(each.fussell_vesely), wording.worth(each)]
        for each in by.events
    ]
    return Table("The leaves that matter most", ["Leaf", "Probability", "Fussell-Vesely", "Risk reduction worth"], rows)


def conditions(scenario: Scenario, count: int) -> Table:
    rows = [
        [
            f"{each.epc} {wording.condition(each.epc, each.name)}",
            str(each.tasks),
            rounded(each.after),
            _fall(each),
        ]
        for each in scenario.conditions[:count]
    ]
    return Table("What to fix first", ["Condition (EPC)", "Tasks", "Without it", "Fall"], rows)


def _fall(condition: ConditionFall) -> str:
    return "Hidden by the cap" if condition.capped_tasks and not condition.share else percent(condition.share)


def paths(group: EventTree) -> Table:
    rows = [
        [name, limbs, "Failure" if path.fails else "Success", scientific(path.probability)]
        for (name, limbs), path in zip(path_names(group), group.paths, strict=True)
    ]
    totals = [
        ["All", "", word, scientific(sum(path.probability for path in group.paths if path.fails == fails))]
        for word, fails in (("Success", False), ("Failure", True))
    ]
    return Table(f"Paths through {group.name}", ["Path", "Limbs", "Ends in", "Probability"], rows, totals, 3)


def plans_compared(plans: list[Plan]) -> Table:
    """A column a plan. Every plan of a run has the same figures before."""

    def moved(move: Fall | None) -> str:
        return rounded(move.after) + f" ({wording.fall(move.share)})" * bool(move.share) if move else "–"

    rows, no_result = [], ["No result"] * (len(plans) + 1)
    if study := plans[0].study:
        rows.append(["Whole study: sum of HEPs", rounded(study.before), *(moved(plan.study) for plan in plans)])
    for moves in zip(*(plan.scenarios for plan in plans), strict=True):
        first = moves[0]
        if not first.methods:
            rows.append(["\n".join([wording.title(first), *wording.gaps(first)]), *no_result])
        for by in zip(*(move.methods for move in moves), strict=True):
            name = wording.title(first) + f", by {by[0].label}" * (len(first.methods) + len(first.left_out) > 1)
            rows.append([name, rounded(by[0].before), *map(moved, by)])
        for each in first.left_out if first.methods else ():
            name = f"{wording.title(first)}, by {each.label}"
            rows.append([f"{name}\n{wording.first_of(each.problems)}", *no_result])
        if first.methods and first.target is not None:
            verdicts = (first.verdict_before, *(move.verdict for move in moves))
            name = f"S{first.number} target of {wording.limit(first.target)}"
            rows.append([name, *(capfirst(wording.VERDICTS[each]) for each in verdicts)])
        if any(doubts := [first.flags_before, *(move.flags for move in moves)]):
            rows.append([f"S{first.number} flags", *(str(len(each)) for each in doubts)])
        if first.failures_per_year is not None:
            rates = (first.failures_per_year_before, *(move.failures_per_year for move in moves))
            rows.append([f"S{first.number} failures a year", *map(rounded, rates)])
    totals = [
        ["Measures", "", *(str(len(plan.measures)) for plan in plans)],
        ["Cost", "", *map(wording.cost, plans)],
    ]
    header = ["Figure", "Today", *(wording.plan_title(plan) for plan in plans)]
    return Table("Today, and after each plan", header, rows, totals)


def flags_after(plan: Plan) -> list[tuple[str, list[flags.Flag]]]:
    """What would still stand against each of a plan's figures."""
    found = [("Whole study", plan.flags), *((f"S{each.number}", each.flags) for each in plan.scenarios)]
    return [(name, own) for name, own in found if own]


def measures(plan: Plan, owners: Mapping[int, str]) -> Table:
    rows = [
        [
            f"{each.epc} {wording.condition(each.epc, each.condition)}",
            each.action or "–",
            wording.reach(each),
            owners.get(each.owner, "–") if each.owner else "–",
            wording.reduction(each),
            wording.money(each.cost),
        ]
        for each in plan.measures
    ]
    header = ["Condition (EPC)", "What will be done", "Where", "Owner", "APOA lower by", "Cost"]
    return Table(f"Measures of {wording.plan_title(plan)}", header, rows, text_columns=4)
