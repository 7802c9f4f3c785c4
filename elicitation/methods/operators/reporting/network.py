"""The components and the network as text and tables, for pages and reports alike."""

from collections.abc import Mapping
from dataclasses import dataclass

from elicitation.formatting import count_of, figure, fixed, listed, percent
from elicitation.methods.operators import wording
from elicitation.methods.operators.analysis.flags.network import of_test
from elicitation.methods.operators.catalogue import GRADES
from elicitation.methods.operators.reporting.figures import SCREE
from elicitation.methods.operators.results import Components, Network, Prediction
from elicitation.runs import flags
from elicitation.runs.documents import Picture, Section, Table

AGAINST_ALL = "What stands against the network, and so against every grade that it gives"
_MOST_SHOWN, _MOST_LOADINGS = 20, 8
_LABELS = {
    "record": "the record's grades",
    "evaluation": "the fuzzy evaluation's grades",
    "both": "the record's grades and, where it has none, the fuzzy evaluation's",
}


@dataclass(frozen=True)
class Component:
    number: int
    kept: bool
    share: float
    shown: list[str]  # its eigenvalue, its share and the running total


def ranked(study: Network) -> list[Prediction]:
    return sorted(study.predictions, key=lambda each: (-(each.grade or 0), each.number))


def filled(study: Network, prediction: Prediction, most: int = 5) -> str:
    names = {each.number: each.name for each in study.indicators}
    return listed((names[number] for number in prediction.filled), most)


def is_unsound(study: Network) -> bool:
    """Whether the network failed its test, or had too little to learn from."""
    return bool(of_test(study))


def validation(study: Network) -> Section | None:
    """None if no network was trained."""
    found, model = study.validation, study.model
    if not (found and model and study.pca):
        return None
    section = Section("How well the network grades", level=2)
    low, high = (f"{end:.1%}" for end in found.interval)
    rows = [
        [f"The network, cross-validated (95% interval {low} to {high})", f"{found.accuracy:.1%}"],
        [f"Always guessing grade {found.commonest}, the commonest", f"{found.baseline:.1%}"],
    ]
    section.blocks.append(Table("Accuracy", ["Way of grading", "Right"], rows))
    chance = "below 0.001" if found.p_value < 0.001 else fixed(found.p_value)
    section.say(
        f"It learnt {_LABELS[study.labels]} for {count_of(study.analysed, 'operator')}. Each was graded by a "
        f"network that had not seen them, in {found.folds} folds. Filling, clipping, scaling, the components and "
        f"the choice of centres and width were all fitted inside each fold. The chance that guessing would do as well "
        f"is {chance}.",
        "note",
    )
    grades = model.grades
    confusion = [
        [wording.grade(grade), *map(str, row), str(sum(row)), percent(row[at] / sum(row))]
        for at, (grade, row) in enumerate(zip(grades, found.confusion, strict=True))
    ]
    guess = [str(study.analysed * (grade == found.commonest)) for grade in grades]
    given = [str(sum(column)) for column in zip(*found.confusion, strict=True)]
    totals = [
        [name, *counts, str(study.analysed), percent(right / study.analysed)]
        for name, counts, right in (
            ("The network", given, sum(row[at] for at, row in enumerate(found.confusion))),
            ("Always guessing", guess, found.actual.count(found.commonest)),
        )
    ]
    header = ["True grade", *(f"Given {grade}" for grade in grades), "All", "Right"]
    section.blocks.append(Table("Confusion matrix", header, confusion, totals))
    if unseen := [str(grade) for grade in GRADES if grade not in grades]:
        section.say(f"No operator had grade {' or '.join(unseen)}, so the network can never give it.", "note")
    section.say(
        f"{count_of(study.pca.kept, 'component')} → {count_of(len(model.centres), 'Gaussian unit')} "
        f"of width σ = {figure(model.width)} → {len(grades)} outputs",
        "formula",
    )
    return section


def twins(study: Network, labels: Mapping[int, str]) -> list[Section]:
    found = study.validation
    if not found or not found.twins:
        return []
    grades = dict(zip(found.operators, found.actual, strict=True))
    sets = [(each, sorted({grades[number] for number in each})) for each in found.twins]
    rows = [
        [
            listed((labels[number] for number in numbers), 8),
            ", ".join(map(str, given)) + " (they differ)" * (len(given) > 1),
        ]
        for numbers, given in sorted(sets, key=lambda each: -len(each[1]))[:_MOST_SHOWN]
    ]
    section = Section("Twins in the record", level=2)
    section.say(
        "These operators have the same indicators, or all but the same. Each set stays in one fold, and counts once "
        "in the accuracy and its test; the confusion matrix counts everyone. If a row is a copy, remove that operator."
    )
    caption = count_of(len(sets), "set") + f"; the first {len(rows)}, as the workbook has all" * (len(sets) > len(rows))
    section.blocks.append(Table(caption, ["Operators", "Grades"], rows))
    return [section]


def predictions(study: Network, labels: Mapping[int, str]) -> Section:
    section = Section("Grades of new operators", level=2)
    rows = [
        [
            labels[each.number],
            wording.grade(each.grade),
            _warnings(study, each),
            fixed(each.reliability, 2),
        ]
        for each in ranked(study)
    ]
    if rows:
        header = ["Operator", "Predicted grade", "Warnings", "Reliability"]
        section.blocks.append(Table("Least reliable first", header, rows, text_columns=3))
    else:
        section.say("Every operator in the record has a grade already, so there is none to predict.")
    return section


def variance(found: Components) -> list[Component]:
    """The first components: those that are kept and a few more, within reason."""
    rows = zip(found.eigenvalues, found.shares, found.cumulative, strict=True)
    return [
        Component(number, number <= found.kept, share, [fixed(eigenvalue, 4), f"{share:.2%}", f"{total:.2%}"])
        for number, (eigenvalue, share, total) in enumerate(rows, 1)
    ][: min(found.kept + 5, _MOST_SHOWN)]


def kept(study: Network, found: Components) -> str:
    rule = "the number set in the options" if study.components else f"the fewest to reach {study.variance:.0%}"
    text = (
        f"Of {count_of(len(study.indicators), 'indicator')} for {count_of(study.analysed, 'operator')}, "
        f"{found.cumulative[found.kept - 1]:.2%} of the variance lies in {count_of(found.kept, 'component')}"
    )
    return f"{text}, all that there are." if found.kept < (study.components or 0) else f"{text}, {rule}."


def components(study: Network, found: Components) -> Section:
    section = Section("Variance explained", level=2)
    section.say(kept(study, found))
    rows = [[str(each.number), "yes" if each.kept else "no", *each.shown] for each in variance(found)]
    section.blocks += [
        Picture(SCREE, "The share of the variance in each component, and their running total."),
        Table("", ["Component", "Kept", "Eigenvalue", "Share", "Cumulative"], rows, text_columns=2),
    ]
    return section


def loadings(study: Network, found: Components) -> Section:
    shown, section = min(found.kept, _MOST_LOADINGS), Section("Loadings", level=2)
    section.say("A loading is the correlation of an indicator, as prepared, with a component.", "note")
    rows = [
        [each.name + " (reversed)" * each.reverse, *map(fixed, row[:shown]), f"{each.missing:,}"]
        for each, row in zip(study.indicators, found.loadings, strict=True)
    ]
    header = ["Indicator", *(f"PC{number}" for number in range(1, shown + 1)), "Filled"]
    caption = "Of the kept components" if shown == found.kept else f"The first {shown}; the workbook has all"
    section.blocks.append(Table(caption, header, rows))
    clipped = f" Values are clipped at {figure(study.clip)} standard deviations." if study.clip else ""
    section.say(f"“Filled” counts the missing values, which take the indicator's median.{clipped}", "note")
    return section


def left_out(study: Network) -> list[Section]:
    rows = [[each.name, each.reason] for each in study.left_out]
    table = Table("Not used by the components or the network", ["Indicator", "Why"], rows, text_columns=2)
    return [Section("Indicators left out", [table], level=2)] * bool(rows)


def _warnings(study: Network, prediction: Prediction) -> str:
    parts = [
        "Do not rely on it." * (is_unsound(study) or prediction.unfamiliar),
        flags.as_text(flags.own(prediction, study)),
        f"Filled: {filled(study, prediction)}." * bool(prediction.filled),
    ]
    return " ".join(filter(None, parts))
