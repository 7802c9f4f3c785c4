"""The fuzzy evaluation as text and tables, for pages and reports alike."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from calculations.fuzzy_evaluation import GRADE_VALUES
from elicitation.formatting import count_of, fixed
from elicitation.methods.operators import wording
from elicitation.methods.operators.analysis import evaluation, grading, system
from elicitation.methods.operators.catalogue import GRADES
from elicitation.methods.operators.results import Evaluation, Expert, Group, OnIndex, Operator
from elicitation.runs import flags
from elicitation.runs.documents import Section, Table

GRADE_COLUMNS = [f"Grade {grade}" for grade in GRADES]
NEED = f"An operator is listed under each index on which they are below {evaluation.QUALIFIED:.2f}, the neutral grade."
AGAINST_ALL = "What stands against the weights, and so against every reliability"


@dataclass(frozen=True)
class Need:
    name: str  # of the index
    operators: list[int]
    mean: float | None
    gaps: str


@dataclass(frozen=True)
class Weakness:
    name: str  # of the index
    reliability: float | None
    shortfall: float
    is_below: bool  # the neutral grade
    lowest: tuple[float, str] | None  # the reliability and name of its weakest sub-index


def ranked(study: Evaluation) -> list[Operator]:
    """Those who most need training first; then those without a figure."""
    return sorted(study.operators, key=lambda each: (each.reliability or 2, each.number))


def note(operator: Operator) -> str:
    """Mixed grades are a flag only where the grade flatters the value."""
    grade, nearest = operator.grade, operator.nearest_grade
    return wording.mixed(operator) if grade and nearest and grade > nearest else ""


def remarks(study: Evaluation, operator: Operator) -> str:
    return f"{flags.as_text(flags.own(operator, study))} {note(operator)}".strip()


def needs(study: Evaluation) -> list[Need]:
    """By index, the one with the most operators first. A gap in the grades may hide a need, so they are counted."""
    names = system.names(study.indices)
    rows = [
        Need(names[each.index], each.operators, each.mean, _gaps([one.indices[at] for one in study.operators]))
        for at, each in enumerate(study.training_needs)
    ]
    if all(each.mean is None for each in rows):
        return []
    return sorted(rows, key=lambda each: (-len(each.operators), each.mean or 0))


def weakest(study: Evaluation, operator: Operator) -> list[Weakness]:
    """An operator's weakest indices, each with its weakest sub-index."""
    found = {}
    for index, own in zip(study.indices, operator.indices, strict=True):
        parts = zip(own.sub_indices, index.sub_indices, strict=False)
        lowest = min(((value, each.name) for value, each in parts if value is not None), default=None)
        is_below = own.reliability is not None and round(own.reliability, 12) < evaluation.QUALIFIED
        found[index.number] = Weakness(index.name, own.reliability, own.shortfall, is_below, lowest)
    return [found[number] for number in operator.weakest]


def summary(study: Evaluation, labels: Mapping[int, str]) -> list[Section]:
    section, names = Section("Fuzzy comprehensive evaluation", level=2), system.names(study.indices)
    section.blocks += flags.as_table(AGAINST_ALL, study.flags)
    if not study.operators:
        section.say("No operator has been graded.")
        return [section]
    rows = [
        [
            labels[each.number],
            wording.grade(each.grade),
            ", ".join(names[number] for number in each.weakest),
            remarks(study, each),
            fixed(each.reliability),
        ]
        for each in ranked(study)
    ]
    header = ["Operator", "Grade", "Weakest indices", "Remarks", "Reliability"]
    by_need = [[each.name, _in_need(each, labels), fixed(each.mean)] for each in needs(study)]
    section.blocks.append(Table("Who needs which training", ["Index", "Operators", "Mean"], by_need, text_columns=2))
    section.say(NEED, "note")
    section.blocks.append(Table("Operators, lowest reliability first", header, rows, text_columns=4))
    shares = [[labels[each.number], *_shares(each.distribution)] for each in ranked(study) if each.grade]
    section.blocks += [Table("Grade distributions", ["Operator", *GRADE_COLUMNS], shares)] * bool(shares)
    section.say(f"B = W · (w₁ · R₁, …, wₙ · Rₙ),   reliability = B · ({_values()})", "formula")
    section.say(
        "A row of R holds the share of ratings at each grade. The grade is the largest share of B. Sub-indices with "
        "no rating are left out, and the other weights scaled up.",
        "note",
    )
    return [section]


def weight_table(study: Evaluation) -> Table:
    rows = []
    for index in study.indices:
        rows.append([index.name, "", fixed(index.weight), fixed(index.weight)])
        rows += [["", each.name, fixed(each.weight), fixed(each.overall)] for each in index.sub_indices]
    return Table("Weights", ["Index", "Sub-index", "In its group", "Overall"], rows, text_columns=2)


def working(study: Evaluation, operator: Operator, experts: Mapping[int, str]) -> list[Section]:
    """From one operator's ratings to their reliability."""
    top, below, given, ratings = [], [], [], operator.ratings
    for index, own in zip(study.indices, operator.indices, strict=True):
        top.append([index.name, fixed(index.weight), *_shares(own.distribution), fixed(own.reliability)])
        parts = zip(system.graded_under(index), system.weights_under(index), own.sub_indices, strict=True)
        for each, weight, value in parts:
            counts = grading.counts(ratings, each.number)
            shares = [count / sum(counts) for count in counts] if sum(counts) else None
            below.append([each.name, index.name, fixed(weight), *_shares(shares), fixed(value)])
            given.append([each.name, *(str(r.grades.get(each.number) or "–") for r in ratings)])
    columns = ["Weight", *GRADE_COLUMNS, "Reliability"]
    total = ["All: B", fixed(1), *_shares(operator.distribution), fixed(operator.reliability)]
    section = Section("The working", [Table("Indices: Bᵢ = wᵢ · Rᵢ", ["Index", *columns], top, [total])])
    section.say(f"B = Σ Wᵢ Bᵢ,   reliability = B · ({_values()})", "formula")
    if 0 < operator.coverage < 1:
        section.say("Sub-indices with no rating are left out, and the overall weights of the rest scaled up.", "note")
    section.blocks.append(Table("Sub-indices: the rows of R", ["Sub-index", "Index", *columns], below, text_columns=2))
    raters = [experts[each.expert] if each.expert else "Analyst" for each in ratings]
    return [section, Section("The grades given", [Table(wording.SCALE, ["Sub-index", *raters], given)])]


def of_group(group: Group, study: Evaluation, experts: Mapping[int, str]) -> Section:
    names = system.names(study.indices)
    section = Section(f"Weights of {wording.group(group, names)}", level=3)
    counted = count_of(sum(each.counted for each in group.experts), "expert")
    section.say(
        {
            "equal": "No expert's comparisons count here, so the weights are equal.",
            "ahp": f"The principal eigenvector of the geometric mean of the matrices of {counted}.",
            "bwm": f"The geometric mean of the best-worst weights of {counted}, scaled to sum to 1.",
            "mixed": f"The principal eigenvector of the geometric mean of the matrices of {counted}. Best-worst "
            "weights enter as the matrix of their ratios.",
        }[group.basis]
    )
    if group.cr is not None and len(group.items) > 2:
        verdict = "below 0.1, so acceptable" if group.consistent else "not below 0.1, so not acceptable"
        section.say(f"λ = {group.eigenvalue:.4f},   CR = {group.cr:.4f}: {verdict}", "formula")
    letters = [chr(ord("A") + at) for at in range(len(group.items))]
    if group.matrix:
        rows = [
            [f"{letter}: {names[number]}", *(f"{ratio:.2f}" for ratio in ratios), fixed(weight)]
            for letter, number, ratios, weight in zip(letters, group.items, group.matrix, group.weights, strict=True)
        ]
        section.blocks.append(Table("The panel's matrix: row over column", ["Index", *letters, "Weight"], rows))
    if rows := [[experts[each.id], *_verdict(each), *map(fixed, each.weights)] for each in group.experts]:
        named = letters if group.matrix else [names[number] for number in group.items]
        section.blocks.append(Table("Each expert's weights", ["Expert", "Method", "CR", *named], rows, text_columns=2))
    if group.outdated:
        who = wording.some(experts[expert] for expert in group.outdated)
        section.say(f"Left out, as they compared other indices than today's: {who}.", "note")
    return section


def _verdict(expert: Expert) -> list[str]:
    state = "" if expert.consistent else ", inconsistent" if expert.counted else ", inconsistent and left out"
    return [expert.method.upper() + state, fixed(expert.cr)]


def _gaps(results: list[OnIndex]) -> str:
    count = sum(None in each.sub_indices for each in results)
    return f"{count_of(count, 'operator')} not graded on all of it." if count else ""


def _in_need(need: Need, labels: Mapping[int, str]) -> str:
    who = ", ".join(labels[number] for number in need.operators)
    return f"{who or 'Nobody so far'}. {need.gaps}" if need.gaps else who or "Nobody"


def _shares(distribution: Sequence[float] | None) -> list[str]:
    return list(map(fixed, distribution)) if distribution else [fixed(None)] * len(GRADE_VALUES)


def _values() -> str:
    return ", ".join(f"{value:.2f}" for value in GRADE_VALUES)
