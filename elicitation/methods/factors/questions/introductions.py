"""How long a factor study's questions take, and everyday work to try them on."""

from django.utils.translation import gettext as _

from elicitation.methods.factors.models import Factor
from elicitation.methods.factors.questions.kinds import Mark, Propose, Shortlist
from elicitation.projects.models import Project
from elicitation.questionnaires.welcome.introductions import READING, Introduction, Practice


def _names() -> list[str]:
    return [_("A clear recipe"), _("Labels on the jars"), _("The colour of the pots")]


def _factors() -> list[Factor]:
    return [Factor(number=number, name=name) for number, name in enumerate(_names(), 1)]


def _story() -> str:
    return _("The work is cooking a new dish at home, without a mistake.")


def _propose(project: Project) -> Practice:
    return Practice(
        Propose(project).title({}),
        _story(),
        Propose(project),
        details={},
        value={"factors": _names()[:2]},
        reasons=[
            _("Each line names one thing that could be better or worse, and that changes how often mistakes happen.")
        ],
        context={"listed_factors": []},
    )


def _shortlist(project: Project) -> Practice:
    return Practice(
        _names()[2],
        _story(),
        Shortlist(project),
        details={"factor": 3},
        value={"keep": False},
        reasons=[
            _("Pots of another colour would prevent hardly any mistakes. Keep only what makes a real difference.")
        ],
        context={"listed_factors": _factors()},
    )


def _mark(project: Project) -> Practice:
    return Practice(
        _names()[0],
        _story(),
        Mark(project),
        details={"factor": 1},
        value={"mark": 8},
        reasons=[
            _(
                "Every step of a new dish depends on the recipe. Labels on the jars matter about half as much, so they "
                "would get a 4. Mark how much a factor matters, and not how good it is today."
            )
        ],
        context={"listed_factors": _factors()},
    )


INTRODUCTIONS = (
    Introduction(Propose.name, lambda details: 300, _propose),
    Introduction(Shortlist.name, lambda details: READING + 5, _shortlist),
    Introduction(Mark.name, lambda details: READING + 5, _mark),
)
