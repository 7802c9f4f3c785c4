"""Gives a worksheet's columns their roles where a heading alone is not enough, or asks."""

import re
from collections.abc import Collection
from itertools import pairwise

from elicitation.formatting import listed
from elicitation.methods.heart.uploads import cells, contents, headings, strays
from elicitation.methods.heart.uploads.columns import BY_EXPERT, OF_A_CONDITION
from elicitation.methods.heart.uploads.naming import Naming
from elicitation.tables import IGNORE, FileColumn, Grid, TableError
from elicitation.tables.columns import heading_key
from elicitation.tables.names import name_key

_NAMES_A_TASK = re.compile(r"\b(?:task|step) ?\d|^\d+[.-]\d+\b", re.I)
_OF_TASKS = re.compile("task|step|activity", re.I)
_FORM = (
    "The headings name tasks, as they do in the export of an online form. A worksheet needs a "
    "row for each task, or for each condition of a task, with the columns task, expert, gtt, epc and apoa. Rearrange "
    "it, or put the questions to the panel in a round."
)


def assign(grid: Grid, naming: Naming, panel: Collection[str]) -> None:
    _refuse_forms(grid)
    _row_of_numbers(grid, naming)
    _row_of_multipliers(grid, naming)
    _descriptions(grid, naming)
    _tasks(grid)
    _experts(grid, naming, set(map(name_key, panel)))
    _conditions_across(grid, naming)
    _types(grid, naming)
    _conditions(grid, naming)
    _repeats(grid)
    _doubt_ratings(grid)
    strays.ask_about(grid, naming)
    if not grid.having("task", "gtt", "epc", "nominal", *BY_EXPERT.values()):
        for column in grid.having("title"):
            column.guess(IGNORE)  # any list has a column called “name”


def _refuse_forms(grid: Grid) -> None:
    named = [column for column in grid.columns if not column.chosen and _NAMES_A_TASK.search(column.heading)]
    is_placed = grid.source.chosen("heading_row") or grid.source.chosen("turned") == "yes"
    if not is_placed and (len(named) > 1 or any(headings.parse(column.heading).role for column in named)):
        if grid.header.parts and heading_key(next(iter(grid.header.headings.values()))) in ("", "item", "task"):
            grid.ask_which_way("The headings name tasks.")
        raise TableError(_FORM)


def _figures_labelled(role: str, grid: Grid, row: int) -> dict[FileColumn, str]:
    """The figures of a row whose only other cell names this role."""
    given = {each: each.cells[row].text for each in grid.columns if row in each.cells}
    figures = {each: text for each, text in given.items() if headings.is_figure(text)}
    labels = [headings.parse(text).role for each, text in given.items() if each not in figures]
    return figures if labels == [role] else {}


def _row_of_numbers(grid: Grid, naming: Naming) -> None:
    """Below conditions' names may stand their numbers, before or after their multipliers."""
    for row in grid.body[:2]:
        figures = _figures_labelled("epc", grid, row)
        named = {each: naming.sure_condition(headings.condition_of(each)) for each in figures}
        if len(figures) < 2 or not any(named.values()):
            continue
        if wrong := [each for each, text in figures.items() if cells.number(text) != named[each]]:
            cure = "Make them agree, or head each column with its number, such as “EPC 15”, and delete the row."
            raise TableError(f"Row {row} gives EPC numbers that these headings do not name: {listed(wrong)}. {cure}")
        grid.keep_rows([number for number in grid.body if number != row])
        grid.notes.append(f"Row {row} was read as the conditions' numbers.")
        return


def _row_of_multipliers(grid: Grid, naming: Naming) -> None:
    """A table with a column for each condition may give their multipliers in its first row or its last."""
    for row in {*grid.body[:1], *grid.body[-1:]}:
        figures = _figures_labelled("multiplier", grid, row)
        are_conditions = all(
            each.role == "apoa_of_epc" or naming.sure_condition(headings.condition_of(each)) for each in figures
        )
        if figures and are_conditions:
            for column, text in figures.items():
                column.aside = cells.without_times_sign(text)
            grid.keep_rows([number for number in grid.body if number != row])
            grid.notes.append(f"Row {row} was read as the conditions' multipliers.")
            return


def _descriptions(grid: Grid, naming: Naming) -> None:
    """“Description” describes whatever stands to its left."""
    for left, column in pairwise(grid.columns):
        if column.role != "title" or heading_key(column.parts[1]) not in ("description", "name"):
            continue
        is_second = column is not grid.first("title")
        if left.role in ("epc", "multiplier") and (is_second or contents.are_condition_names(column, naming)):
            column.guess("epc_name")
        elif left.role == "gtt" and (is_second or contents.are_types(column, naming)):
            column.guess("gtt_name")


def _tasks(grid: Grid) -> None:
    """“Task” may head codes or titles, and “No.” codes or the rows' numbers."""
    _yield_to_listed(grid.having("title"))
    columns = grid.having("task")
    coded = [column for column in columns if column.chosen or contents.are_codes(column)]
    for column in reversed(columns):
        if column in coded or (len(columns) == 1 and not contents.are_titles(column)):
            continue
        is_a_title = _OF_TASKS.search(column.heading) and not (coded and grid.having("title"))
        if is_a_title and len(columns) == 1:
            for description in grid.having("title"):
                description.guess(IGNORE)
        column.guess("title" if is_a_title and not grid.having("title") else IGNORE)
    if len(columns := grid.having("task")) > 1:
        numbering = [each for each in columns if contents.counts_rows(each) and not _OF_TASKS.search(each.heading)]
        for column in numbering[: len(columns) - 1]:
            column.guess(IGNORE)
    _yield_to_listed(grid.having("task"))
    first = grid.columns[0]
    if not columns and first.is_unknown and contents.are_codes(first) and grid.having("gtt", "epc"):
        first.ask("This may hold the tasks' codes.", ["task", IGNORE])
    elif (
        not grid.having("task", "title")
        and first.is_unknown
        and contents.are_titles(first)
        and grid.having("gtt", "epc")
    ):
        first.ask("No column gives the tasks. This may hold their titles.", ["title", IGNORE])
    if first.chosen and first.role == "task" and not headings.is_listed(first) and not grid.having("title"):
        for column in grid.columns[1:2]:  # headings in another language
            column.guess("title" if column.is_unknown and contents.are_titles(column) else column.role)
    _doubt_row_numbers(grid)


def _yield_to_listed(columns: list[FileColumn]) -> None:
    if any(map(headings.is_listed, columns)):
        for column in columns:
            column.guess(column.role if headings.is_listed(column) else IGNORE)


def _doubt_row_numbers(grid: Grid) -> None:
    """Numbered rows would make a task of each condition, and so lower every HEP."""
    code, title, epc = grid.first("task"), grid.first("title"), grid.first("epc")
    if not (code and title and epc and contents.counts_rows(code)) or "task" in heading_key(code.heading):
        return
    for above, row in pairwise(grid.body):
        is_same_task = above in title.texts and title.texts.get(row) in (None, title.texts[above])
        if is_same_task and epc.texts.get(row) not in (None, epc.texts.get(above)):
            cause = f"This may only number the rows, as row {row} seems to continue row {above}."
            code.ask(f"{cause} If it is ignored, tasks go by their titles.", [IGNORE, "task"])


def _experts(grid: Grid, naming: Naming, panel: set[str]) -> None:
    found: dict[FileColumn, str] = {}
    for column in grid.columns:
        parsed = headings.parse(column.heading)
        name = parsed.rest if parsed.role else column.name
        if column.chosen or not (headings.names_an_expert(name) or name_key(name) in panel):
            continue
        if parsed.role in BY_EXPERT:
            found[column] = parsed.role
        elif not parsed.role and (not column.texts or contents.are_proportions(column)):
            found[column] = "apoa"
        elif not parsed.role and contents.are_types(column, naming):
            found[column] = "gtt"
    if len(set(map(headings.expert_of, found))) < 2:
        return
    # A column of the panel's agreed value stands for theirs.
    agreed = {column.role for column in grid.columns if column not in found and column.texts}
    for column, role in found.items():
        column.guess(IGNORE if role in agreed else BY_EXPERT[role])
        column.is_harmless = role in agreed


def _conditions_across(grid: Grid, naming: Naming) -> None:
    """Tells a column for each condition from conditions side by side, whose headings may be the same."""
    parsed = {column: headings.parse(column.heading) for column in grid.columns}
    if any(parsed[column].slot is None and (column.chosen or column.texts) for column in grid.having("epc")):
        return
    named = [
        column
        for column in (*grid.having("epc", "apoa"), *grid.unknown)
        if parsed[column].role in (None, "epc", "apoa") and not column.heading.isdecimal()
        if naming.sure_condition(headings.condition_of(column))
    ]
    apoas = [column for column in named if parsed[column].role == "apoa"]
    others = [column for column in named if column not in apoas]
    filled = [column for column in others if column.texts]
    has_fractions = any(0 < value < 1 for column in filled for value in column.numbers.values())
    are_apoas = has_fractions and all(map(contents.are_proportions, filled))
    slots = sorted({parsed[column].slot or 0 for column in others})
    # A column of ones is EPC 1, not ticks, if it has APOAs beside it.
    are_ticks = all(map(contents.are_ticks, filled)) and not (apoas and all(column.numbers for column in filled))
    is_side_by_side = bool(others) and slots == list(range(1, len(slots) + 1)) and not (are_apoas or are_ticks)
    if is_side_by_side or (not others and len(apoas) == 1 and not parsed[apoas[0]].rest):
        return
    for column in apoas:
        column.guess("apoa_of_epc")
        if not (others or parsed[column].rest or "epc" in column.heading.lower()):
            column.ask("No column names the conditions.", ["apoa_of_epc", "apoa", IGNORE])
    for column in others:
        if are_apoas or not column.texts:
            column.guess("apoa_of_epc")
        elif contents.are_ticks(column) and not column.numbers:
            column.guess("epc_applies")
        elif contents.are_numbers(column):
            column.ask("The heading names a condition.", ["apoa_of_epc", "epc_applies", "epc", IGNORE])


def _types(grid: Grid, naming: Naming) -> None:
    for column in [] if grid.having("gtt") else grid.having("nominal"):
        if contents.mostly(column, lambda text: text[0].isalpha() and naming.sure_type(text)):
            column.guess("gtt")  # “E (0.02)” under “GTT (nominal HEP)”
    columns = grid.having("gtt")
    coded = [each for each in columns if contents.mostly(each, lambda text: cells.task_type(text).code)]
    for column in columns if len(coded) == 1 else ():
        if column not in coded and not headings.parse(column.heading).rest.partition(" ")[2]:
            is_named = contents.are_types(column, naming) and not grid.having("gtt_name")
            column.guess("nominal" if contents.are_proportions(column) else "gtt_name" if is_named else IGNORE)
    lettered = [each for each in grid.unknown if each.parts[1] in naming.catalogue.types]
    if len(lettered) > 1 and not columns and all(contents.are_ticks(each) for each in lettered if each.texts):
        for column in lettered:
            column.guess("gtt_applies")
    if not grid.having("gtt", "gtt_of_expert") and (in_words := grid.first("gtt_name")):
        in_words.role = "gtt"
    for role in ("gtt", "nominal", "gtt_name"):
        _yield_to_listed(grid.having(role))
    for column in grid.having("hep")[:-1]:
        column.guess(IGNORE)
        column.is_harmless = True


def _conditions(grid: Grid, naming: Naming) -> None:
    for column in [] if grid.having("epc") else grid.having("apoa"):
        if contents.mostly(column, lambda text: cells.condition(text.partition(")")[0] + ")").aside):
            column.guess("epc")  # “2 (0.4)” under “EPC (APOA)”
    for column in [] if grid.having("epc") else grid.having("multiplier"):
        if contents.mostly(column, lambda text: (cell := cells.condition(text)).number and (cell.times or cell.aside)):
            column.guess("epc")  # “2 (×11)” under “EPC (multiplier)”
    for column in grid.having("epc"):
        if contents.have_times_signs(column):
            column.guess("multiplier")
    for column in grid.having("multiplier"):
        if contents.are_words(column) and not headings.is_listed(column):
            column.guess("epc_name")
        elif contents.are_proportions(column) and not headings.is_listed(column):
            column.guess(IGNORE)
    for first, second in pairwise(grid.having("epc")):
        _tell_apart(first, second, naming)
    numbered = grid.having("epc")
    worded = [column for column in grid.unknown if not (numbered and contents.PROSE.search(column.heading))]
    if len(numbered) < 2 and not grid.having("epc_name") and grid.having("epc", "apoa", "apoa_of_expert"):
        for column in [each for each in worded if contents.are_condition_names(each, naming)][:1]:
            if numbered and contents.have_apoas(column):
                column.ask("It names conditions, each with a proportion.", ["epc", "epc_name", IGNORE])
            else:
                column.guess("epc_name")
    if not numbered:
        for column in grid.having("epc_name"):
            column.role = "epc"
    values = {each.multiplier for each in naming.catalogue.conditions.values()}
    for column in numbered:
        given = set(column.numbers.values())
        if given <= values and not all(value.is_integer() for value in given):
            column.ask("These numbers look like multipliers, not like EPC numbers.", ["multiplier", "epc"])


def _tell_apart(first: FileColumn, second: FileColumn, naming: Naming) -> None:
    """Two columns for one condition give its number and its name, or its number and its multiplier."""
    one, other = headings.parse(first.heading), headings.parse(second.heading)
    between = [column for column in first.grid.having("apoa") if first.at < column.at < second.at]
    if between or one.slot != other.slot or first.role != "epc" or not (first.texts and second.texts):
        return
    worded = [column for column in (first, second) if contents.are_words(column)]
    if len(worded) == 1:
        worded[0].guess("epc_name")
    elif first.heading != second.heading and not (one.rest or other.rest):
        conditions = naming.catalogue.conditions
        for number, value in ((first, second), (second, first)):
            named = {row: conditions.get(naming.sure_condition(text) or 0) for row, text in number.texts.items()}
            if {row: each and each.multiplier for row, each in named.items()} == value.numbers:
                value.guess("multiplier")
                return
        for column in (first, second):
            column.ask("Two columns could give the condition.", ["epc", "multiplier", "epc_name", IGNORE])


def _doubt_ratings(grid: Grid) -> None:
    rating, apoa = grid.first("importance"), grid.first("apoa")
    if not (rating and apoa and rating.numbers and heading_key(rating.heading) == "rating"):
        return
    if any({row: value / top for row, value in rating.numbers.items()} == apoa.numbers for top in (5, 10)):
        rating.ask(
            "The APOAs seem to be worked out from it. As an importance it counts in HEART-BWM.", [IGNORE, "importance"]
        )


def _repeats(grid: Grid) -> None:
    """A role may repeat once for each condition side by side. Anything else may be experts, or before and after."""
    places = len(grid.having("epc"))
    for role in ("gtt", "epc", *OF_A_CONDITION):
        columns = grid.having(role)
        is_told_by_words = len({each.rest for column in columns if (each := headings.parse(column.heading)).role}) > 1
        if len(columns) > 1 and (is_told_by_words or role == "gtt" or len(columns) > (places or len(columns))):
            for column in columns:
                options = [*([BY_EXPERT[role]] if role in BY_EXPERT else []), role, IGNORE]
                column.ask(f"{len(columns)} columns could be read as “{grid.roles[role]}”.", options)
