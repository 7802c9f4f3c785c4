"""The rounds of a factor study: propose, shortlist, mark."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext_noop

from elicitation.methods.factors import inputs
from elicitation.methods.factors.models import Factor
from elicitation.methods.factors.questions import asked, shortlisted
from elicitation.methods.factors.results import Results
from elicitation.projects.models import Project
from elicitation.questionnaires import counted
from elicitation.questionnaires.glossary import doubts
from elicitation.questionnaires.registry import Question, Stage
from elicitation.runs import status


def _propose(project: Project, disputed: list[Any] | None) -> list[Question]:
    return [Question("propose")] if disputed is None else []


def _shortlist(project: Project, disputed: list[Any] | None) -> list[Question]:
    undecided = Factor.of(project).filter(decision=Factor.Decision.PANEL)
    return _about_each("shortlist", undecided, disputed)


def _mark(project: Project, disputed: list[Any] | None) -> list[Question]:
    return _about_each("mark", shortlisted(project), disputed)


def _about_each(kind: str, factors: Iterable[Factor | inputs.Factor], disputed: list[Any] | None) -> list[Question]:
    return [
        Question(kind, details=asked(factor), subject=str(factor.number))
        for factor in factors
        if disputed is None or factor.number in disputed
    ]


def _split_votes(project: Project) -> list[int]:
    results = status.settled(project, Results)
    return [each.number for each in results.shortlist if each.disputed] if results else []


def _disputed_marks(project: Project) -> list[int]:
    results = status.settled(project, Results)
    return [each.number for each in results.factors if each.disputed] if results else []


def _outdated(project: Project, answers: list[counted.Counted]) -> set[int]:
    kinds = {answer.kind for answer in answers}
    return counted.on_other_wording(project, Factor.of(project), kind__in=kinds).union(doubts.by_answer(project, kinds))


PROPOSE = Stage(
    name="propose",
    method="factors",
    label=gettext_noop("Propose factors"),
    purpose=gettext_noop("Name the things that affect how reliably people do this work."),
    questions=_propose,
    asks=lambda expert: ["propose"],
    disputed=lambda project: [],
    nothing_to_ask="There is nobody to ask yet: this round needs experts.",
    review_url_name="factor-proposals",
)
SHORTLIST = Stage(
    name="shortlist",
    method="factors",
    label=gettext_noop("Shortlist factors"),
    purpose=gettext_noop("For each factor, say whether it is among those that matter most."),
    questions=_shortlist,
    asks=lambda expert: ["shortlist"],
    disputed=_split_votes,
    outdated=_outdated,
    nothing_to_ask=(
        "There is nothing to shortlist yet: this round needs experts, and factors that are left to their votes."
    ),
    review_url_name="factors",
    following="mark",
)
MARK = Stage(
    name="mark",
    method="factors",
    label=gettext_noop("Mark factors"),
    purpose=gettext_noop("Give each factor a mark from 1 to 10 for how much it affects reliability."),
    questions=_mark,
    asks=lambda expert: ["mark"],
    disputed=_disputed_marks,
    outdated=_outdated,
    nothing_to_ask="There is nothing to mark yet: this round needs experts, and factors on the shortlist.",
    review_url_name="factor-results",
)
STAGES = (PROPOSE, SHORTLIST, MARK)
