"""Columns that would be ignored although they could move a figure. Each is asked about; any other passes."""

import re

from elicitation.methods.heart.uploads import contents, headings
from elicitation.methods.heart.uploads.columns import BY_EXPERT
from elicitation.methods.heart.uploads.naming import Naming
from elicitation.tables import IGNORE, FileColumn, Grid
from elicitation.tables.columns import SHEET_NAME

_HARMLESS = re.compile(
    r"duration|minutes|\bmins?\b|hours|\btime\b|date|year|page|\brev\b|revision|version|people|persons|crew|staff|cost"
    r"|severity|consequence|frequency|priority|rank|order|shift|area|zone|unit|level|\bline\b|\brow\b|s/n|\bn[or]\b"
    r"|score|step|procedure|sequence|count|quantity|\btag\b|\bref|confidence|recovery|result|probab|risk|likelihood",
    re.I,
)
_SUMMARY = re.compile(r"\b(?:mean|average|avg|median|min|max|sd|sum|total|range|spread)\b", re.I)
_ONLY_MAX = re.compile(r"max\W*", re.I)  # the greatest APOA, or a condition's greatest effect
_WHOSE = re.compile(
    r"name|analyst|assess|\bby\b|\bwho\b|respondent|participant|member|\bsme\b|initials|reviewer|panel|expert|team"
    r"|scenario|\bcase\b|option|variant|version|revision|round|stage|before|after|\bmodes?\b|failure|error",
    re.I,
)
_APPLIES = re.compile(r"appl(?:y|ies|icable)|includ|exclud|relevant|present|\buse[d]?\b|active|valid|status|keep", re.I)
_WITHDRAWN = re.compile(r"no?|false|0|delet|remov|reject|supersed|obsolete|withdrawn|exclu|cancel|void|old", re.I)
_MAY_NAME = {
    "multiplier": re.compile(r"weight|\bmax|\bfactor$|^value|\bmult|impact", re.I),
    "nominal": re.compile(r"^value|\bused\b|\bbas(?:e|ic)\b|generic|unreliab", re.I),
}
_A_BOUND, _ANOTHER_VALUE = re.compile(r"\bbound|percentile", re.I), re.compile("upper|lower|9?5 ?th", re.I)
_RECOVERY = re.compile(
    r"(?:recovery|dependency|mitigation) (?:factor|credit|probability|multiplier)|non.?recovery", re.I
)
_GIVE_APOAS = ("apoa", "apoa_of_expert", "apoa_of_epc", "best_to_other", "best_to_other_of_expert")
_GIVE_CONDITIONS = ("epc", "epc_of_expert", "apoa_of_epc", "epc_applies")
_GIVE_TYPES = ("gtt", "gtt_applies", "gtt_of_expert")


def ask_about(grid: Grid, naming: Naming) -> None:
    for column in grid.having(IGNORE):
        if column.texts and not column.is_harmless and (doubt := _doubt(column, naming)):
            column.ask(f"{doubt[0]} Ignoring it could move a figure.", [*doubt[1], IGNORE])
        if column.texts and grid.having(*_GIVE_TYPES, *_GIVE_CONDITIONS) and (doubt := _doubt_of_rows(column)):
            column.ask_anew(f"{doubt[0]} Ignoring it could move a figure.", [*doubt[1], IGNORE])


def _doubt(column: FileColumn, naming: Naming) -> tuple[str, list[str]] | None:
    """The cause, and the roles that it might have."""
    grid = column.grid

    def lacks(*roles: str) -> bool:
        return not any(each.texts for each in grid.having(*roles))

    role, is_harmless = headings.parse(column.heading).role, bool(_HARMLESS.search(column.heading))
    if _SUMMARY.search(column.heading) and not lacks(*_GIVE_APOAS) and role != "multiplier":
        return _doubt_of_values(column, naming) if _ONLY_MAX.fullmatch(column.heading) else None
    if role and grid.roles[role].moves_figures and _fits(column, role, naming):
        others = ["apoa"] if role == "multiplier" and _are_fractions(column) else []
        return f"Its heading and its cells suggest “{grid.roles[role]}”.", [*others, *_with_expert(role)]
    if lacks(*_GIVE_TYPES) and not is_harmless and contents.are_types(column, naming):
        return "It looks like task types.", _with_expert("gtt")
    if lacks(*_GIVE_TYPES, *_GIVE_CONDITIONS, "nominal"):
        return None  # a list of tasks, with no figure to move
    if _RECOVERY.search(column.heading) and _are_fractions(column):
        return "HEART's HEP is the one before any recovery, which belongs in a scenario.", []
    if _A_BOUND.search(column.heading) and any(_ANOTHER_VALUE.match(text) for text in column.texts.values()):
        return "It picks a bound of the nominal HEP, which must be given as a number under “nominal”.", []
    neighbours = {each.at - column.at: each for each in grid.having(IGNORE) if each.texts}
    if _are_fractions(column) and role != "hep":
        is_second = -1 in neighbours and contents.are_conditions(neighbours[-1], naming) and not is_harmless
        is_beside = not is_harmless and (grid.having("apoa_of_epc", "apoa_of_expert") or _are_other_apoas(column))
        if (lacks(*_GIVE_APOAS) and (not is_harmless or not lacks(*_GIVE_CONDITIONS))) or is_second or is_beside:
            across = ["apoa_of_epc"] if lacks("epc", "epc_of_expert") else []
            return "It looks like proportions.", [*across, *_with_expert("apoa"), "hep"]
    is_wanted = lacks(*_GIVE_CONDITIONS) or (1 in neighbours and _are_fractions(neighbours[1]))
    if is_wanted and not is_harmless and contents.are_conditions(column, naming):
        return "It looks like conditions.", [*_with_expert("epc"), "multiplier"]
    if lacks(*_GIVE_CONDITIONS) and contents.have_times_signs(column):
        return "It looks like multipliers.", ["multiplier"]
    if contents.are_ticks(column) and grid.having("epc_applies"):
        return "It has ticks, like the conditions beside it.", ["epc_applies"]
    return _doubt_of_values(column, naming)


def _with_expert(role: str) -> list[str]:
    return [role, BY_EXPERT[role]] if role in BY_EXPERT else [role]


def _are_fractions(column: FileColumn) -> bool:
    return contents.are_proportions(column) and not contents.are_ticks(column)


def _are_other_apoas(column: FileColumn) -> bool:
    """Round proportions beside the APOAs. A worked-out HEP has more digits, and a nominal one is smaller."""
    values = column.numbers
    are_round = all(value >= 0.05 and round(value, 2) == value for value in values.values() if value)
    apoas = column.grid.having("apoa")
    is_beside = any(abs(each.at - column.at) == 1 for each in column.grid.having("apoa", "epc"))
    return are_round and is_beside and all(each.numbers != values for each in apoas)


def _fits(column: FileColumn, role: str, naming: Naming) -> bool:
    if role == "gtt":
        return contents.are_types(column, naming) and not (contents.are_words(column) and column.grid.having("gtt"))
    if role == "epc":
        is_prose = contents.are_words(column) and column.grid.having("epc")
        return not is_prose and (contents.are_conditions(column, naming) or contents.are_numbers(column))
    return contents.are_numbers(column)


def _doubt_of_values(column: FileColumn, naming: Naming) -> tuple[str, list[str]] | None:
    """A column that mostly repeats the catalogue's values holds the study's own where it does not."""
    epc, gtt, catalogue = column.grid.first("epc"), column.grid.first("gtt"), naming.catalogue
    conditions = {row: catalogue.conditions.get(naming.sure_condition(text) or 0) for row, text in _texts(epc, column)}
    types = {row: catalogue.types.get(naming.sure_type(text) or "") for row, text in _texts(gtt, column)}
    listed = {
        "multiplier": {row: each.multiplier for row, each in conditions.items() if each},
        "nominal": {row: each.nominal for row, each in types.items() if each},
    }
    for role, values in listed.items():
        same = sum(value == column.numbers[row] for row, value in values.items())
        if same == len(values) or column.grid.having(role):
            continue
        in_range = all((value >= 1) == (role == "multiplier") for value in column.numbers.values())
        if in_range and _MAY_NAME[role].search(column.heading):
            worked_out = "hep" if role == "nominal" else "effect"
            in_percent = ["apoa"] * ("%" in column.heading and not column.grid.having(*_GIVE_APOAS))
            cause = f"It may hold the study's own values for “{column.grid.roles[role]}”."
            return cause, [*in_percent, role, worked_out]
        if same >= max(2, len(values) / 2) and not _HARMLESS.search(column.heading):
            return "It has the catalogue's values in some rows, and others in the rest.", [role]
    return None


def _texts(named: FileColumn | None, column: FileColumn) -> list[tuple[int, str]]:
    return [(row, text) for row, text in named.texts.items() if row in column.numbers] if named else []


def _doubt_of_rows(column: FileColumn) -> tuple[str, list[str]] | None:
    """It may say that a row does not count, or that a task's rows are not one person's one judgement."""
    grid = column.grid
    if _APPLIES.search(column.heading) and grid.having("epc") and not grid.having("chosen"):
        values = set(column.texts.values())
        is_tick = contents.are_ticks(column) and len(column.texts) < len(grid.having("epc")[0].texts)
        if is_tick or any((found := _WITHDRAWN.match(text)) and (found.end() > 2 or len(text) < 3) for text in values):
            return "It may say that some rows do not count.", ["chosen"]
    if _splits_a_task(column) and not _names_halves(column):
        roles = ["separate_cases"] if grid.having("expert") else ["separate_cases", "expert"]
        return "It differs within one task, whose rows would be merged into one judgement.", roles
    return None


def _names_halves(column: FileColumn) -> bool:
    """With the types on one sheet and the conditions on another, no two judgements are merged."""
    judging = column.grid.having(*_GIVE_TYPES, *_GIVE_CONDITIONS, *_GIVE_APOAS)
    return column.heading == SHEET_NAME and all(len(set(map(column.texts.get, each.texts))) < 2 for each in judging)


def _splits_a_task(column: FileColumn) -> bool:
    """By its heading, or because it stands before the type, and the type is given anew where it changes."""
    grid = column.grid
    key, gtt, expert = grid.first("task") or grid.first("title"), grid.first("gtt"), grid.first("expert")
    if not key or contents.PROSE.search(column.heading) or contents.counts_rows(column):
        return False
    by_heading = bool(_WHOSE.search(column.heading))
    if not by_heading and not (gtt and column.at < gtt.at and not column.numbers):
        return False
    seen, task, person = dict[tuple[str, str], str](), "", ""
    for row in grid.body:
        task, person = key.texts.get(row, task), expert.texts.get(row, person) if expert else ""
        has_changed = row in column.texts and seen.setdefault((task, person), column.texts[row]) != column.texts[row]
        if has_changed and (by_heading or (gtt and row in gtt.texts and not gtt.cells[row].filled)):
            return True
    return False
