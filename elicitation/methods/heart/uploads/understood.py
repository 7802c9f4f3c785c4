"""What a worksheet says of each task, in the field's words."""

from collections import defaultdict

from elicitation.formatting import figure
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.uploads.gist import Gist, Judging
from elicitation.methods.heart.uploads.naming import condition_in_words, type_in_words
from elicitation.methods.heart.wording import METHOD_NAMES
from elicitation.projects.models import Task
from elicitation.projects.uploads import Plan, Understood


def tell(plan: Plan, gist: Gist, tasks: dict[str, Task], entries: dict[str, Entry]) -> None:
    """`tasks` and `entries` have each task, and the analyst's entry of each judged one, as after the upload."""
    facts: dict[str, list[str]] = defaultdict(list)
    sheet, words = gist.sheet, _Words(gist.sheet.catalogue, entries)
    for judging in gist.judgings:
        said = words.said(judging)
        who = sheet.experts[judging.person] if judging.person else "Analyst" if sheet.experts else ""
        facts[judging.key] += [f"{who} – {'; '.join(said)}"] if who and said else said
    parents = {task.parent_id for task in tasks.values()}
    by_id = {
        task.pk: Understood(str(task), facts[task.key] or ["Not judged here"] * (task.pk not in parents))
        for task in map(tasks.__getitem__, sheet.tasks)
    }
    plan.report.understood = list(by_id.values())

    def point_to_figures() -> None:
        for task_id, each in by_id.items():
            each.figure_keys = {name: ("heart", (plan.real_id(task_id), own)) for own, name in METHOD_NAMES.items()}

    plan.then(point_to_figures)


class _Words:
    """Every expert on a task names the same few things, so each is put in words once."""

    def __init__(self, catalogue: Catalogue, entries: dict[str, Entry]) -> None:
        self._catalogue, self._entries = catalogue, entries
        self._named: dict[tuple[str, str | int], str] = {}

    def said(self, judging: Judging) -> list[str]:
        named, key, gtt = self._named, judging.key, judging.gtt
        said = [named.get((key, gtt)) or self._type(key, gtt)] if gtt else []
        said += [(named.get((key, epc)) or self._condition(key, epc)) + own for epc, own in judging.conditions.items()]
        if judging.recorded_hep:
            said.append(f"Recorded HEP {figure(judging.recorded_hep)}")
        elif judging.has_no_conditions:
            said.append("No conditions")
        return said

    def _type(self, key: str, gtt: str) -> str:
        listed = self._catalogue.types[gtt]
        nominal = self._entries[key].nominals.get(gtt, listed.nominal)
        return self._named.setdefault((key, gtt), f"{type_in_words(listed)} ({figure(nominal)})")

    def _condition(self, key: str, epc: int) -> str:
        entry, catalogue = self._entries[key], self._catalogue
        multiplier = entry.multipliers.get(epc) or entry.listed_multiplier(catalogue, epc)
        text = f"{condition_in_words(catalogue.conditions[epc])} (×{multiplier:.4g})"
        return self._named.setdefault((key, epc), text)
