"""Words that the pages, the report and the log share."""

from elicitation.formatting import count_of, figure, likely, scientific
from elicitation.methods.heart.catalogue import term_of, with_term
from elicitation.methods.heart.wording import ABOUT_INTERVALS
from elicitation.methods.scenarios import inputs, models
from elicitation.methods.scenarios.inputs.outline import Node
from elicitation.methods.scenarios.results import ByMethod, Interval, Leaf, Measure, Plan, Scenario, ScenarioFall
from elicitation.runs import flags

GATES = {
    "or": "OR: it fails if any input fails (steps in series)",
    "and": "AND: it fails only if every input fails (in parallel)",
}

# By level: THERP's formula, and when to choose it.
DEPENDENCE = {
    "zero": ("its own, p", "Different people, at another time and place, with cues of their own."),
    "low": ("(1 + 19p)/20", "Different people with their own cues, who share a workplace or trust each other's work."),
    "moderate": (
        "(1 + 6p)/7",
        "A close colleague or a supervisor checks, or the same person much later with a new cue.",
    ),
    "high": ("(1 + p)/2", "The same person or crew soon after, with a new cue or in another place."),
    "complete": ("1", "The same person at once, from the same cue: one mistake fails both steps."),
}
CHOOSING_DEPENDENCE = (
    "Ask whether the cause of the earlier failure would also be at work here: the same person, time, place or cue. "
    "Between two levels, take the higher."
)
STUDY_FIGURE = (
    "The whole study is the sum of its tasks' HEPs: the errors to expect if each task is done once. A task counts by "
    "its higher method, and a recorded HEP is left out because it names no conditions."
)
HELD = (
    "The other APOAs are held, and BWM weights are not shared out again. Recorded HEPs, given events and other "
    "methods' figures do not move. Of two measures against one condition of a task, the stronger counts."
)
IMPORTANCE = (
    "Fussell-Vesely is the share of the scenario's probability that would go if the leaf could not fail. Risk "
    "reduction worth is the factor by which it would fall; ∞ means that the scenario could not happen."
)
EXPECTED = "Failures to expect are the demands times the mean of the draws, which is usually above the point value."
VERDICTS = {
    "met": "met",
    "met_with_reservations": "met, with reservations",
    "not_met": "not met",
    "open": "not judged, as a leaf has lost a HEP",
    None: "no result",
}
NO_RARE_EVENT_SUM = "There is no rare-event sum: the minimal cut sets are too many to add up."


def too_large(nodes: int, depth: int) -> str:
    return f"A tree holds at most {nodes:,} gates and leaves, in at most {depth} levels below its top."


def title(scenario: inputs.Scenario | ScenarioFall | models.Scenario) -> str:
    return f"S{scenario.number} {scenario.name}"


def plan_title(plan: Plan) -> str:
    """In full, as P1 is a CREAM position in the same report."""
    return f"Plan {plan.number}: {plan.name}"


def first_of(problems: list[str]) -> str:
    return problems[0] + f" And {len(problems) - 1} more." * (len(problems) > 1)


def gaps(move: ScenarioFall) -> list[str]:
    """Why a scenario has no figures before and after, or which methods have no part in them."""
    if move.problems:
        return [first_of(move.problems)]
    return [f"{each.label} is left out. {first_of(each.problems)}" for each in move.left_out]


def line(node: Node) -> str:
    """All that is stored of a node. A gate's number is left out, as other edits move it."""
    text = f"{node.kind.upper()} {node.label}".strip() if node.is_gate else node.name
    return "› " * node.depth + "; ".join(filter(None, (text, details(node))))


def task_of(node: Node) -> str:
    """For a leaf whose words name failures and not the task."""
    return f"Task {node.name}" if node.failures else ""


def details(node: Node) -> str:
    parts = []
    if node.kind == "event":
        parts.append(f"given as {node.probability:.10g}, source: {node.source}")
    if node.dependence != "zero" or node.reason:
        parts.append(f"{node.dependence} dependence on the step before" + f": {node.reason}" * bool(node.reason))
    return "; ".join(parts)


def some_of(names: list[str], most: int = 3) -> str:
    shown = [f"“{each}”" for each in names[:most]] + [f"{len(names) - most} more"] * (len(names) > most)
    return " and ".join(filter(None, (", ".join(shown[:-1]), shown[-1])))


def rests_on(names: list[str]) -> str:
    have = "has no range of its own" if len(names) == 1 else "have no range of their own"
    return f"The figure rests largely on {some_of(names)}, which {have}."


def interval(found: Interval | None) -> str:
    return likely(found).removeprefix("Likely ") or "No range"


def about_interval(by: ByMethod) -> str:
    if not (found := by.interval):
        return str(by.no_interval)
    held = f" It leaves out any doubt about {count_of(found.held, 'fixed figure')}." * bool(found.held)
    return (
        f"The range runs from the 5th to the 95th percentile of {found.draws:,} draws, in which tasks of one "
        f"type, and one panel's answers, move together.{held} {ABOUT_INTERVALS}"
    )


def notes_on(by: ByMethod) -> list[str]:
    is_expected = by.failures_per_year is not None and by.mean not in (None, by.probability)
    return [about_interval(by), *[EXPECTED] * is_expected, *[NO_RARE_EVENT_SUM] * (by.rare_event is None)]


def limit(number: float) -> str:
    """A target or a limit, in full: it is the user's own number, and no estimate."""
    digits, exponent = f"{number:.9E}".split("E")
    return figure(number, 10) if number >= 0.001 or not number else f"{digits.rstrip('0').rstrip('.')}E{int(exponent)}"


def verdict(kind: str | None, reservations: list[flags.Flag]) -> str:
    return VERDICTS[kind] + f" ({flags.headings(reservations).lower()})" * (kind == "met_with_reservations")


def target(scenario: Scenario | ScenarioFall) -> str:
    if scenario.target is None:
        return "–"
    return f"{limit(scenario.target)}: {verdict(scenario.verdict, scenario.flags)}"


def condition(epc: int, name: str) -> str:
    return with_term(name, term_of(epc))


def fix_first(scenario: Scenario) -> str:
    """In a few words."""
    if scenario.capped:
        names = [f"{each.code} {each.title}".strip() for each in scenario.capped]
        return f"{some_of(names, 2)}, capped at 1"
    first = next(iter(scenario.conditions), None)
    return f"{condition(first.epc, first.name)}: {fall(first.share)}" if first and first.share else ""


def worth(event: Leaf) -> str:
    if event.fussell_vesely is None:
        return "–"
    return "∞" if event.risk_reduction_worth is None else amount(event.risk_reduction_worth, 4)


def amount(number: float | None, digits: int = 3) -> str:
    if number is None:
        return "–"
    return scientific(number) if 0 < number < 0.001 else f"{number:,.0f}" if number >= 1000 else figure(number, digits)


def fall(share: float) -> str:
    """A very small fall is not shown as none, nor a very large one as all."""
    if share < 0.0005:
        return "≈0%"
    return f"−{min(share, 0.999):.1%}" if share < 0.0095 or 0.995 <= share < 1 else f"−{share:.0%}"


def money(number: float | None) -> str:
    return "–" if number is None else f"{number:,.2f}".removesuffix(".00")


def cost(plan: Plan) -> str:
    if plan.cost is None:
        return "Not given"
    return money(plan.cost) + f" and {plan.uncosted} not costed" * bool(plan.uncosted)


def reduction(measure: Measure) -> str:
    return f"{figure(100 * measure.reduction, 10)}%"


def reach(measure: Measure) -> str:
    reached = count_of(measure.tasks, "task") if measure.tasks else "no assessed task has the condition"
    return f"{measure.where or 'Every task'} ({reached})"
