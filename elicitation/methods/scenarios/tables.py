"""The results as tables, for the pages and the report alike."""

from collections.abc import Iterator, Mapping

from django.utils.text import capfirst

from elicitation.formatting import percent, rounded, scientific
from elicitation.methods.scenarios import outline, wording
from elicitation.methods.scenarios.drawings.event_tree import path_names
from elicitation.runs import flags
from elicitation.runs.documents import Table
from elicitation.typed import Json


def summary(scenarios: list[Json]) -> Table:
    """A scenario has one verdict, which stands on its first row."""
    rows = [
        [
            wording.title(scenario)
            + f"\nFlags: {flags.headings(scenario['flags'])}" * (at == 0 and bool(scenario["flags"])),
            "" if at else wording.target(scenario),
            each.get("label", "–"),
            "No result" if each["problems"] else rounded(each["probability"]),
            "–" if each["problems"] else wording.interval(each["interval"]),
            rounded(each.get("failures_per_year")),
        ]
        for scenario in scenarios
        for at, each in enumerate(scenario["methods"] or [{"problems": scenario["problems"]}])
    ]
    header = ["Scenario", "Target", "HEPs by", "Probability", "5th to 95th percentile", "Failures a year"]
    return Table("The probability of each scenario, on one demand", header, rows, text_columns=3)


def tree(scenario: Json, by: Json | None) -> Table:
    nodes = scenario["nodes"]
    figures = {} if by is None else by["gates"] | {each["id"]: each for each in by["events"]}
    rows = [
        [
            "\n".join(
                filter(
                    None, (node["name"], capfirst(wording.details(node)), *_remarks(figures.get(node["id"], {}), by))
                )
            ),
            node["kind"].upper() if outline.is_gate(node) else node["kind"].capitalize(),
            "" if gate is None else nodes[gate]["name"].split()[0],
            scientific(figures.get(node["id"], {}).get("probability")),
            scientific(figures[node["id"]]["rare_event"]) if by and node["id"] in by["gates"] else "",
        ]
        for node, (gate, _) in zip(nodes, outline.places(nodes), strict=True)
    ]
    return Table(
        "Every gate and leaf", ["Gate or leaf", "Kind", "Under", "Exact", "Rare-event sum"], rows, text_columns=3
    )


def _remarks(event: Json, by: Json | None) -> Iterator[str]:
    if event.get("dependence", "zero") != "zero":
        yield f"Without the dependence, {scientific(event['own_probability'])}"
    for each in by["borrowed"] if by else ():
        if each["id"] == event.get("id"):
            yield f"By {each['label']}, for want of its own"
    if event.get("flags"):
        yield f"Flags: {flags.headings(event['flags'])}"


def importance(by: Json) -> Table:
    rows = [
        [each["name"], scientific(each["probability"]), percent(each["fussell_vesely"]), wording.worth(each)]
        for each in by["events"]
    ]
    return Table("The leaves that matter most", ["Leaf", "Probability", "Fussell-Vesely", "Risk reduction worth"], rows)


def conditions(scenario: Json, count: int) -> Table:
    rows = [
        [
            f"{each['epc']} {wording.condition(each['epc'], each['name'])}",
            str(each["tasks"]),
            rounded(each["after"]),
            _fall(each),
        ]
        for each in scenario["conditions"][:count]
    ]
    return Table("What to fix first", ["Condition (EPC)", "Tasks", "Without it", "Fall"], rows)


def _fall(condition: Json) -> str:
    return "Hidden by the cap" if condition["capped_tasks"] and not condition["share"] else percent(condition["share"])


def paths(group: Json) -> Table:
    rows = [
        [name, limbs, "Failure" if path["fails"] else "Success", scientific(path["probability"])]
        for (name, limbs), path in zip(path_names(group), group["paths"], strict=True)
    ]
    totals = [
        ["All", "", word, scientific(sum(path["probability"] for path in group["paths"] if path["fails"] == fails))]
        for word, fails in (("Success", False), ("Failure", True))
    ]
    return Table(f"Paths through {group['name']}", ["Path", "Limbs", "Ends in", "Probability"], rows, totals, 3)


def plans_compared(plans: list[Json]) -> Table:
    """A column a plan. Every plan of a run has the same figures before."""

    def moved(move: Json, shown: str) -> str:
        return shown + (f" ({wording.fall(move['share'])})" if move["share"] else "")

    rows, no_result = [], ["No result"] * (len(plans) + 1)
    if study := plans[0]["study"]:
        after = (moved(plan["study"], rounded(plan["study"]["after"])) for plan in plans)
        rows.append(["Whole study: sum of HEPs", rounded(study["before"]), *after])
    for moves in zip(*(plan["scenarios"] for plan in plans), strict=True):
        first = moves[0]
        if not first["methods"]:
            rows.append(["\n".join([wording.title(first), *wording.gaps(first)]), *no_result])
        for by in zip(*(move["methods"] for move in moves), strict=True):
            name = wording.title(first) + f", by {by[0]['label']}" * (len(first["methods"] + first["left_out"]) > 1)
            rows.append([name, rounded(by[0]["before"]), *(moved(each, rounded(each["after"])) for each in by)])
        for each in first["left_out"] if first["methods"] else ():
            name = f"{wording.title(first)}, by {each['label']}"
            rows.append([f"{name}\n{wording.first_of(each['problems'])}", *no_result])
        if first["methods"] and first["target"] is not None:
            verdicts = (first["verdict_before"], *(move["verdict"] for move in moves))
            name = f"S{first['number']} target of {wording.limit(first['target'])}"
            rows.append([name, *(capfirst(wording.VERDICTS[each]) for each in verdicts)])
        if any(doubts := [first["flags_before"], *(move["flags"] for move in moves)]):
            rows.append([f"S{first['number']} flags", *(str(len(each)) for each in doubts)])
        if first["failures_per_year"] is not None:
            rates = (first["failures_per_year_before"], *(move["failures_per_year"] for move in moves))
            rows.append([f"S{first['number']} failures a year", *map(rounded, rates)])
    totals = [
        ["Measures", "", *(str(len(plan["measures"])) for plan in plans)],
        ["Cost", "", *map(wording.cost, plans)],
    ]
    header = ["Figure", "Today", *(wording.plan_title(plan) for plan in plans)]
    return Table("Today, and after each plan", header, rows, totals)


def flags_after(plan: Json) -> list[tuple[str, list[flags.Flag]]]:
    """What would still stand against each of a plan's figures."""
    found = [("Whole study", plan["flags"]), *((f"S{each['number']}", each["flags"]) for each in plan["scenarios"])]
    return [(name, own) for name, own in found if own]


def measures(plan: Json, owners: Mapping[str, str]) -> Table:
    rows = [
        [
            f"{each['epc']} {wording.condition(each['epc'], each['condition'])}",
            each["action"] or "–",
            wording.reach(each),
            owners.get(str(each["owner"]), "–"),
            wording.reduction(each),
            wording.money(each["cost"]),
        ]
        for each in plan["measures"]
    ]
    header = ["Condition (EPC)", "What will be done", "Where", "Owner", "APOA lower by", "Cost"]
    return Table(f"Measures of {wording.plan_title(plan)}", header, rows, text_columns=4)
