"""What lies ahead of an expert: how long a round will take, by when, and whether more follow."""

import json
import math
from functools import lru_cache

from django.db.models import Count, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from elicitation.questionnaires import dates, registry
from elicitation.questionnaires.models import Expert, Questionnaire, Round
from elicitation.questionnaires.welcome.introductions import INTRODUCTIONS


def of(questionnaire: Questionnaire, is_begun: bool) -> list[str]:
    """Whole sentences, for the first page and the mail alike."""
    round = questionnaire.round
    told = (time_in_words(seconds_left(questionnaire), is_begun), _by_when(round), _after(round, questionnaire.expert))
    return list(filter(None, told))


def seconds_left(questionnaire: Questionnaire) -> int:
    left = questionnaire.answers.filter(withdrawn=False, complete=False).order_by()
    alike = left.values_list("kind", Cast("question", TextField())).annotate(Count("pk"))
    return sum(count * _seconds(kind, details) for kind, details, count in alike)


@lru_cache(4096)  # a panel is asked the same questions, and its mail is written under the lock
def _seconds(kind: str, details: str) -> int:
    return INTRODUCTIONS[kind].seconds(json.loads(details))


def time_in_words(seconds: int, is_begun: bool) -> str:
    """Rounded up, and more coarsely as it grows."""
    if not (minutes := math.ceil(seconds / 60)):
        return ""
    if minutes > 120:
        count = math.ceil(minutes / 60)
        whole = ngettext("It takes about %(count)s hour.", "It takes about %(count)s hours.", count)
        rest = ngettext("The rest takes about %(count)s hour.", "The rest takes about %(count)s hours.", count)
    else:
        step = 1 if minutes <= 10 else 5 if minutes <= 60 else 15
        count = math.ceil(minutes / step) * step
        # Translators: “it” is answering this round's questions.
        whole = ngettext("It takes about %(count)s minute.", "It takes about %(count)s minutes.", count)
        rest = ngettext("The rest takes about %(count)s minute.", "The rest takes about %(count)s minutes.", count)
    return (rest if is_begun else whole) % {"count": count}


def _by_when(round: Round) -> str:
    if round.due_on is None:
        return _("No closing date has been set.")
    text = _("It was due on %(day)s, but you can still submit.") if round.is_overdue else _("Please submit by %(day)s.")
    return text % {"day": dates.day(round.due_on)}


def _after(round: Round, expert: Expert) -> str:
    held = set(expert.project.rounds.values_list("stage", flat=True))
    to_come = {each.name for each in registry.stages_of(expert.project) if each.name not in held and each.asks(expert)}
    if count := len(to_come.intersection(_following(round.stage))):
        return ngettext(
            "Expect %(count)s more round after this one.", "Expect %(count)s more rounds after this one.", count
        ) % {"count": count}
    is_last = all(round.stage in _following(name) for name in to_come)  # the others were skipped
    return "" if is_last else _("Other rounds may follow.")


def _following(stage: str) -> list[str]:
    following = registry.STAGES[stage].following
    return [following, *_following(following)] if following else []
