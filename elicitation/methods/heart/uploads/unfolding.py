"""Turns a row that holds several conditions or several experts into rows that each hold one of both."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from elicitation.formatting import listed
from elicitation.methods.heart.uploads import cells, headings
from elicitation.methods.heart.uploads.columns import BY_EXPERT, OF_A_CONDITION
from elicitation.methods.heart.uploads.naming import Naming
from elicitation.tables import FileColumn, Grid, Row, TableError
from elicitation.tables.cells import Cell, is_dash
from elicitation.tables.faults import quoted

Positions = dict[str, int]
_SIDE_BY_SIDE = ("epc", *OF_A_CONDITION, "effect", "epc_name")
_OF_THE_TASK = ("gtt", "gtt_name", "nominal", "recorded_hep", "hours", "extra_people", "note")
_HAVE_DECIMALS = ("apoa", "multiplier", "effect")


class Unfolding:
    def __init__(self, grid: Grid, naming: Naming) -> None:
        self._naming = naming
        self._notes = [{"note": column.at} for column in grid.having("note")]
        self._shared = _places({role: grid.having(role) for role in _SIDE_BY_SIDE})
        self._head = {role: column.at for role in _OF_THE_TASK if (column := grid.first(role))} | self._shared[0]
        self._across = [(each, headings.condition_of(each)) for each in grid.having("apoa_of_epc", "epc_applies")]
        self._types = grid.having("gtt_applies")
        by_expert: dict[str, dict[str, list[FileColumn]]] = defaultdict(lambda: defaultdict(list))
        for role, their_role in BY_EXPERT.items():
            for column in grid.having(their_role):
                by_expert[headings.expert_of(column)][role].append(column)
        if by_expert and grid.having("expert"):
            raise TableError("Experts are named both in a column and in the headings. Ignore one or the other.")
        self.experts = {name: self._places_of_expert(own) for name, own in by_expert.items()}
        side_by_side = self._notes[1:] or self._shared[1:] or self._types or self._across or self.experts
        self._is_plain = not side_by_side and "multiplier" not in self._head

    def parts(self, row: Row) -> Iterable[tuple[str, Row]]:
        """Each with the expert whom its heading names, if any."""
        if self._is_plain and (head := row.part(self._head)).text("epc").isalnum():
            return [("", head)]  # as nearly every row of a large sheet is
        return self._unfolded(row)

    def _unfolded(self, row: Row) -> Iterator[tuple[str, Row]]:
        head = row.part(self._head)
        if len(self._notes) > 1:
            head = head.holding(note="\n".join(filter(None, (row.part(each).text("note") for each in self._notes))))
        if self._types and (
            ticked := [each.parts[1] for each in self._types if row.part({"gtt": each.at}).yes_no("gtt")]
        ):
            head = head.holding(gtt="/".join(ticked))
        for at, positions in enumerate(self._shared):
            for part in self._listed(row.part(positions) if at else head):
                yield "", part
        for column, condition in self._across:
            role = "apoa" if column.role == "apoa_of_epc" else "chosen"
            part = row.part({role: column.at})
            # In the analyst's own table a 0 is a condition that does not apply. An expert's 0 counts in the mean.
            is_zero = column.numbers.get(row.number) == 0 and row.blank("expert")
            if not part.blank(role) and not is_zero and (role == "apoa" or part.yes_no(role)):
                yield "", part.holding(epc=condition)
        for name, places in self.experts.items():
            for own, shared in places:
                if any(not row.part(own).blank(role) for role in own) or (shared and "gtt" in places[0][0]):
                    for part in self._listed(row.part(shared | own)):
                        # The sheet's list of conditions is no vote of theirs, unless their type would vote for none.
                        is_vote = not shared or "gtt" in places[0][0] or part.blank("epc")
                        yield name, part if is_vote else part.holding(chosen="no")

    def _places_of_expert(self, columns: dict[str, list[FileColumn]]) -> list[tuple[Positions, Positions]]:
        """Their own columns at each place, and the sheet's column of conditions if they have none."""
        types = columns.pop("gtt", [])
        if len(types) > 1:
            raise _mean_the_same(types)
        shared = [] if "epc" in columns else [{"epc": each["epc"]} for each in self._shared if "epc" in each]
        places = _places(columns, len(shared))
        if types:
            places[0]["gtt"] = types[0].at
        return [(own, shared[index] if shared else {}) for index, own in enumerate(places)]

    def _listed(self, row: Row) -> list[Row]:
        if not (pieces := self._conditions_in(row)):
            return [_with_bare_multiplier(row)]
        lists = {"epc": pieces}
        for role in _SIDE_BY_SIDE[1:]:
            if not (text := row.text(role) if role in OF_A_CONDITION else row.loose_text(role)):
                continue
            values = cells.values_in(text, len(pieces), role in _HAVE_DECIMALS)
            if values is None and role in OF_A_CONDITION:
                cure = "Give a value for each, with “;” between them."
                row.fault(role, f"The row lists {len(pieces)} conditions, but this is {quoted(text)}. {cure}")
            lists[role] = ["" if is_dash(Cell(each)) else each for each in values or [""] * len(pieces)]
        first, *rest = (row.holding(**dict(zip(lists, own, strict=True))) for own in zip(*lists.values(), strict=True))
        rest = [each.holding(**dict.fromkeys(_OF_THE_TASK, "")) for each in rest]
        return [_with_bare_multiplier(each) for each in (first, *rest)]

    def _conditions_in(self, row: Row) -> list[str]:
        """Nothing unless the cell is a list."""
        text = row.text("epc")
        if text.isalnum() or not text:
            return []
        for pieces in cells.ways_to_list_conditions(text):
            named = [self._naming.sure_condition(piece) for piece in pieces]
            if None not in named and len(set(named)) > 1:
                return pieces
        apoas = row.loose_text("apoa")
        ways = reversed(list(cells.ways_to_list_conditions(text)))
        return next(
            (each for each in ways if cells.number(apoas) is None and cells.values_in(apoas, len(each), True)), []
        )


def _with_bare_multiplier(row: Row) -> Row:
    multiplier = row.loose_text("multiplier")
    bare = multiplier and cells.without_times_sign(multiplier)
    return row if bare == multiplier else row.holding(multiplier=bare)


def _places(columns: dict[str, list[FileColumn]], count: int = 0) -> list[Positions]:
    """The columns of each condition that stands side by side with others: by their numbers, or else in order."""
    leading = columns.get("epc") or columns.get("multiplier") or []
    places: list[Positions] = [{} for _ in range(count or len(leading) or 1)]
    slots = _slots(leading)
    for role, own in columns.items():
        if slots and len(places) > 1 and (wanted := _slots(own)) and set(wanted) <= set(slots) and _are_numbered(own):
            indices = [slots.index(slot) for slot in wanted]
        elif len(own) == len(places):
            indices = list(range(len(own)))
        else:
            indices = [sum(each.at <= column.at for each in leading[1:]) for column in own]
            is_shared = len(own) == 1 and indices[0] > 0  # such as one APOA after several conditions
            if is_shared or len(set(indices)) < len(own):
                if role in OF_A_CONDITION:
                    raise _mean_the_same(own) if len(own) > len(places) else _unpaired(own)
                continue
        for index, column in zip(indices, own, strict=True):
            places[index][role] = column.at
    return places


def _slots(columns: list[FileColumn]) -> list[int]:
    """Nothing unless they tell the columns apart. The first may have no number."""
    slots = [headings.parse(column.heading).slot or 1 for column in columns]
    return slots if len(set(slots)) == len(slots) else []


def _are_numbered(columns: list[FileColumn]) -> bool:
    return any(headings.parse(column.heading).slot for column in columns)


def _mean_the_same(columns: list[FileColumn]) -> TableError:
    return TableError(f"The columns {listed(columns)} mean the same. Keep one, and ignore, delete or rename the rest.")


def _unpaired(columns: list[FileColumn]) -> TableError:
    cure = "Give each condition its own, and number the headings alike, as in EPC 1, APOA 1, EPC 2, APOA 2."
    return TableError(f"It is not clear to which condition {listed(columns)} belongs. {cure}")
