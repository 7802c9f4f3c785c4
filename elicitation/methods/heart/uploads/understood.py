"""What a worksheet says of each task, in the field's words."""

from collections import defaultdict

from elicitation.formatting import figure
from elicitation.methods.heart.catalogue import Catalogue
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.uploads.judged import Judged
from elicitation.methods.heart.uploads.naming import condition_in_words, type_in_words
from elicitation.methods.heart.uploads.reading import Worksheet
from elicitation.methods.heart.wording import METHOD_NAMES
from elicitation.projects.models import Task
from elicitation.projects.uploads import Plan, Understood

_NUMBERS = {"apoa": "APOA", "importance": "importance", "best_to_other": "best to other", "other_to_worst": "to worst"}


def tell(plan: Plan, sheet: Worksheet, tasks: dict[str, Task], entries: dict[str, Entry]) -> None:
    """`tasks` and `entries` have each task, and the analyst's entry of each judged one, as after the upload."""
    facts: dict[str, list[str]] = defaultdict(list)
    words = _Words(sheet.catalogue, entries)
    for (key, person), judged in sheet.judged.items():
        said = words.said(key, judged)
        who = sheet.experts[person] if person else "Analyst" if sheet.experts else ""
        facts[key] += [f"{who} – {'; '.join(said)}"] if who and said else said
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

    def said(self, key: str, judged: Judged) -> list[str]:
        named, gtt, numbers = self._named, judged.gtt, judged.numbers
        said = [named.get((key, gtt)) or self._type(key, gtt)] if gtt else []
        given = [(label, own) for name, label in _NUMBERS.items() if (own := numbers[name])]
        best, worst, chosen = judged.single.get("best"), judged.single.get("worst"), numbers["chosen"]
        for epc in judged.rows:
            text = named.get((key, epc)) or self._condition(key, epc)
            for label, own in given:
                if epc in own:
                    text += f", {label} {own[epc]:.4g}"
            text += ", best" * (epc == best) + ", worst" * (epc == worst)
            said.append(text if chosen[epc] else f"{text}, {'does not apply' if judged.is_analyst else 'not a vote'}")
        if recorded := judged.single.get("recorded_hep"):
            said.append(f"Recorded HEP {figure(recorded)}")
        elif judged.none_row or (gtt and not judged.rows):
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
