"""What the room may see of a vote: how many are done, and then the answers with no names."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from elicitation.questionnaires import registry
from elicitation.questionnaires.models import Answer, Vote
from elicitation.questionnaires.workshop import votes
from elicitation.typed import Json


class Turnout(NamedTuple):
    """In experts."""

    done: int
    asked: int
    mark: str  # changes with the answers that count


class Row(NamedTuple):
    label: str
    earlier: list[int]  # the count in each vote before
    now: int


@dataclass(frozen=True)
class Spread:
    """Of one kind of question."""

    label: str
    judged: int
    abstained: int
    tables: list[tuple[str, list[Row]]]
    lone_answer: list[str]  # in place of the tables, as they would pass for a panel's
    comments: list[str]


def turnout(vote: Vote) -> Turnout:
    answers = list(votes.answers_of(vote))
    times = [each.counted_at.timestamp() for each in answers if each.counted and each.counted_at]
    asked = {each.expert_id for each in answers}
    awaited = {each.expert_id for each in answers if votes.is_awaited(each, vote)}
    return Turnout(len(asked - awaited), len(asked), f"{len(times)}-{max(times, default=0)}")


def of(vote: Vote, kinds: registry.Kinds) -> list[Spread]:
    same_question = votes.open_in(vote.workshop).filter(task=vote.task_id, round__stage=vote.round.stage)
    *earlier, now = (_by_kind(each) for each in same_question.filter(pk__lte=vote.pk))
    return [
        _of_kind(kinds[name], now[name], [each[name] for each in earlier]) for name in registry.KINDS if now.get(name)
    ]


def _by_kind(vote: Vote) -> dict[str, list[Answer]]:
    found = defaultdict(list)
    for answer in votes.answers_of(vote).filter(counted__isnull=False):
        found[answer.kind].append(answer)
    return found


def _of_kind(kind: registry.QuestionKind, answers: list[Answer], earlier: list[list[Answer]]) -> Spread:
    details, by_vote = answers[0].question, [_values(each) for each in (*earlier, answers)]
    values = by_vote[-1]
    *before, now = (
        {(tally.heading, label): count for tally in kind.tally(details, each) for label, count in tally.counts}
        for each in by_vote
    )
    tables = []
    for tally in kind.tally(details, [value for each in by_vote for value in each]):  # all, for the order of the rows
        keys = [(tally.heading, label) for label, _count in tally.counts]
        rows = [Row(key[1], [each.get(key, 0) for each in before], now.get(key, 0)) for key in keys]
        if any(row.now or any(row.earlier) for row in rows):
            tables.append((tally.heading, rows))
    return Spread(
        label=_(kind.label),
        judged=len(values),
        abstained=len(answers) - len(values),
        tables=tables if len(values) > 1 else [],
        lone_answer=kind.describe(details, values[0]) if len(values) == 1 else [],
        comments=sorted(each.counted["comment"] for each in answers if each.counted and each.counted["comment"]),
    )


def _values(answers: list[Answer]) -> list[Json]:
    return [each.counted["value"] for each in answers if each.counted and not each.counted["abstained"]]
