"""What a worksheet says of each task, in the field's words."""

from collections import defaultdict
from collections.abc import Iterator

from elicitation.formatting import figure
from elicitation.methods.heart.inputs.entry import Entry
from elicitation.methods.heart.uploads.judged import Judged
from elicitation.methods.heart.uploads.naming import condition_in_words, type_in_words
from elicitation.methods.heart.uploads.reading import Worksheet
from elicitation.methods.heart.wording import METHOD_NAMES
from elicitation.projects.tree import Tree
from elicitation.projects.uploads import Understood

_NUMBERS = {"apoa": "APOA", "importance": "importance", "best_to_other": "best to other", "other_to_worst": "to worst"}


def tasks(sheet: Worksheet, tree: Tree, entries: dict[str, Entry]) -> list[Understood]:
    """`entries` has the analyst's entry of each judged task after the upload."""
    facts: dict[str, list[str]] = defaultdict(list)
    for (key, person), judged in sheet.judged.items():
        said = list(_said(sheet, judged, entries[key]))
        who = sheet.experts[person] if person else "Analyst" if sheet.experts else ""
        facts[key] += [f"{who} – {'; '.join(said)}"] if who and said else said
    return [
        Understood(
            str(task := tree.by_key[key]),
            facts[key] or ["Not judged here"] * tree.is_leaf(task),
            {name: ("heart", (task.pk, method)) for method, name in METHOD_NAMES.items()},
        )
        for key in sheet.tasks
    ]


def _said(sheet: Worksheet, judged: Judged, entry: Entry) -> Iterator[str]:
    catalogue = sheet.catalogue
    if gtt := judged.gtt:
        yield f"{type_in_words(catalogue.types[gtt])} ({figure(entry.nominals.get(gtt, catalogue.types[gtt].nominal))})"
    for epc in judged.rows:
        multiplier = entry.multipliers.get(epc) or entry.listed_multiplier(catalogue, epc)
        numbers = [
            f"{label} {own[epc]:.4g}" for name, label in _NUMBERS.items() if epc in (own := judged.numbers[name])
        ]
        numbers += [role for role in ("best", "worst") if judged.single.get(role) == epc]
        numbers += ["not a vote" if not judged.is_analyst else "does not apply"] * (not judged.numbers["chosen"][epc])
        yield ", ".join([f"{condition_in_words(catalogue.conditions[epc])} (×{multiplier:.4g})", *numbers])
    if recorded := judged.single.get("recorded_hep"):
        yield f"Recorded HEP {figure(recorded)}"
    elif judged.none_row or (gtt and not judged.rows):
        yield "No conditions"
