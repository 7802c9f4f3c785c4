"""The comparisons and grades in a history of answers, which is oldest first."""

from collections.abc import Collection
from dataclasses import replace

from elicitation.methods.operators.inputs import Answers, BestWorst, ByAhp, ByBwm, Pairs, Rating, Weighing
from elicitation.questionnaires.counted import Counted
from elicitation.typed import load


def weighings(history: list[Counted]) -> list[Weighing]:
    latest = {(int(each.subject), each.expert_id): each for each in history if each.kind != "grade"}
    return [
        ByAhp(group, expert, load(Pairs, each.value))
        if each.kind == "weigh-ahp"
        else ByBwm(group, expert, load(BestWorst, each.value))
        for (group, expert), each in sorted(latest.items())
        if not each.abstained
    ]


def ratings(history: list[Counted], removed: Collection[int] = ()) -> dict[int, list[Rating]]:
    """By operator number. Grades on `removed` indices outlast a later round, which did not ask for them."""
    latest: dict[tuple[int, str], dict[int, int]] = {}
    for each in (each for each in history if each.kind == "grade"):
        earlier = latest.pop((each.expert_id, each.subject), {})
        if not each.abstained:
            kept = {number: grade for number, grade in earlier.items() if number in removed}
            latest[each.expert_id, each.subject] = kept | load(dict[int, int], each.value["grades"])
    found: dict[int, list[Rating]] = {}
    for (expert, operator), grades in sorted(latest.items()):
        found.setdefault(int(operator), []).append(Rating(expert, grades))
    return found


def never_withdrawn(history: list[Counted]) -> list[Counted]:
    """As if nobody had taken an answer back, by abstaining or by "can't say"."""
    given: dict[tuple[int, str], dict[str, int]] = {}
    found = [each for each in history if not each.abstained]
    for at, each in enumerate(found):
        if each.kind == "grade":
            grades = given.get((each.expert_id, each.subject), {})
            grades = grades | {number: grade or grades.get(number, 0) for number, grade in each.value["grades"].items()}
            given[each.expert_id, each.subject], found[at] = grades, replace(each, value={"grades": grades})
    return found


def withdrawn(history: list[Counted], removed: Collection[int]) -> Answers:
    """The comparisons and the sets of grades that differ if nobody had taken an answer back."""
    fuller, standing = never_withdrawn(history), ratings(history, removed)
    weighed = {(each.group, each.expert) for each in weighings(history)}
    return Answers(
        [each for each in weighings(fuller) if (each.group, each.expert) not in weighed],
        {
            operator: differing
            for operator, given in ratings(fuller).items()
            if (differing := [each for each in given if each not in standing.get(operator, ())])
        },
    )
