"""The operators that a table names, and its cells of grades."""

from collections.abc import Collection, Iterable

from elicitation import formatting
from elicitation.methods.operators import wording
from elicitation.methods.operators.models import Operator, Options
from elicitation.projects import listed
from elicitation.projects.uploads import Plan
from elicitation.tables import IGNORE, Column, Row, TableError
from elicitation.tables.names import near_key

OPERATOR = Column(
    "operator",
    ("operators", "operator name", "name", "worker", "employee", "employee name", "pseudonym"),
    required=True,
)
# Every other heading is data, so a column of row numbers or remarks must be known for what it is.
IGNORED = Column(IGNORE, ("#", "no", "nr", "number", "id", "note", "notes", "comment", "comments", "remark", "remarks"))
_GRADE_WORDS = {
    word: grade
    for words in (
        ("strongly reliable", "slightly reliable", "neutral", "slightly unreliable", "strongly unreliable"),
        ("excellent", "good", "qualified", "retraining"),
    )
    for grade, word in enumerate(words, 1)
}


def name_in(row: Row, column: str) -> str:
    name = listed.one_line(row.text(column))
    if column == OPERATOR.name and row.blank(column):
        row.fault(column, "The row has no operator. Name them, or delete the row.")
    elif len(name) > listed.MAX_NAME:
        row.fault(column, f"Keep the name to {listed.MAX_NAME} characters; it has {len(name):,}.")
    return name


def grade_in(row: Row, column: str) -> int | None:
    text = row.text(column)
    if not any(map(str.isalpha, text)) or (text[0].isdigit() and ":" not in text):
        return row.whole_number_in(column, 1, 5)
    number, _, words = (listed.key(part) for part in text.rpartition(":"))
    if (grade := _GRADE_WORDS.get(words)) and number in ("", str(grade)):
        return grade
    row.fault(column, f"“{text[:40]}” is not a grade. Write 1 to 5, or the grade's name. {wording.SCALE}")
    return None


def look_alikes(new: Iterable[str], known: Iterable[str]) -> list[str]:
    """A consequence to confirm: a stray full stop or hyphen would otherwise make two people of one."""
    seen = {near_key(name): name for name in known}
    alike = [f"“{name}” beside “{twin}”" for name in new if (twin := seen.setdefault(near_key(name), name)) != name]
    return [f"These will be different people: {wording.some(alike)}. If they are one, correct the table."] * bool(alike)


def matched(plan: Plan, names: Collection[str], assessed: bool) -> dict[str, Operator]:
    """By the key of each name. New operators are added, and removed ones restored."""
    project, report = plan.project, plan.report
    everyone = list(Operator.objects.filter(project=project).order_by("-removed", "number"))
    by_name = {listed.key(each.name): each for each in everyone}
    by_pseudonym = {listed.key(each.pseudonym): each for each in everyone}
    spelling = {listed.key(name): name for name in reversed(list(names))}
    keys = list(dict.fromkeys(map(listed.key, names)))
    found = {key: known for key in keys if (known := by_name.get(key) or by_pseudonym.get(key))}
    twofold = [spelling[key] for key in found if by_pseudonym.get(key, found[key]) != found[key]]
    if twofold and Options.of(project).pseudonyms:
        raise TableError(f"“{twofold[0]}” is one operator's name and another's pseudonym. Rename the first.")
    if len(set(found.values())) < len(found):
        raise TableError("The table has one operator under both their name and their pseudonym. Use one of the two.")
    if veiled := [f"{spelling[key]} is {found[key]}" for key in found if key not in by_name]:
        report.consequences.append(f"Pseudonyms are read as this project's: {formatting.listed(veiled, 3)}.")
    if removed := [each for each in found.values() if each.removed]:
        if clash := [each for each in removed if by_name[listed.key(each.name)] != each]:
            raise TableError(f"{clash[0].pseudonym} was removed, and another operator now has their name. Rename one.")
        report.consequences.append(f"This brings back operators who were removed: {wording.some(removed)}.")
        report.add("Restore", "operator", list(map(str, removed)))

    last = max((each.number for each in everyone), default=0)
    new = {
        key: Operator(project=project, number=number, name=spelling[key], assessed=assessed)
        for number, key in enumerate((key for key in keys if key not in found), last + 1)
    }
    if Operator.of(project).count() + len(removed) + len(new) > Operator.most:
        raise TableError(
            f"A study holds at most {formatting.count_of(Operator.most, 'operator')}. Split the table between two."
        )
    report.consequences += look_alikes(map(str, new.values()), (each.name for each in everyone if not each.removed))
    for each in removed:
        plan.update(each, removed=False)
    for each in new.values():
        plan.add(each)
    report.add("Add", "operator", list(map(str, new.values())))
    return found | new
