"""A submission that may have waited on a device. It counts only if all that its review showed still holds."""

from collections.abc import Collection, Mapping

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from elicitation.projects.changes import Outdated
from elicitation.questionnaires import answering, held
from elicitation.questionnaires.models import Questionnaire


def submit(questionnaire: Questionnaire, shown: Mapping[int, int], left_out: Collection[int]) -> None:
    """`shown` has the stamp of every answer by its id. `left_out` are those that the expert knew to be unfinished."""
    seen = held.fingerprint(questionnaire)  # first, so that a save made after these checks is caught too
    answers = held.listed(questionnaire)
    unfinished = {each.id for each in answers if not each.complete}
    if questionnaire.round.is_open and {each.id for each in answers} != set(shown):
        raise Outdated(_("The questions have changed since you reviewed them. Check them, then submit again."))
    if {each.id: each.stamp for each in answers} != shown:
        seen = ""  # refused as out of date, or for the round having closed
    elif questionnaire.round.is_open and not questionnaire.submitted_at and not unfinished <= set(left_out):
        raise ValidationError(_("An answer turned out to be unfinished. Finish it or leave it out, then submit again."))
    answering.submit(questionnaire, seen, leave_unanswered=True)
