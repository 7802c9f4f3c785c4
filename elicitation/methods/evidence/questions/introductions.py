"""How long a direct estimate takes, and everyday ones to try."""

from django.utils.translation import gettext as _

from elicitation.methods.evidence.questions.kinds import Estimate, Seed
from elicitation.projects.models import Project
from elicitation.questionnaires.welcome.introductions import READING, Introduction, Practice

_SECONDS = READING + 45


def _estimate(project: Project) -> Practice:
    return Practice(
        _("Add the salt to the soup"),
        _("You make soup on most days, often while talking. It goes wrong if the salt is left out or added twice."),
        Estimate(project),
        details={},
        value={"low": 300, "high": 10, "best": 60},
        reasons=[
            _(
                "You recall about five such soups in the last 300, which is 1 in 60. You may have missed some, or had "
                "a bad year, so the range is wide. The best case has the biggest number, because it is the rarest."
            )
        ],
    )


def _seed(project: Project) -> Practice:
    return Practice(
        _("An egg from the shop is cracked"),
        _("You take one egg from a box that you have just bought."),
        Seed(project),
        details={},
        value={"low": 500, "high": 15, "best": 80},
        reasons=[
            _(
                "You need not know the answer. You recall a cracked egg in about one box in seven. With twelve to "
                "a box, that is near 1 egg in 80. The less sure you are, the wider your range should be."
            )
        ],
    )


INTRODUCTIONS = (
    Introduction(Estimate.name, lambda details: _SECONDS, _estimate),
    Introduction(Seed.name, lambda details: _SECONDS, _seed),
)
