"""What stands against a scenario's figure, and so whether a target that is met can be shown as plainly met."""

from collections.abc import Iterator

from elicitation.formatting import rounded
from elicitation.methods.scenarios import wording
from elicitation.methods.scenarios.analysis.forest import Forest
from elicitation.methods.scenarios.analysis.sources import GIVEN, Sources, label_of
from elicitation.methods.scenarios.inputs import outline
from elicitation.methods.scenarios.inputs.outline import Outline
from elicitation.methods.scenarios.models import HUMAN
from elicitation.methods.scenarios.results import ByMethod, Scenario, Verdict
from elicitation.runs import flags
from elicitation.runs.flags import Flag
from elicitation.typed import replace


def added(scenarios: list[Scenario], forest: Forest, sources: Sources) -> list[Scenario]:
    """Each with its `verdict` and its `flags`: its own, and those of its leaves and of the scenarios in it."""
    own = {each.number: list(_own(each, forest)) for each in scenarios}
    judged = []
    for scenario in scenarios:
        leaves, found = forest.events(scenario.number), list(own[scenario.number])
        for leaf in leaves:
            found += flags.inherited(f"“{leaf.name}”", sources.flags_of(leaf))
            found += [
                Flag("stale", f"“{leaf.name}” has lost its HEP by {label_of(method)}, which could be the highest.")
                for method in sources.lapsed(leaf)
            ]
        said = {(each.kind, each.text) for each in found}
        for part in forest.parts(scenario.number)[1:]:
            new = (each for each in own[part.number] if (each.kind, each.text) not in said)
            found += flags.inherited(f"In S{part.number}", new)
        found += [
            Flag("provisional", f"The round “{each.name}” is still open, so more answers may come.")
            for each in scenario.open_rounds
            if each.method in sources.apps_behind(leaves)
        ]
        is_open = scenario.target_met is None and None not in (scenario.target, scenario.probability)
        judgement: Verdict | None = "open" if is_open else verdict(scenario.target_met, found)
        judged.append(replace(scenario, flags=flags.in_order(found), verdict=judgement))
    return judged


def verdict(is_met: bool | None, reservations: list[Flag]) -> Verdict | None:
    if is_met is None:
        return None
    return "not_met" if not is_met else "met_with_reservations" if reservations else "met"


def above_target(target: float, upper: float, label: str) -> Flag:
    side = "just above" if rounded(upper) == rounded(target) else "above"
    by = f" by {label}" * (label != label_of(GIVEN))
    text = f"The 95th percentile is {rounded(upper)}{by}, which is {side} the target of {wording.limit(target)}."
    return Flag("range", text)


def _own(scenario: Scenario, forest: Forest) -> Iterator[Flag]:
    methods = scenario.complete
    if added_since := scenario.new_in_branch:
        yield Flag("missing", f"The branch that it was made from has since gained {wording.some_of(added_since)}.")
    if screened := scenario.screened_in_branch:
        yield Flag("screened", f"It leaves out what is screened out of its branch: {wording.some_of(screened)}.")
    if not methods:
        return
    for by in methods:
        for each in by.borrowed:
            yield Flag("missing", f"“{each.name}” has no HEP by {by.label}, so its {each.label} figure stands in.")
    widest, target = max(methods, key=lambda by: by.upper or 0), scenario.target
    if target is not None and scenario.target_met is not False and widest.upper and widest.upper > target:
        yield above_target(target, widest.upper, widest.label)
    for by in (each for each in methods if each.unranged):
        yield Flag("range", f"{wording.rests_on(by.unranged)} So the true figure may lie well above any shown.")
    yield from _credit(scenario, methods, forest)
    yield from _independence(scenario.nodes, forest)


def _credit(scenario: Scenario, methods: list[ByMethod], forest: Forest) -> Iterator[Flag]:
    limit = scenario.credit_limit
    if found := [(by.most_credit, by.label) for by in methods if by.most_credit]:
        least, label = min(found, key=lambda each: each[0].probability)
        if least.probability < limit * (1 - 1e-9):
            verb = "happen" if any(leaf.failures for leaf in forest.events(scenario.number)) else "fail"
            yield Flag(
                "credit",
                f"{wording.some_of(least.leaves, 6)} all {verb} with a probability of {rounded(least.probability)}"
                f"{f' by {label}' * (len(methods) > 1)}. The project's limit on credit for people is "
                f"{wording.limit(limit)}: a common cause is likelier than anything below it.",
            )
    elif limit and methods[0].rare_event is None and len(_people_in(scenario.nodes, 0, forest)) > 1:
        yield Flag("credit", "The cut sets are too many to check against the limit on credit for people.")


def _independence(nodes: Outline, forest: Forest) -> Iterator[Flag]:
    for at, gate in enumerate(nodes):
        before: set[str] = set()
        unexplained = []
        for each in outline.inputs_of(nodes, at) if gate.kind == "and" else ():
            step, people = nodes[each], _people_in(nodes, each, forest)
            if before and people - before and step.dependence == "zero" and not step.reason.strip():
                unexplained.append(step.name)
            before |= people
        if unexplained:
            yield Flag(
                "dependence",
                f"Under the AND gate “{gate.name}”, no dependence on the human failure before is assumed for "
                f"{wording.some_of(unexplained)}, and no reason is given.",
            )


def _people_in(nodes: Outline, at: int, forest: Forest) -> set[str]:
    """The human failures at or below a node."""
    below = nodes[at : outline.end_of(nodes, at)]
    included = {each.scenario for each in below if each.scenario}
    return {each.id for each in below if each.kind in HUMAN}.union(*map(forest.people, included))
