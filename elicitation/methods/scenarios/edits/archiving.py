"""In an archive a measure has its action's words and owner, as it had when it was the only kind of action."""

from elicitation.projects.registry import Reshaped, Tables

_MEASURES, _PLANS, _FORMER_OWNERS = "scenarios.measure", "scenarios.plan", "scenarios.owner"
_ACTIONS, _OWNERS = "risk.action", "risk.owner"


def _on_export(tables: Tables) -> Tables:
    actions = {each["id"]: each for each in tables[_ACTIONS]}
    measures = [
        each | {"action": action["description"], "owner": action["owner"]}
        for each in tables[_MEASURES]
        for action in [actions[each["as_action"]]]
    ]
    return tables | {_MEASURES: measures, _FORMER_OWNERS: tables[_OWNERS]}


def _on_import(tables: Tables) -> Tables:
    """An archive from before there were actions gains one for each measure. Owners keep their numbers, for its runs."""
    removed = {each["id"]: each.get("removed", False) for each in tables[_PLANS]}
    actions, measures = list(tables[_ACTIONS]), []
    number, last_id = (max((each[name] for each in actions), default=0) for name in ("number", "id"))
    for each in map(dict, tables[_MEASURES]):
        words, owner = each.pop("action", ""), each.pop("owner", None)
        if "as_action" not in each:
            number, last_id = number + 1, last_id + 1
            each["as_action"] = last_id
            actions.append(
                {"id": last_id, "number": number, "description": words, "owner": owner, "status": "proposed"}
                | {"conditions": [each["epc"]], "task": each.get("task"), "removed": removed[each["plan"]]}
            )
        measures.append(each)
    owners = tables[_OWNERS] or tables[_FORMER_OWNERS]
    return {_PLANS: tables[_PLANS], _MEASURES: measures, _ACTIONS: actions, _OWNERS: owners}


MEASURES = Reshaped((_PLANS, _MEASURES, _FORMER_OWNERS, _ACTIONS, _OWNERS), _on_export, _on_import)
