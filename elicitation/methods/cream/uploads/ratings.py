"""Ratings as a table: a row a level of a condition, a column a position. With no `level` column, a row a condition."""

import re
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from math import isclose

from calculations import InputError, cream
from elicitation.methods.cream import inputs, wording
from elicitation.methods.cream.analysis.study import distributions
from elicitation.methods.cream.catalogue import spellings
from elicitation.methods.cream.edits import positions
from elicitation.methods.cream.inputs import Inputs, Rating
from elicitation.methods.cream.models import Position
from elicitation.methods.cream.results import Shares
from elicitation.methods.cream.uploads.headings import check_headings
from elicitation.projects import listed
from elicitation.projects.models import Project, Task
from elicitation.projects.uploads import Kind, Plan
from elicitation.runs.documents import InputReading, Sheet
from elicitation.tables import IGNORE, OTHER, Column, Fault, Grid, Row, Source, Table, TableError, legends, read_table
from elicitation.tables.faults import quoted

_Ratings = dict[str, Rating]  # by condition

# Every other heading is a position's name, so these must be known for what they are.
_IGNORED = ("#", "no", "number", "note", "notes", "comment", "comments", "remarks")
_EFFECTS = [
    each + tail
    for each in ("effect", "expected effect")
    for tail in ("", " on reliability", " on performance reliability")
]
_NO_POSITION = re.compile(
    r"^(?:expert|assessor|rater) ?\w{1,2}$|\b(?:sd|out of|(?:most )?likely)$|^(?:position|rating|min|max|low|high)$",
    re.I,
)
_COLUMNS = (
    Column(
        "cpc",
        ("cpcs", "cpc name", "condition", "conditions", "common performance condition"),
        required=True,
        label="Condition (CPC)",
    ),
    Column("level", ("levels", "cpc level", "cpc levels")),
    Column(OTHER, label="Ratings of the position in the heading", dash_is_blank=True),
    Column(IGNORE, (*_IGNORED, *_EFFECTS, "weight", "weights", "description", "justification", "reason")),
)


def sheet(reading: InputReading[Inputs]) -> Sheet:
    """The ratings in force."""
    in_force = distributions(reading.inputs)
    return _laid_out({each.name: in_force[each.number] for each in reading.inputs.positions})


def template(project: Project) -> Sheet:
    names = [each.name for each in inputs.assessed_positions(project)] or ["First position", "Second position"]
    return _laid_out({name: {} for name in names})


def _fill(plan: Plan) -> None:
    report, (given, notes) = plan.report, plan.read(_read)
    report.notes += notes
    plan.switch_on("cream")
    additions = listed.Additions(Position, plan)
    known = {listed.key(each.name): each for each in additions.stored if not each.removed}
    added = _add_new(plan, additions, {name: own for name, own in given.items() if listed.key(name) not in known})
    study = inputs.take_ratings(plan.project)
    in_force, replaced = distributions(study), []
    screened = inputs.screened_positions(plan.project)
    by_panel = {answer.position for answer in study.answers if answer.ratings}
    for name, ratings in given.items():
        if not (position := known.get(listed.key(name))):
            continue
        if position.number in screened:
            report.notes.append(f"The task of “{position}” is screened out. Its ratings are kept, but do not count.")
        elif position.number not in in_force:
            report.notes.append(f"The task of “{position}” is deleted or has subtasks, so it has no result.")
        before = in_force.get(position.number, position.ratings)
        if differing := {cpc: own for cpc, own in ratings.items() if not _same(cpc, own, before.get(cpc))}:
            plan.edit(
                "edited the position", position, {"ratings": positions.merged_ratings(position.ratings, differing)}
            )
            plan.update(position, version=position.version + 1)
            replaced.append(f"{position}: {', '.join(differing)}")
            if position.number in by_panel:
                effect = _effect(before, differing)
                report.consequences.append(f"This overrides the panel's ratings of {replaced[-1]}.{effect}")
    report.add("Change the ratings of", "position", replaced)
    for name, ratings in given.items():
        facts = (f"{cpc.capitalize()}: {_in_words(own)}" for cpc, own in ratings.items())
        position = added.get(name) or known[listed.key(name)]
        report.understand(f"Position “{name}”", facts, HEP=("cream", ("position", position.number)))


UPLOAD = Kind("ratings", _fill, "cream")
apply = UPLOAD.store


def _effect(before: Mapping[str, Rating], differing: _Ratings) -> str:
    if len(before) < len(cream.CPCS):
        return ""
    return f" That {wording.effect_on('HEP', cream.infer(before).hep, cream.infer({**before, **differing}).hep)}."


def _laid_out(by_name: dict[str, dict[str, Shares]]) -> Sheet:
    rows = [
        [cpc, level, *(own.get(cpc, {}).get(level) for own in by_name.values())]
        for cpc, levels in cream.CPCS.items()
        for level in levels
    ]
    return Sheet("CREAM ratings", ["cpc", "level", *by_name], rows)


def _add_new(plan: Plan, additions: listed.Additions[Position], given: dict[str, _Ratings]) -> dict[str, Position]:
    report, others = plan.report, {listed.key(each.name): each for each in additions.stored}
    tasks: dict[str, list[Task]] = {}
    for task in positions.free_tasks(plan.project):
        for name in {task.title, str(task)}:
            tasks.setdefault(listed.key(name), []).append(task)
    added, tied = {}, set[Task]()
    for name, ratings in given.items():
        if listed.key(name) in others:
            report.consequences.append(f"“{name}” was removed. This adds it as a new position, without its answers.")
        elif like := get_close_matches(listed.key(name), others, 1, 0.9):
            report.notes.append(f"“{name}” will be a new position beside “{others[like[0]]}”. Are they one?")
        position = added[name] = additions.add({"name": name, "ratings": positions.merged_ratings({}, ratings)})
        alike = tasks.get(listed.key(name), [])
        if len(alike) == 1 and alike[0] not in tied:
            plan.update(position, task=alike[0], version=position.version + 1)
            plan.log("edited the position", position, before={"task": None}, after={"task": str(alike[0])})
            tied.update(alike)
    in_words = [each.name + (f", for task {each.task.code}" if each.task else "") for each in added.values()]
    report.add("Add", "position", in_words)
    return added


def _same(cpc: str, one: Rating, other: Rating | None) -> bool:
    if other is None:
        return False
    pairs = zip(cream.distribution(cpc, one).values(), cream.distribution(cpc, other).values(), strict=True)
    return all(isclose(a, b, abs_tol=1e-9) for a, b in pairs)


def _read(source: Source) -> tuple[dict[str, _Ratings], list[str]]:
    """The nine ratings of each position that has any, by its heading, and the notes."""
    table = read_table(source, _COLUMNS, assign=_find_conditions)
    check_headings(table, "position")
    rows, given, notes = _rows_by_condition(table), {}, []
    if absent := [f"“{cpc}”" for cpc in cream.CPCS if cpc not in rows]:
        table.faults.append(Fault(f"The table needs all nine conditions. Add rows for {', '.join(absent)}."))
    for name in table.other_columns:
        if all(row.blank(name) for row in table.rows):
            notes.append(f"The column {quoted(name)} is blank, so it was skipped.")
            continue
        given[name] = {cpc: each for cpc, own in rows.items() if (each := _rating(table, name, cpc, own)) is not None}
        scores = [each for each in given[name].values() if isinstance(each, float)]
        if scores and 0 < max(scores) <= 1:
            cause = "These look like probabilities, which need a “level” column. Scores run from 0 to 100."
            table.faults.append(Fault(cause, column=name))
        elif len(scores) > 2 and 0 < max(scores) <= 10:
            given[name] = _rescaled(table, name, given[name])
    if any(isinstance(each, float) for own in given.values() for each in own.values()):
        _turn_round(table, given)
    table.raise_faults()
    if not given:
        raise TableError("The table has no ratings. Give each position a column, headed by its name.")
    return given, notes + table.remarks


def _find_conditions(grid: Grid) -> None:
    def are_conditions(texts: Collection[str]) -> bool:
        return 2 * sum(1 for text in texts if spellings.condition(text) and not text.isdecimal()) > len(texts)

    if len(headings := [column.name for column in grid.having(OTHER)]) > 4 and are_conditions(headings):
        grid.ask_which_way("The conditions stand in the headings, but a row must be a condition.")
    if not grid.having("cpc"):
        for column in [each for each in grid.unknown if are_conditions(each.texts.values())][:1]:
            column.guess("cpc")
    if (level := grid.first("level")) and len(grid.body) == len(cream.CPCS) and not grid.having(OTHER):
        level.guess(OTHER)  # CREAM's own form: the level that was found for each condition
        grid.notes.append(f"The table rates one position, which is named {quoted(level.name)} after its column.")
    legends.doubt_headings(grid, _NO_POSITION, "a position")


def _rescaled(table: Table, name: str, ratings: _Ratings) -> _Ratings:
    options = {"10": "Out of 10", "100": "Out of 100: the conditions really are that bad"}
    text = f"No score under {quoted(name)} is above 10. What are they out of? If they number levels, write the levels."
    top = int(table.source.ask("scale", text, options, lasting=True) or 100)
    table.notes.append(f"The scores under {quoted(name)} were read as out of {top}.")
    return {cpc: each * 100 / top if isinstance(each, float) else each for cpc, each in ratings.items()}


def _turn_round(table: Table, given: dict[str, _Ratings]) -> None:
    if legends.runs_backwards(table.grid, 0, 100, "100 is the best"):
        for own in given.values():
            own |= {cpc: 100 - score for cpc, score in own.items() if isinstance(score, float)}


def _in_words(rating: Rating) -> str:
    if isinstance(rating, dict):
        return ", ".join(f"{level} {share:.3g}" for level, share in rating.items() if share)
    return rating if isinstance(rating, str) else f"{rating:.4g} out of 100"


def _rows_by_condition(table: Table) -> dict[str, dict[str, Row]]:
    """Each condition's rows by level, or under "" if the table has no levels."""
    found: dict[str, dict[str, Row]] = {}
    has_levels, cpc = "level" in table.columns, None
    for row in table.rows:
        # A blank continues the row above, as papers print it.
        if not row.blank("cpc") or not has_levels or row is table.rows[0]:
            cpc = spellings.condition(row.text("cpc"))
            if cpc is None:
                cause = "No condition is named" if row.blank("cpc") else f"{quoted(row.text('cpc'))} is not a condition"
                row.fault("cpc", f"{cause}. Use: {', '.join(cream.CPCS)}.")
        if cpc is None:
            continue
        own, level = found.setdefault(cpc, {}), spellings.level(cpc, row.text("level")) if has_levels else ""
        if level is None:
            row.fault("level", _not_a_level(cpc, row.text("level")) + ".")
            own[f"?{row.number}"] = row
        elif (first := own.setdefault(level, row)) is not row:
            row.fault("level" if level else "cpc", f"“{level or cpc}” is in row {first.number} too. Keep one row.")
    return found


def _rating(table: Table, name: str, cpc: str, rows: dict[str, Row]) -> Rating | None:
    """None only with a fault."""
    first = next(iter(rows.values()))
    if all(row.blank(name) for row in rows.values()):
        first.fault(name, f"“{cpc}” has no rating. Each position needs all nine conditions.")
        return None
    if "" in rows:
        return _level_or_score(first, name, cpc)
    faults = len(table.faults)
    shares = {level: row.number_in(name, 0, 1) or 0.0 for level, row in rows.items()}
    if len(table.faults) == faults and shares.keys() <= cream.CPCS[cpc].keys():
        try:
            cream.distribution(cpc, shares)
        except InputError as error:
            first.fault(name, str(error))
    return shares


def _level_or_score(row: Row, name: str, cpc: str) -> str | float | None:
    text = row.text(name)
    if any(sign in text for sign in "%％"):
        row.fault(name, "Give a score from 0 to 100, with no percent sign.")
    elif any(char.isdigit() for char in text):
        return row.number_in(name, 0, 100)
    elif level := spellings.level(cpc, text):
        return level
    elif text:
        row.fault(name, _not_a_level(cpc, text) + ", or a score from 0 to 100.")
    return None


def _not_a_level(cpc: str, text: str) -> str:
    cause = f"{quoted(text)} is not a level of “{cpc}”" if text else "No level is named"
    return f"{cause}. Use: {', '.join(cream.CPCS[cpc])}"
