"""Adding experts from a table. Someone already on the panel is updated, so a second upload changes nothing."""

import re
from itertools import count
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.http import HttpResponse

from elicitation.projects import changes, downloads, uploads
from elicitation.questionnaires import experts, language_names, languages, profiles, registry, uploaded
from elicitation.tables import Choice, Column, Row, Sheet, Source, Table, TableError, read_table, write_workbook
from elicitation.tables.names import match_names, name_key
from elicitation.tables.source import short_digest

COLUMNS = (
    Column("name", ("expert", "expert name", "full name"), required=True, or_else=("first_name", "last_name")),
    Column("email", ("e-mail", "email address", "mail"), dash_is_blank=True),
    Column("group", ("groups", "method"), dash_is_blank=True),
    Column("education", ("degree", "qualification", "education level", "highest degree"), dash_is_blank=True),
    Column("experience", ("experience years", "years", "years of experience", "years in industry"), dash_is_blank=True),
    Column("field", ("speciality", "specialty", "discipline", "expertise")),
    Column("language", ("lang", "preferred language", "locale", "idioma", "语言", "زبان"), dash_is_blank=True),
)
_ROLES = (
    *COLUMNS,
    Column("first_name", ("given name", "given names", "forename", "forenames")),
    Column("last_name", ("surname", "family name")),
)
_NAME_AND_ADDRESS = re.compile(
    r"(.+?)[\s,;:–-]*(?:[<(\[]\s*|\s)(?:mailto:)?([^\s<>()\[\]]+@[^\s<>()\[\]]+\.\w+)\s*[>)\]]?;?"
)


_People = dict[str, tuple[Row, dict[str, Any]]]  # by the key of the name


def _fill(plan: uploads.Plan) -> None:
    report, panel, added, updated = plan.report, uploaded.Panel(plan), [], []
    table, people, notes = plan.read(_read, {each.name: each.email for each in panel.experts})
    for key, (row, values) in people.items():
        try:
            if key not in panel:
                added.append(panel.add(values).name)
            elif changes.values_of(panel[key], values) != values:
                panel.change(panel[key], values)
                updated.append(values["name"])
        except ValidationError as refusal:
            row.fault("name", " ".join(refusal.messages))
    table.raise_faults()
    report.notes += notes + table.remarks
    for _, values in people.values():
        report.understand(values["name"], _in_words(values))
    report.add("Add", "expert", added)
    report.add("Update", "expert", updated)


UPLOAD = uploads.Kind("experts", _fill)


def _read(source: Source, addresses: dict[str, str]) -> tuple[Table, _People, list[str]]:
    table, notes = read_table(source, _ROLES), []
    people: _People = {}
    rows = list(map(_with_whole_name, table.rows))
    if len({name_key(row.text("name")) for row in rows}) > experts.MAX_EXPERTS:
        raise TableError(f"A panel holds at most {experts.MAX_EXPERTS} experts.")
    spelling = match_names(source, (row.text("name") for row in rows), addresses)
    for row in rows:
        values = _values(table, row)
        name = _by_address(table, row, spelling[values["name"]], values.get("email", ""), addresses)
        if name_key(name) != name_key(values["name"]):
            values["name"] = name
        earlier_row, earlier = people.setdefault(name_key(name), (row, values))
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
        notes.append(f"Row {row.number} repeats {values['name']} from row {earlier_row.number}; counted once.")
    table.raise_faults()
    return table, people, notes


def template() -> HttpResponse:
    choices = [Choice(2, [*registry.GROUPS, "both"]), Choice(3, list(profiles.EDUCATION))]
    choices.append(Choice(6, [each.name for each in languages.available().values()]))
    sheet = Sheet("Experts", [column.name for column in COLUMNS], [], text_columns=["name"], choices=choices)
    return downloads.attachment(write_workbook([sheet]), "experts-template.xlsx")


def _by_address(table: Table, row: Row, name: str, address: str, addresses: dict[str, str]) -> str:
    """A known name at another address may be a namesake, who must not get the first one's link and drafts."""
    if not address or addresses.get(name, "").casefold() in ("", address):
        return name
    numbered = (f"{name[:190]} ({number})" for number in count(2))
    namesake = next(each for each in numbered if addresses.get(each, address).casefold() == address)
    if namesake in addresses:
        return namesake
    text = f"The panel has {name} at {addresses[name]}. Who is {name} at {address}?"
    options = {"other": f"Somebody else: add them as “{namesake}”", "same": "The same person: their old link will end"}
    answer = table.source.ask(f"address_{short_digest(name, address)}", text, options, row=row.number, column="email")
    return name if answer == "same" else namesake


def _with_whole_name(row: Row) -> Row:
    """Joins the parts of a name, and splits “Name <address>”."""
    name, first, last = (" ".join(row.text(column).split()) for column in ("name", "first_name", "last_name"))
    if first and last:
        name = name or f"{first} {last}"
    else:
        name = " ".join(filter(None, (first, name, last))) if first not in name or last not in name else name
    if len(name) < 500 and (both := _NAME_AND_ADDRESS.fullmatch(name)):
        if row.text("email").casefold() not in ("", both[2].casefold()):
            row.fault("email", "The name comes with another address. Make the two agree.")
        return row.holding(name=both[1].strip('"“”'), email=both[2])
    return row.holding(name=name)


def _in_words(values: dict[str, Any]) -> list[str]:
    labels = {"email": "Email", "education": "Education", "experience_years": "Years of experience", "field": "Field"}
    facts = [f"{label}: {values[name]}" for name, label in labels.items() if name in values]
    facts += [f"Language: {language_names.shown(values['language'])}"] if "language" in values else []
    return facts + [f"Group: {name}" for name in values.get("groups", ())]


def _values(table: Table, row: Row) -> dict[str, Any]:
    for column in ("name", "field"):
        if len(row.text(column)) > 200:
            row.fault(column, "This is longer than 200 characters. Shorten it.")
    if row.blank("name"):
        row.fault("name", "The name is missing. Give one, or delete the row.")
    given = {
        "email": _email(row),
        "groups": _groups(row),
        "education": profiles.education(table, row),
        "experience_years": profiles.experience(table, row),
        "field": row.text("field"),
        "language": language_names.in_row(table, row),
    }
    return {"name": row.text("name")} | {name: value for name, value in given.items() if value not in ("", None, [])}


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
