"""Who is asking and why, who will see the answers, and whom to contact. Nothing here comes from an account."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from elicitation.projects import registry as projects
from elicitation.questionnaires import registry
from elicitation.questionnaires.models import Welcome


@dataclass(frozen=True)
class About:
    welcome: Welcome
    asker: str
    purpose: str
    background: str  # the project's description, where it does not serve as the purpose
    seen_by: list[str]


def of(welcome: Welcome) -> About:
    project = welcome.project
    is_brief = len(project.description) <= Welcome.MOST_PURPOSE
    purpose = welcome.purpose or (project.description if is_brief else "")
    return About(
        welcome,
        asker=welcome.asker or _("The analysts of the study “%(study)s”") % {"study": project.name},
        purpose=purpose or _("To learn from people who know the work how reliably it can be done."),
        background="" if purpose == project.description else project.description,
        seen_by=_seen_by(welcome),
    )


def _seen_by(welcome: Welcome) -> list[str]:
    """It must hold for `visible`, `experts.names_for` and `screens.earlier_rounds`, whoever joins the project later."""
    project = welcome.project
    stages = registry.stages_of(project)
    private = [_(stage.label) for stage in stages if projects.METHODS[stage.method].analysts_only]
    # Translators: the analysts are the people who run the study.
    told = [_("The analysts see them with your name, even before you submit.")]
    is_all_private = bool(stages) and len(private) + sum(stage.has_private_answers for stage in stages) == len(stages)
    if not is_all_private:
        told.append(
            _("Others with access to the study see them without your name.")
            if project.anonymous
            else _("Others with access to the study or its reports can see them with your name.")
        )
        if private:
            told.append(_("They have no access to these rounds: %(rounds)s.") % {"rounds": " · ".join(private)})
    if unnamed := " · ".join(_(stage.label) for stage in stages if stage.has_private_answers):
        told.append(
            _("In these rounds, only the analysts see who gave which answer: %(rounds)s.") % {"rounds": unnamed}
        )
    if project.anonymous or private or unnamed:  # an analyst's own report has every name and every method
        told.append(_("A report that the analysts hand on may name you."))
    # Translators: the panel is the group of experts. A workshop is a meeting in a room, with a projector.
    told.append(_("A repeat round or a workshop's screen may show the panel's answers and comments, without names."))
    return told
