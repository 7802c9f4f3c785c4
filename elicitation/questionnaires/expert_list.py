"""Adding experts from a table. Someone already on the panel is updated, so a second upload changes nothing."""

import re
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.http import HttpResponse

from elicitation.projects import changes, downloads, uploads
from elicitation.projects.models import Project, User
from elicitation.questionnaires import experts, registry
from elicitation.tables import Choice, Column, Row, Sheet, Source, read_table, write_workbook

COLUMNS = (
    Column("name", ("expert", "expert name", "full name"), required=True),
    Column("email", ("e-mail", "email address", "mail")),
    Column("group", ("groups", "method")),
    Column("education", ("degree", "qualification", "education level")),
    Column("experience", ("experience years", "years", "years of experience")),
    Column("field", ("speciality", "specialty", "discipline", "expertise")),
)
_EDUCATION = {
    "doctorate": r"doctor|ph ?d",
    "master": r"master|^m ?(sc|s|a|eng|ba)$",
    "bachelor": r"bachelor|^b ?(sc|s|a|eng)$",
    "vocational": r"vocational|trade|diploma|apprentice|technician|associate",
    "school": r"school|secondary",
}


def apply(project: Project, user: User, source: Source) -> uploads.Report:
    table = read_table(source, COLUMNS)
    report, added, updated = uploads.Report(), [], []
    people: dict[str, tuple[Row, dict[str, Any]]] = {}
    for row in table.rows:
        values = _values(row)
        earlier_row, earlier = people.setdefault(experts.name_key(row.text("name")), (row, values))
        if earlier_row is row:
            continue
        if clash := [
            name
            for name in values
            if str(earlier.setdefault(name, values[name])).casefold() != str(values[name]).casefold()
        ]:
            row.fault(
                "name",
                f"Row {earlier_row.number} has this name with another {clash[0]}. Correct one, or name them apart.",
            )
        report.notes.append(f"Row {row.number} repeats {values['name']} from row {earlier_row.number}; counted once.")
    table.raise_faults()
    with changes.changing(project):
        panel = {experts.name_key(expert.name): expert for expert in project.experts.all()}
        for key, (row, values) in people.items():
            try:
                if key not in panel:
                    added.append(experts.add(project, user, values).name)
                elif changes.values_of(panel[key], values) != values:
                    experts.change(panel[key], user, values)
                    updated.append(values["name"])
            except ValidationError as refusal:
                row.fault("name", " ".join(refusal.messages))
        table.raise_faults()
    report.notes += table.remarks
    report.add("Add", "expert", added)
    report.add("Update", "expert", updated)
    return report


UPLOAD = uploads.Kind("experts", apply)


def template() -> HttpResponse:
    choices = [Choice(2, [*registry.GROUPS, "both"]), Choice(3, list(_EDUCATION))]
    sheet = Sheet("Experts", [column.name for column in COLUMNS], [], text_columns=["name"], choices=choices)
    return downloads.attachment(write_workbook([sheet]), "experts-template.xlsx")


def _values(row: Row) -> dict[str, Any]:
    for column in ("name", "field"):
        if len(row.text(column)) > 200:
            row.fault(column, "This is longer than 200 characters. Shorten it.")
    if row.blank("name"):
        row.fault("name", "The name is missing. Give one, or delete the row.")
    given = {
        "email": _email(row),
        "groups": _groups(row),
        "education": _education(row),
        "experience_years": row.whole_number_in("experience", 0, 80),
        "field": row.text("field"),
    }
    return {"name": " ".join(row.text("name").split())} | {
        name: value for name, value in given.items() if value not in ("", None, [])
    }


def _email(row: Row) -> str:
    email = row.text("email").lower().removeprefix("mailto:")
    try:
        if email:
            validate_email(email if len(email) <= 254 else "")
    except ValidationError:
        row.fault("email", f"“{email[:60]}” is not an email address. Correct it or leave it blank.")
    return email


def _groups(row: Row) -> list[str]:
    words = set(re.findall(r"[\w-]+", row.text("group").lower())) - {"and", "group"}
    if "both" in words:
        return list(registry.GROUPS)
    chosen = [name for name, group in registry.GROUPS.items() if words & {name, *group.synonyms}]
    if words - {word for name, group in registry.GROUPS.items() for word in (name, *group.synonyms)}:
        row.fault("group", f"“{row.text('group')[:60]}” is not a group. Write {', '.join(registry.GROUPS)} or both.")
    return chosen


def _education(row: Row) -> str:
    text = row.text("education").lower().replace(".", "")
    level = next((level for level, pattern in _EDUCATION.items() if re.search(pattern, text)), "")
    if text and not level:
        row.fault("education", f"“{text[:60]}” is not a level of education. Write one of: {', '.join(_EDUCATION)}.")
    return level
