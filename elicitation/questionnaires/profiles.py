"""An expert's education and experience, as papers and staff lists write them."""

import re

from elicitation.formatting import count_of
from elicitation.tables import Row, Table, normalise_code
from elicitation.tables.faults import quoted

# The highest first.
EDUCATION = {
    "doctorate": r"doctor|\b(?:ph ?d|dphil|engd|dsc)\b",
    "master": r"master|\b(?:m ?(?:sc|eng|phil|res|tech)|mba)\b|^m ?[sa]\b",
    "bachelor": r"bachelor|\bb ?(?:sc|eng|tech)\b|^b ?[sae]\b",
    "vocational": r"vocational|trade|(?<!school )diploma|apprentice|technician|associate|\b(?:hn[cd]|[ns]vq|btec)\b",
    "school": r"school|secondary|\bgcses?\b|\ba[ -]levels?\b",
}
# Beside one of these, a degree's name may be one that is not yet held, or no degree at all.
_UNCLEAR = re.compile(
    r"student|candidate|studying|progress|pursuing|ongoing|unfinished|incomplete|\b(?:no|not|some|without)\b"
    r"|graduate|master ?(?:mariner|craft|electric|plumb|technician)|(?:law|medical|business|engineering) school"
)
_YEARS = re.compile(
    r"(?:[>≥~]=?|over|about|approx\.?|more than|at least)? ?(\d{1,4})(?:[.,]\d+)? ?"
    r"(?:\+|(?:-|to) ?\d+)? ?(?:y(?:ea)?rs?\.?|y)? ?\+?",
    re.I,
)


def education(table: Table, row: Row) -> str:
    text = row.text("education")
    plain = text.lower().replace(".", "")
    likely = [level for level, pattern in EDUCATION.items() if re.search(pattern, plain)]
    if not text or (likely and not _UNCLEAR.search(plain)):
        return next(iter(likely), "")
    options = {level: level.capitalize() for level in EDUCATION} | {"blank": "Leave it blank"}
    question = f"{quoted(text)} is not a level of education that is clear. Which is the highest that they hold?"
    at = row.number, row.place("education")
    answer = table.source.ask_about_words("education", plain, question, options, at=at, column="education")
    return answer if answer in EDUCATION else ""


def experience(table: Table, row: Row) -> int | None:
    """Whole years, and of a range its lower end."""
    text = row.text("experience")
    if found := _YEARS.fullmatch(normalise_code(text)):
        in_months = "month" in table.grid.header.headings.get(row.place("experience"), "").lower() and "y" not in text
        if (years := str(int(found[1]) // (12 if in_months else 1))) != text:
            row = row.holding(experience=years)
            table.notes.append(f"Row {row.number}: {quoted(text)} was read as {count_of(int(years), 'year')}.")
    return row.whole_number_in("experience", 0, 80)
