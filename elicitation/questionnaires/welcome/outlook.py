"""What lies ahead of an expert: how long a round will take, by when, and whether more follow."""

import json
import math
from collections import Counter
from functools import cache, cached_property

from django.db.models import Count, QuerySet, TextField
from django.db.models.functions import Cast
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from elicitation.projects.models import Project
from elicitation.questionnaires import dates, registry
from elicitation.questionnaires.models import Answer, Expert, Questionnaire, Round
from elicitation.questionnaires.welcome.introductions import INTRODUCTIONS


class Outlook:
    """Of many questionnaires at once, as a panel's mail is written under the lock."""

    def __init__(self, project: Project, questionnaires: QuerySet[Questionnaire]) -> None:
        self._project, self._questionnaires = project, questionnaires
        self._to_come = cache(self._stages_to_come)

    def of(self, questionnaire: Questionnaire) -> list[str]:
        """Whole sentences. The questionnaire must have its progress."""
        if questionnaire.submitted_at:
            return []
        round, is_begun = questionnaire.round, bool(vars(questionnaire)["answered"])
        time = time_in_words(self._seconds_left[questionnaire.pk], is_begun)
        return list(filter(None, (time, _by_when(round), _after(round, self._to_come(questionnaire.expert)))))

    @cached_property
    def _seconds_left(self) -> Counter[int]:
        ids = self._questionnaires.order_by().values("pk")
        left = Answer.objects.filter(questionnaire__in=ids, withdrawn=False, complete=False).order_by()
        alike = left.values_list("questionnaire", "kind", Cast("question", TextField())).annotate(Count("pk"))
        seconds = cache(lambda kind, details: INTRODUCTIONS[kind].seconds(json.loads(details)))
        found: Counter[int] = Counter()
        for questionnaire_id, kind, details, count in alike:
            found[questionnaire_id] += count * seconds(kind, details)
        return found

    @cached_property
    def _not_held(self) -> list[registry.Stage]:
        held = set(self._project.rounds.values_list("stage", flat=True))
        return [stage for stage in registry.stages_of(self._project) if stage.name not in held]

    def _stages_to_come(self, expert: Expert) -> set[str]:
        expert.project = self._project  # which is loaded already
        return {stage.name for stage in self._not_held if stage.asks(expert)}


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


def _after(round: Round, to_come: set[str]) -> str:
    if count := len(to_come.intersection(_following(round.stage))):
        return ngettext(
            "Expect %(count)s more round after this one.", "Expect %(count)s more rounds after this one.", count
        ) % {"count": count}
    is_last = all(round.stage in _following(name) for name in to_come)  # the others were skipped
    return "" if is_last else _("Other rounds may follow.")


def _following(stage: str) -> list[str]:
    following = registry.STAGES[stage].following
    return [following, *_following(following)] if following else []
