"""Headings that name positions or factors."""

from elicitation.projects import listed
from elicitation.tables import Fault, Table


def check_headings(table: Table, noun: str) -> None:
    """Each heading that the table's reader does not know must do as a name on a list."""
    seen: dict[str, str] = {}
    for heading in table.other_columns:
        if len(heading) > listed.MAX_NAME:
            cause = f"Keep a {noun}'s name to {listed.MAX_NAME} characters."
            table.faults.append(Fault(cause, column=f"{heading[:30]}…"))
        elif (twin := seen.setdefault(listed.key(heading), heading)) != heading:
            table.faults.append(Fault(f"This is the same {noun} as “{twin}”. Keep one column.", column=heading))
