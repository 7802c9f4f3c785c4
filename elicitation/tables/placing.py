"""Where in a file the table lies: its sheet, its heading rows and which way round, as chosen, recalled or found."""

from collections.abc import Callable
from functools import cache
from itertools import takewhile

from elicitation.formatting import listed

from . import continuations
from .columns import Vocabulary
from .faults import Question, TableError, quoted
from .formats import read_sheets
from .header import Header, find_header, top_rows, with_row_below
from .joining import joined
from .sheets import Sheet
from .source import ALL_SHEETS, GUESSED, SETTLED, SHEET, Source, short_digest

_RECALLED = "Read with the choices that were made earlier for these headings."


def place(source: Source, vocabulary: Vocabulary, notes: list[str]) -> Header:
    @cache
    def opened(code_page: str) -> tuple[list[Sheet], list[str]]:
        own: list[str] = []
        return read_sheets(source.content, source.name, vocabulary, own, code_page), own

    recalled = _recall(source, vocabulary, lambda code_page: opened(code_page)[0])
    sheets, format_notes = opened(source.chosen("code_page") if source.has_code_page else "")
    notes += format_notes + [_RECALLED] * bool(source.recalled)
    source.sheet_names = [sheet.name for sheet in sheets]
    visible = [sheet for sheet in sheets if sheet.rows and not sheet.hidden]
    hidden = [quoted(sheet.name) for sheet in sheets if sheet.hidden]
    if not visible:
        cure = f"Unhide the sheet to read ({listed(hidden)})." if hidden else "Add a header row and the data."
        raise TableError(f"The table is empty. {cure}")
    source.sheets = {sheet.name: sheet.name for sheet in visible if len(visible) > 1}
    headers = [recalled.get(sheet.name) or _header(sheet, source, vocabulary) for sheet in visible]
    found = [each for each in headers if each]
    header = _put_together(_choose(found, source, set(recalled)), found, source, notes)
    if hidden:
        notes.append(f"Skipped hidden sheets: {listed(hidden)}.")
    if source.chosen("turned") == "yes":
        notes.append("The table was turned: its columns are read, and numbered, as rows.")
    notes += header.sheet.notes
    return header


def _recall(source: Source, vocabulary: Vocabulary, opened: Callable[[str], list[Sheet]]) -> dict[str, Header]:
    """Takes up the latest choices made for headings that this file has. Gives those headings, by sheet."""
    for digest, earlier in () if source.choices.get("fresh") == "yes" else source.remembered:
        if earlier.get(GUESSED) != source.guessed_code_page:
            earlier = {name: value for name, value in earlier.items() if name != "code_page"}
        made = earlier | source.choices
        if any(made.get(name, "no") != earlier.get(name, "no") for name in ("turned", "heading_rows")):
            continue
        try:
            sheets = opened(made.get("code_page", "") if source.has_code_page else "")
        except TableError:
            continue
        found = {}
        for sheet in (
            each for each in sheets if not each.hidden and made.get("sheet", ALL_SHEETS) in (ALL_SHEETS, each.name)
        ):
            lying = sheet.turned(top_only=True) if made.get("turned") == "yes" else sheet
            for top in top_rows(lying):
                last = top + int(made.get("heading_rows", 1)) - 1
                is_wanted = last in lying.rows and int(made.get("heading_row", top)) == top
                if is_wanted and Header(lying, vocabulary, top, last).digest == digest:
                    found[sheet.name] = Header(sheet if lying is sheet else sheet.turned(), vocabulary, top, last)
                    break
        if found:
            names = [sheet.name for sheet in sheets]
            source.recalled = {name: value for name, value in earlier.items() if name not in (GUESSED, SHEET, SETTLED)}
            source.settled = earlier.get(SETTLED, "").split()
            source.recalled |= next(
                ({"sheet": own} for own in found if short_digest(own, *names) == earlier.get(SHEET)), {}
            )
            return found
    return {}


def _header(sheet: Sheet, source: Source, vocabulary: Vocabulary) -> Header | None:
    if source.chosen("sheet") not in ("", ALL_SHEETS, sheet.name):
        return find_header(sheet, vocabulary)
    if source.chosen("turned") == "yes":
        sheet = sheet.turned()
    if top := int(source.chosen("heading_row") or 0):
        found = with_row_below(Header(sheet, vocabulary, top, top)) if top in sheet.rows else None
    else:
        found = find_header(sheet, vocabulary)
    depth = int(source.choices.get("heading_rows", 0))
    if found is None or depth in (0, found.depth):
        return found
    last = found.top + depth - 1
    return Header(sheet, vocabulary, found.top, last) if last in sheet.rows else None


def _choose(headers: list[Header], source: Source, recalled: set[str]) -> list[Header]:
    def rank(header: Header) -> tuple[bool, tuple[bool, int], bool]:
        return header.sheet.name in recalled, header.fit, header.has_rows

    wanted = source.chosen("sheet")
    if wanted not in ("", ALL_SHEETS, *source.sheets, *(each.sheet.name for each in headers)):
        names = listed(quoted(each.sheet.name) for each in headers if each.sheet.name) or "none"
        raise TableError(f"The file has no sheet {quoted(wanted)}. Its sheets are: {names}.")
    possible = [each for each in headers if wanted in ("", ALL_SHEETS, each.sheet.name)]
    if not possible:
        raise TableError("The row that was chosen for the headings is empty. Choose another.")
    best = max(possible, key=rank)
    alike = [each for each in headers if each.has_rows and _can_follow(each, best)]
    if len(alike) > 1:
        source.sheets[ALL_SHEETS] = f"These {len(alike)}, one after another: {listed((a.sheet.name for a in alike), 5)}"
    if wanted == ALL_SHEETS and len(alike) > 1:
        return alike
    if wanted == ALL_SHEETS and len(headers) > 1:
        lacking = [quoted(each.sheet.name) for each in headers if each.has_rows and not each.complete][:1]
        needed = listed(map(quoted, best.vocabulary.required))
        cure = f"{lacking[0]} has no column {needed}. Use that heading, or choose" if lacking else "Choose"
        raise TableError(f"No two sheets have the same columns, so they cannot be read as one. {cure} a sheet.")
    if not wanted and (best.complete or recalled) and (best.names or recalled or not best.vocabulary.columns):
        _ask_which(source, best, [each for each in headers if rank(each) == rank(best)], headers)
    return [best]


def _put_together(chosen: list[Header], headers: list[Header], source: Source, notes: list[str]) -> Header:
    read = {each.sheet.name for each in chosen}
    could_continue = not source.unanswered and source.chosen("turned") != "yes"
    names = frozenset(read)
    for at, header in enumerate(headers if could_continue else ()):
        if header.sheet.name in names:
            following = takewhile(lambda each: each.sheet.name not in names, headers[at + 1 :])
            read |= {each.sheet.name for each in continuations.attach(header, following, source, notes)}
    source.skipped = [each.sheet for each in headers if each.sheet.name not in read]
    if source.chosen("sheet") in read - {""}:
        source.passed_over = [each.sheet.name for each in headers if each.complete and _figures(each)]
    if skipped := listed(quoted(sheet.name) for sheet in source.skipped):
        alone = f"Read the sheet {quoted(chosen[0].sheet.name)}, and skipped {skipped}."
        notes.append(alone if len(chosen) == 1 else f"Skipped sheets with other columns: {skipped}.")
    return chosen[0] if len(chosen) == 1 else joined(chosen, notes)


def _figures(header: Header) -> set[str]:
    roles = (header.vocabulary.roles[name] for name in header.names.values())
    return {role.name for role in roles if role.moves_figures and not role.required}


def _can_follow(header: Header, best: Header) -> bool:
    """It has more of the same rows, or the other half of what is said about the same things."""
    own, others = _figures(header), _figures(best)
    fits = own == others or (bool(own) and own.isdisjoint(others))
    return header.digest == best.digest or (fits and header.complete and best.complete and header.fit[1] > 1)


def _ask_which(source: Source, best: Header, equals: list[Header], headers: list[Header]) -> None:
    # A sheet with fewer columns may still hold the conditions, or another expert's answers.
    rivals = [
        each
        for each in headers
        if each is not best
        and each.complete
        and each.has_rows
        and _figures(each)
        and not _figures(each) < _figures(best)
    ]
    if len(equals) > 1:
        cause = f"The sheets {listed(quoted(each.sheet.name) for each in equals)} fit equally well."
    elif rivals:
        cause = (
            f"Besides {quoted(best.sheet.name)}, {listed(quoted(each.sheet.name) for each in rivals)} could be read."
        )
    else:
        return
    text = f"{cause} Which should be read?"
    source.put(Question(text, choice="sheet", options=tuple(source.sheets.items())))
