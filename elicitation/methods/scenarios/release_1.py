"""Results that release 1 stored, in today's shape. No figure changes, and no target shows as plainly met."""

from elicitation.methods.scenarios.analysis import doubts, evaluation
from elicitation.methods.scenarios.models import CREDIT_LIMIT
from elicitation.runs import flags
from elicitation.typed import Json

_UNCHECKED = flags.flag(
    "unchecked",
    "Version 0.1 calculated this. It did not carry the leaves' flags or check the credit for people, and its failures "
    "a year are at the point value, which can be far below the number to expect.",
)


def fill_in(results: Json) -> None:
    for scenario in results["scenarios"]:
        found = [_UNCHECKED]
        for by in scenario["methods"]:
            upper = by["interval"] and by["interval"]["p95"]
            by |= {"upper": upper, "most_credit": None, "borrowed": [], "unranged": []}
            by["events"] = [each | {"flags": []} for each in by["events"]]
            by["conditions"] = [each | {"capped_tasks": 0} for each in by["conditions"]]
            if scenario["target_met"] and upper and upper > scenario["target"]:
                found.append(doubts.above_target(scenario["target"], upper, by["label"]))
            if by["problems"] and not scenario["problems"]:
                found.append(flags.flag("missing", f"{by['label']} has no part in the verdict. {by['problems'][0]}"))
        for each in (scenario, *scenario["methods"]):
            each |= {"mean": None, "no_interval": None if each["interval"] else "There is no range."}
            each["interval"] = each["interval"] and each["interval"] | {"mean": None}
        scenario |= {"flags": flags.in_order(found), "verdict": doubts.verdict(scenario["target_met"], found)}
        scenario |= {"capped": [], "credit_limit": CREDIT_LIMIT, "open_rounds": [], "new_in_branch": []}
        scenario["conditions"] = evaluation.across_methods(scenario)
    for plan in results["plans"]:
        plan |= {"flags": [], "tasks": [each | {"flags": []} for each in plan["tasks"]]}
        for move in plan["scenarios"]:
            for side in ("", "_before"):
                move[f"flags{side}"] = [_UNCHECKED]
                move[f"verdict{side}"] = doubts.verdict(move[f"target_met{side}"], [_UNCHECKED])
