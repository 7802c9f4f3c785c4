"""The sheets of the results workbook on scenarios and plans."""

from collections.abc import Iterator
from typing import Any

from elicitation.methods.heart.catalogue import other_name, term_of
from elicitation.methods.scenarios import outline, wording
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Sheet
from elicitation.typed import Json

_PROBABILITIES = (
    "probability",
    "own_probability",
    "rare_event",
    "p05",
    "p50",
    "p95",
    "target",
    "before",
    "after",
    "mean",
)


def sheets(reading: Reading) -> list[Sheet]:
    found = [each(reading) for each in (scenarios, _trees, _importance, _conditions, _plans, _measures)]
    return [sheet for sheet in found if sheet.rows]


def scenarios(reading: Reading) -> Sheet:
    rows = [
        {"scenario": wording.title(scenario), "method": None}
        | scenario
        | by
        | (by.get("interval") or {})
        | {"problems": " ".join(by.get("problems") or scenario["problems"])}
        for scenario in reading.results["scenarios"]
        for by in scenario["methods"] or [{}]
    ]
    columns = "scenario method probability rare_event p05 p50 p95 target target_met demands_per_year failures_per_year"
    return _sheet("Scenarios", f"{columns} problems mean verdict flags", rows)


def _sheet(name: str, columns: str, rows: list[Json]) -> Sheet:
    header = columns.split()
    rows = [row | {"flags": flags.as_text(row.get("flags", ()))} for row in rows]
    cells: list[list[Any]] = [[row.get(column) for column in header] for row in rows]
    return Sheet(name, header, cells, probabilities=_PROBABILITIES)


def _evaluated(reading: Reading) -> Iterator[tuple[Json, Json, Json]]:
    """Each scenario by each method that gives a result, and the columns that say which."""
    for scenario in reading.results["scenarios"]:
        for by in (each for each in scenario["methods"] if not each["problems"]):
            yield scenario, by, {"scenario": wording.title(scenario), "method": by["method"]}


def _trees(reading: Reading) -> Sheet:
    rows = []
    for scenario, by, head in _evaluated(reading):
        nodes, figures = scenario["nodes"], by["gates"] | {each["id"]: each for each in by["events"]}
        for node, (gate, _) in zip(nodes, outline.places(nodes), strict=True):
            under = None if gate is None else nodes[gate]["name"]
            rows.append(
                figures[node["id"]]
                | ({"flags": scenario["flags"]} if gate is None else {})
                | {name: node[name] for name in ("name", "kind", "source", "reason")}
                | head
                | {"under": under}
            )
    columns = "scenario method name kind under probability rare_event own_probability dependence reason source flags"
    return _sheet("Scenario trees", columns, rows)


def _importance(reading: Reading) -> Sheet:
    rows = [each | head for _, by, head in _evaluated(reading) for each in by["events"]]
    return _sheet(
        "Scenario importance", "scenario method name probability fussell_vesely risk_reduction_worth flags", rows
    )


def _conditions(reading: Reading) -> Sheet:
    rows = [
        each | head | {"flags": scenario["flags"]}
        for scenario, by, head in _evaluated(reading)
        for each in by["conditions"]
    ]
    rows += [
        each | {"scenario": wording.title(scenario), "method": "highest", "flags": scenario["flags"]}
        for scenario in reading.results["scenarios"]
        for each in scenario["conditions"]
        if len(scenario["methods"]) > 1
    ]
    columns = "scenario method epc name tasks before after share capped_tasks flags term"
    return _sheet("Scenario conditions", columns, _with_terms(rows, "name"))


def _plans(reading: Reading) -> Sheet:
    rows = []
    for plan in reading.results["plans"]:
        wholes = [("Whole study: sum of HEPs", plan["study"] | {"flags": plan["flags"]})] if plan["study"] else []
        for name, whole in (*wholes, *((wording.title(each), each) for each in plan["scenarios"])):
            head = {"plan": wording.plan_title(plan), "figure": name, "flags": whole["flags"]}
            methods = whole["methods"] + whole.get("left_out", [])
            for each in (whole | {"method": "highest"}, *(methods if len(methods) > 1 else ())):
                rows.append(each | head | {"problems": " ".join(each.get("problems", ()))})
        for task in plan["tasks"]:
            head = {"plan": wording.plan_title(plan), "figure": f"Task {task['code']} {task['title']}"}
            rows += [each | head | {"flags": task["flags"]} for each in task["methods"]]
    columns = "plan figure method before after share target target_met failures_per_year problems verdict flags"
    return _sheet("Plans", columns, rows)


def _measures(reading: Reading) -> Sheet:
    rows = [
        each | {"plan": wording.plan_title(plan), "owner": reading.labels.get(str(each["owner"]))}
        for plan in reading.results["plans"]
        for each in plan["measures"]
    ]
    columns = "plan epc condition reduction where tasks action owner cost term"
    return _sheet("Plan measures", columns, _with_terms(rows, "condition"))


def _with_terms(rows: list[Json], name: str) -> list[Json]:
    return [row | {"term": other_name(row[name], term_of(row["epc"])) or None} for row in rows]
