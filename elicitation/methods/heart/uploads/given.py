"""What the table itself gave, to hold the rest of the file against."""

from collections import defaultdict

from elicitation.methods.heart.uploads.reading import Worksheet


class Given:
    """By the task's key, whoever judged it."""

    def __init__(self, sheet: Worksheet) -> None:
        self.types: dict[str, set[str]] = defaultdict(set)
        self.conditions: dict[str, set[int]] = defaultdict(set)
        self.apoas: dict[str, set[tuple[int, float]]] = defaultdict(set)
        for (key, _), each in sheet.judged.items():
            self.types[key].update(filter(None, [each.gtt]))
            self.conditions[key].update(each.rows)
            self.apoas[key].update(each.numbers["apoa"].items())
        self.typed = {key for key, own in self.types.items() if own}
        self.all_types: set[str] = set().union(*self.types.values())
        self.all_conditions: set[int] = set().union(*self.conditions.values())
        self.all_apoas: set[tuple[int, float]] = set().union(*self.apoas.values())
        self.compared = {key for (key, _), each in sheet.judged.items() if "bwm" in each.groups}
        denied = {key for (key, _), each in sheet.judged.items() if each.none_row}
        # These come out at the nominal value only because nothing was said of their conditions.
        self.bare = {key for key in self.typed - denied if not self.conditions[key]}

    def has_another_type(self, key: str, gtt: str) -> bool:
        return key in self.typed and gtt not in self.types[key]
