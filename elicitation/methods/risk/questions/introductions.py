"""How long it takes to foresee a task's failures, and an everyday task to try."""

from django.utils.translation import gettext as _

from elicitation.methods.risk.models import Options
from elicitation.methods.risk.questions.kinds import Foresee
from elicitation.projects.models import Project
from elicitation.questionnaires.welcome.introductions import READING, Introduction, Practice


def _foresee(project: Project) -> Practice:
    failure = {"description": _("The salt is added twice"), "consequence": _("The soup is thrown away"), "severity": 1}
    return Practice(
        _("Add the salt to the soup"),
        _("You are cooking for guests, and talking on the phone. Nobody tastes the soup before it is served."),
        Foresee(project),
        details={"severities": Options.of(project).severities},
        value={"failures": [failure]},
        reasons=[
            _(
                "It names what the person does, and not a cause such as carelessness. How bad it is goes by what "
                "follows, however often it happens. Forgetting the salt would be a second failure."
            )
        ],
    )


INTRODUCTIONS = (Introduction(Foresee.name, lambda details: READING + 90, _foresee),)
