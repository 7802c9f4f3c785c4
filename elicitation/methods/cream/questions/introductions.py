"""How long it takes to rate the nine conditions, and one of them to try on everyday work."""

from django.utils.translation import gettext as _

from calculations import cream
from elicitation.methods.cream.models import Options
from elicitation.methods.cream.questions.kinds import Conditions
from elicitation.projects.models import Project
from elicitation.questionnaires.welcome.introductions import READING, Introduction, Practice

_TRIED = "available time"


def _conditions(project: Project) -> Practice:
    kind, scale, level = Conditions(project), Options.of(project).scale, list(cream.CPCS[_TRIED])[1]
    details = {"scale": scale}
    rating = round(cream.peak_scores(_TRIED)[level]) if scale == Options.Scale.SCORES else level
    return Practice(
        _("Cook the family's dinner"),
        _("Most evenings there is plenty of time, but once a week it is a rush. Try one of the nine conditions."),
        kind,
        details,
        value={"cpcs": {_TRIED: rating}},
        reasons=[_("The rush comes back every week, but it is not the rule. Go by the usual week, not the worst day.")],
        context={"conditions": [kind.context(details, {})["conditions"][list(cream.CPCS).index(_TRIED)]]},
    )


INTRODUCTIONS = (Introduction(Conditions.name, lambda details: READING + 20 * len(cream.CPCS), _conditions),)
