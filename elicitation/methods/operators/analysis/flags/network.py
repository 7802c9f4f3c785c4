"""What stands against the network, and against one of its grades."""

from collections import Counter

from calculations import rbf
from elicitation.formatting import count_of
from elicitation.methods.operators import wording
from elicitation.methods.operators.results import Evaluation, Network, Prediction
from elicitation.runs import flags
from elicitation.runs.flags import Flag

# Rules of thumb for when there is too little to rely on.
FEWEST_OPERATORS, FEWEST_A_GRADE, FEWEST_A_COMPONENT = 30, 5, 5
_MOST_REPEATED, _MOST_FILLED, _MOST_DOUBTED = 0.1, 0.2, 0.1  # as shares of the operators that it learnt from
_CLOSE_OUTPUTS = 0.1
_NEUTRAL = 3


def of_test(study: Network) -> list[Flag]:
    """Any of these means that no grade of this network is to be relied on."""
    if not (study.validation and study.model and study.pca):
        return []
    found, kept = study.validation, study.pca.kept
    repeats = {number for twins in found.twins for number in twins[1:]}
    counts = Counter(
        grade for number, grade in zip(found.operators, found.actual, strict=True) if number not in repeats
    )
    total, texts = counts.total(), []
    if not found.beats_baseline:
        texts.append(
            f"No better than guessing: {found.accuracy:.0%} right when tested, against {found.baseline:.0%} for always "
            "giving the commonest grade" + (", a gap that may be chance." if found.accuracy > found.baseline else ".")
        )
    lacking = [f"only {total} graded operators" + ", counting twins once" * bool(repeats)] * (total < FEWEST_OPERATORS)
    if total < FEWEST_A_COMPONENT * kept:
        lacking.append(f"fewer than {FEWEST_A_COMPONENT} operators for each of {kept} components")
    if rare := [grade for grade in study.model.grades if counts[grade] < FEWEST_A_GRADE]:
        lacking.append(f"fewer than {FEWEST_A_GRADE} operators at grade {', '.join(map(str, rare))}")
    texts += [f"Too little data: {'; '.join(lacking)}."] * bool(lacking)
    return [Flag("unreliable", text) for text in texts]


def of_record(study: Network, twins: list[list[int]], unordered: list[str]) -> list[Flag]:
    total, found = study.analysed, []
    repeats = sum(len(each) - 1 for each in twins)
    if repeats >= _MOST_REPEATED * total:
        text = (
            f"Twins: {repeats:,} of {total:,} graded operators repeat another's indicators, so the test rests on "
            f"{total - repeats:,} different rows."
        )
        found.append(Flag("unreliable", text))
    if patchy := [each.name for each in study.indicators if each.missing > _MOST_FILLED * total]:
        text = f"Over {_MOST_FILLED:.0%} of the values that it learnt from were filled in for {wording.some(patchy)}."
        found.append(Flag("missing", text))
    if unordered:
        found.append(Flag("decide", f"Left out until their words are in order: {wording.some(unordered)}."))
    return found


def of_labels(evaluation: Evaluation, taught: set[int], total: int) -> list[Flag]:
    """`taught` are the operators whose grade the network took from the fuzzy evaluation."""
    if not taught:
        return []
    source = "The fuzzy evaluation whose grades it learnt"
    own = [flags.own(each, evaluation) for each in evaluation.operators if each.number in taught]
    counts = Counter(kind for found in own for kind in {each.kind for each in found})
    return flags.inherited(source, evaluation.flags) + [
        Flag(kind, f"{source} has this flag on {count_of(count, 'operator')}: {flags.KINDS[kind].lower()}.")
        for kind, count in sorted(counts.items())
        if count >= _MOST_DOUBTED * total
    ]


def of_grade(found: rbf.Prediction, network: rbf.Network, names: list[str], unseen: list[str]) -> list[Flag]:
    """`unseen` names the indicators that were constant in training, and on which this operator differs."""
    own, texts = [], []
    if found.filled:
        text = f"{len(found.filled)} of {len(names)} indicators missing, and filled from the training data."
        own.append(Flag("missing", text))
    if found.unfamiliar or unseen:
        outside = wording.some([*(names[at] for at in found.outside), *unseen])
        where = f" Far outside their range: {outside}." if outside else ""
        texts.append(f"Unlike any operator that the network learnt from.{where}")
    if found.grade_unclipped and found.grade_unclipped > found.grade:
        texts.append(f"Without clipping, the grade would be {found.grade_unclipped}.")
    outputs = zip(network.grades, found.outputs, strict=True)
    rival = max(grade for grade, output in outputs if output > max(found.outputs) - _CLOSE_OUTPUTS)
    if rival >= found.grade + 2:
        texts.append(f"Grade {rival} fits almost as well.")
    if found.grade == max(network.grades) <= _NEUTRAL:
        texts.append("This is the least reliable grade that the network has seen, so the true one may be worse.")
    return own + [Flag("unreliable", text) for text in texts]


def of_removal(now: Prediction, other: Prediction | None, removed: list[str]) -> list[Flag]:
    """`other` is the same operator's prediction by a network that has the removed indicators too."""
    if not other or other.grade is None:
        return []
    effects = [f"the grade would be {other.grade}"] * (other.grade > (now.grade or 0))
    if other.unfamiliar and not now.unfamiliar:
        effects.append("this operator would be unlike any that the network learnt from")
    names = wording.some(f"“{name}”" for name in removed)
    return [Flag("override", f"With {names}, which the analyst removed, {' and '.join(effects)}.")] if effects else []
