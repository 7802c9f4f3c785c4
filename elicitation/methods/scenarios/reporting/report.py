"""The sections of the report on scenarios and plans."""

from elicitation.formatting import count_of, one_in, rounded
from elicitation.methods.scenarios import wording
from elicitation.methods.scenarios.inputs import Inputs
from elicitation.methods.scenarios.reporting import figures, tables
from elicitation.methods.scenarios.reporting.figures import fault_tree
from elicitation.methods.scenarios.results import ByMethod, Plan, Results, Scenario
from elicitation.runs import flags
from elicitation.runs.documents import Picture, Reading, Section

_METHOD = (
    "A scenario is a fault tree, in which a task stands for its failure. An AND gate fails if every "
    "input does, and an OR gate if any does. The exact value counts a leaf that stands twice as one event. The "
    "rare-event sum adds up the minimal cut sets, and is never below it."
)
_INDEPENDENCE = (
    "Leaves are taken as independent, except where a THERP dependence level is stated. A common cause that the tree "
    "leaves out can make an AND gate far likelier to fail than shown."
)
_VERDICT = (
    "A verdict on a target is by the method that gives the most. A target is plainly met only where the scenario has "
    "no flag, of its own or from a leaf."
)


def sections(reading: Reading[Inputs, Results]) -> list[Section]:
    scenarios, found = reading.results.scenarios, []
    if scenarios:
        overview = Section("Scenarios", [tables.summary(scenarios)])
        for text in (_METHOD, _INDEPENDENCE):
            overview.say(text)
        overview.say(_VERDICT)
        if limit := reading.inputs.credit_limit:
            overview.say(f"The project's limit on credit for people is {wording.limit(limit)}.")
        elif limit == 0:
            overview.say("The project has switched off the check on credit for people.", "quote")
        overview.say(wording.IMPORTANCE, "note")
        found += [overview, *map(_scenario, scenarios)]
    if plans := reading.results.plans:
        compared = Section("Plans for improvement", [tables.plans_compared(plans)])
        compared.say(
            "A plan shows what the figures would become. It changes no answer and no other result of this report."
        )
        compared.say(f"{wording.STUDY_FIGURE} {wording.HELD}", "note")
        found += [compared, *(_plan(plan, reading) for plan in plans)]
    return found


def _scenario(scenario: Scenario) -> Section:
    section, by = Section(wording.title(scenario), level=2), scenario.by()
    if scenario.description:
        section.say(scenario.description)
    if by:
        section.say(_headline(scenario, by))
    section.blocks += flags.as_table("What stands against this figure", scenario.flags)
    for problem in dict.fromkeys(
        [*scenario.problems, *(cause for each in scenario.methods for cause in each.problems)]
    ):
        section.say(problem, "quote")
    sheets, event_trees = figures.for_report(scenario)
    section.blocks += [Picture(name, sheet.caption) for name, sheet in sheets.items()]
    if left_out := len(fault_tree.sheets(scenario.nodes, by)) - len(sheets):
        section.say(
            f"The drawing is too large for this report, which leaves out {count_of(left_out, 'sheet')}.", "note"
        )
    section.blocks.append(tables.tree(scenario, by))
    if not by:
        return section
    section.say(" ".join(wording.notes_on(by)), "note")
    section.blocks.append(tables.importance(by))
    if scenario.capped:
        section.say(f"Fix first: {wording.fix_first(scenario)}. HEART's chapter says what that takes.")
    if scenario.conditions:
        section.blocks.append(tables.conditions(scenario, 8))
    for group in by.event_trees:
        if (name := figures.event_tree_name(scenario, group)) in event_trees:
            section.blocks += [Picture(name, event_trees[name].caption), tables.paths(group)]
    return section


def _headline(scenario: Scenario, by: ByMethod) -> str:
    words = f" ({one_in(by.probability)})" if by.probability else ""
    text = f"Its probability is {rounded(by.probability)}{words}. HEPs: {by.label}"
    text += ", the method that gives the most." if len(scenario.complete) > 1 else "."
    if scenario.target is not None:
        text += f" The target of {wording.limit(scenario.target)} is {wording.VERDICTS[scenario.verdict]}."
    if (demands := scenario.demands_per_year) is not None:
        verb = "the point value gives" if by.mean is None else "expect"
        failures = rounded(scenario.failures_per_year)
        text += f" At {wording.amount(demands, 6)} demands a year, {verb} {failures} failures a year."
    return text


def _plan(plan: Plan, reading: Reading[Inputs, Results]) -> Section:
    section = Section(wording.plan_title(plan), level=2)
    if plan.description:
        section.say(plan.description)
    section.blocks.append(tables.measures(plan, reading.labels))
    standing = [each for name, own in tables.flags_after(plan) for each in flags.inherited(name, own)]
    section.blocks += flags.as_table("What would still stand against its figures", standing)
    return section
