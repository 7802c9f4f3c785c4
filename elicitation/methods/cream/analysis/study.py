"""A snapshot's ratings, read."""

from collections import defaultdict

from calculations import cream
from elicitation.methods.cream.inputs import Answer, NineRatings, Position, Ratings
from elicitation.methods.cream.results import Shares

ByPosition = dict[int, list[NineRatings]]


def in_force(ratings: Ratings, up_to_round: int | None = None) -> dict[int, list[Answer]]:
    """By position, the last answer of each expert who is not excluded."""
    included = {each.id for each in ratings.experts if not each.excluded_because}
    latest = {
        (answer.position, answer.expert): answer
        for answer in ratings.answers
        if answer.expert in included and (up_to_round is None or answer.round <= up_to_round)
    }
    found = defaultdict(list)
    for (position, _), answer in sorted(latest.items()):
        found[position].append(answer)
    return found


def set_aside(ratings: Ratings) -> tuple[ByPosition, ByPosition]:
    """The last ratings of the experts who are excluded, and of those who have abstained since."""
    excluded = {each.id for each in ratings.experts if each.excluded_because}
    latest = {(each.position, each.expert): each for each in ratings.answers}
    rated = {(each.position, each.expert): each.ratings for each in ratings.answers if each.ratings}
    of_excluded, withdrawn = defaultdict(list), defaultdict(list)
    for (position, expert), own in sorted(rated.items()):
        if expert in excluded:
            of_excluded[position].append(own)
        elif not latest[position, expert].ratings:
            withdrawn[position].append(own)
    return of_excluded, withdrawn


def given(answers: list[Answer]) -> list[NineRatings]:
    """Without the abstentions."""
    return [each.ratings for each in answers if each.ratings]


def pooled(ratings: list[NineRatings]) -> dict[str, cream.Pooled]:
    """Empty if nobody gave any."""
    return {cpc: cream.pool(cpc, [each[cpc] for each in ratings]) for cpc in cream.CPCS if ratings}


def distributions(ratings: Ratings) -> dict[int, dict[str, Shares]]:
    """By position, the ratings in force, without the figures that follow from them."""
    answers = in_force(ratings)
    return {each.number: combined(each, pooled(given(answers[each.number]))) for each in ratings.positions}


def combined(position: Position, pools: dict[str, cream.Pooled]) -> dict[str, Shares]:
    """The panel's ratings, with the analyst's in their place."""
    own = {cpc: cream.distribution(cpc, rating) for cpc, rating in position.ratings.items()}
    return {cpc: each.distribution for cpc, each in pools.items()} | own
