"""The sheets of the results workbook on scenarios and plans."""

from collections.abc import Iterable, Iterator, Sequence

from elicitation.methods.heart.catalogue import other_name, term_of
from elicitation.methods.scenarios import wording
from elicitation.methods.scenarios.inputs import Inputs, outline
from elicitation.methods.scenarios.results import ByMethod, ConditionFall, Fall, Leaf, Plan, Results, Scenario
from elicitation.runs import flags
from elicitation.runs.documents import Reading, Sheet

Row = Sequence[str | float | None]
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


def sheets(reading: Reading[Inputs, Results]) -> list[Sheet]:
    results = reading.results
    found = [
        scenarios(reading),
        _trees(results),
        _importance(results),
        _conditions(results),
        _plans(results),
        _measures(reading),
    ]
    return [sheet for sheet in found if sheet.rows]


def scenarios(reading: Reading[Inputs, Results]) -> Sheet:
    def row(scenario: Scenario, by: ByMethod | Scenario) -> Row:
        percentiles = [by.interval.p05, by.interval.p50, by.interval.p95] if by.interval else [None] * 3
        return [
            *(wording.title(scenario), by.method, by.probability, by.rare_event, *percentiles),
            *(scenario.target, by.target_met, scenario.demands_per_year, by.failures_per_year),
            *(" ".join(by.problems or scenario.problems), by.mean, scenario.verdict, flags.as_text(scenario.flags)),
        ]

    rows = [row(each, by) for each in reading.results.scenarios for by in _by_each_method(each)]
    columns = "scenario method probability rare_event p05 p50 p95 target target_met demands_per_year failures_per_year"
    return _sheet("Scenarios", f"{columns} problems mean verdict flags", rows)


def _by_each_method(scenario: Scenario) -> Sequence[ByMethod | Scenario]:
    return scenario.methods if scenario.methods else [scenario]


def _sheet(name: str, columns: str, rows: Iterable[Row]) -> Sheet:
    return Sheet(name, columns.split(), list(rows), probabilities=_PROBABILITIES)


def _evaluated(results: Results) -> list[tuple[Scenario, ByMethod]]:
    return [(scenario, by) for scenario in results.scenarios for by in scenario.complete]


def _trees(results: Results) -> Sheet:
    rows: list[Row] = []
    for scenario, by in _evaluated(results):
        nodes, figures = scenario.nodes, by.of_nodes
        for node, (gate, _) in zip(nodes, outline.places(nodes), strict=True):
            own = figures[node.id]
            head = [
                wording.title(scenario),
                by.method,
                node.name,
                node.kind,
                None if gate is None else nodes[gate].name,
            ]
            if isinstance(own, Leaf):
                details, doubts = [None, own.own_probability, own.dependence], own.flags
            else:
                details, doubts = [own.rare_event, None, None], scenario.flags if gate is None else []
            rows.append(
                [*head, own.probability, *details, node.reason, node.source, flags.as_text(doubts), node.failure]
            )
    columns = "scenario method name kind under probability rare_event own_probability dependence reason source flags"
    return _sheet("Scenario trees", f"{columns} failure", rows)


def _importance(results: Results) -> Sheet:
    rows: list[Row] = [
        [
            *(wording.title(scenario), by.method, each.name),
            *(
                each.probability,
                each.fussell_vesely,
                each.risk_reduction_worth,
                flags.as_text(each.flags),
                each.failure,
            ),
        ]
        for scenario, by in _evaluated(results)
        for each in by.events
    ]
    return _sheet(
        "Scenario importance",
        "scenario method name probability fussell_vesely risk_reduction_worth flags failure",
        rows,
    )


def _conditions(results: Results) -> Sheet:
    def row(scenario: Scenario, method: str, each: ConditionFall) -> Row:
        return [
            *(wording.title(scenario), method, each.epc, each.name, each.tasks, each.before, each.after, each.share),
            *(each.capped_tasks, flags.as_text(scenario.flags), _term(each.epc, each.name)),
        ]

    rows = [row(scenario, by.method, each) for scenario, by in _evaluated(results) for each in by.conditions]
    rows += [row(it, "highest", each) for it in results.scenarios if len(it.methods) > 1 for each in it.conditions]
    return _sheet(
        "Scenario conditions", "scenario method epc name tasks before after share capped_tasks flags term", rows
    )


def _plans(results: Results) -> Sheet:
    rows = ([wording.plan_title(plan), *row] for plan in results.plans for row in _of_plan(plan))
    columns = "plan figure method before after share target target_met failures_per_year problems verdict flags"
    return _sheet("Plans", columns, rows)


def _of_plan(plan: Plan) -> Iterator[Row]:
    def bare(name: str, method: str, move: Fall | None, doubts: list[flags.Flag], problems: str | None = "") -> Row:
        """With no target."""
        figures = [move.before, move.after, move.share] if move else [None] * 3
        return [name, method, *figures, None, None, None, problems, None, flags.as_text(doubts)]

    if study := plan.study:
        name = "Whole study: sum of HEPs"
        yield bare(name, "highest", study, plan.flags)
        yield from (bare(name, each.method, each, plan.flags) for each in study.methods if len(study.methods) > 1)
    for move in plan.scenarios:
        name = wording.title(move)
        yield [
            *(name, "highest", move.before, move.after, move.share, move.target, move.target_met),
            *(move.failures_per_year, " ".join(move.problems), move.verdict, flags.as_text(move.flags)),
        ]
        if len(move.methods) + len(move.left_out) > 1:
            yield from (bare(name, each.method, each, move.flags) for each in move.methods)
            yield from (bare(name, each.method, None, move.flags, " ".join(each.problems)) for each in move.left_out)
    for task in plan.tasks:
        yield from (
            bare(f"Task {task.code} {task.title}", each.method, each, task.flags, None) for each in task.methods
        )


def _measures(reading: Reading[Inputs, Results]) -> Sheet:
    rows: list[Row] = [
        [
            *(wording.plan_title(plan), each.epc, each.condition, each.reduction, each.where, each.tasks, each.action),
            *(each.owner and reading.labels.get(each.owner), each.cost, _term(each.epc, each.condition)),
        ]
        for plan in reading.results.plans
        for each in plan.measures
    ]
    return _sheet("Plan measures", "plan epc condition reduction where tasks action owner cost term", rows)


def _term(epc: int, name: str) -> str | None:
    return other_name(name, term_of(epc)) or None
