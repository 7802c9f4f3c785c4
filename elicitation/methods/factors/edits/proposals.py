"""The factors that experts proposed, and merging them into the list."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError

from elicitation.methods.factors import edits
from elicitation.methods.factors.models import Factor, Placement
from elicitation.methods.factors.questions import kinds
from elicitation.projects import changes, listed
from elicitation.projects.models import Project, User
from elicitation.questionnaires import counted


@dataclass
class Proposal:
    text: str
    experts: list[int] = field(default_factory=list)
    factor: Factor | None = None
    set_aside: bool = False

    @property
    def is_waiting(self) -> bool:
        return self.factor is None and not self.set_aside


def of_project(project: Project) -> list[Proposal]:
    """Those of every round, as a later round adds to the earlier. In alphabetical order, which puts like near like."""
    found: dict[str, Proposal] = {}
    for answer in counted.history(project, kind=kinds.Propose.name, expert__excluded_because=""):
        for text in [] if answer.abstained else answer.value["factors"]:
            proposal = found.setdefault(listed.key(text), Proposal(text))
            proposal.experts = sorted({*proposal.experts, answer.expert_id})
    for placement in Placement.objects.filter(project=project).select_related("factor"):
        # With its factor removed, a proposal waits to be placed again.
        if placement.wording in found and not (placement.factor and placement.factor.removed):
            found[placement.wording].factor = placement.factor
            found[placement.wording].set_aside = placement.factor is None
    return [found[wording] for wording in sorted(found)]


def comments(project: Project) -> list[counted.Counted]:
    return [
        each for each in counted.history(project, kind=kinds.Propose.name, expert__excluded_because="") if each.comment
    ]


def merge(project: Project, user: User, texts: Sequence[str], factor: int | None = None, name: str = "") -> Factor:
    """Into the factor of that number, or else into a new one. With no name, that takes the first proposal's."""
    with changes.changing(project):
        chosen = _chosen(project, texts)
        if factor is None:
            target = edits.add_factor(project, user, {"name": name or chosen[0].text})
        elif name:
            raise ValidationError({"name": "Name a new factor or choose one from the list, not both."})
        elif found := Factor.of(project).filter(number=factor).first():
            target = found
        else:
            raise ValidationError({"factor": "There is no such factor on the list."})
        _place(project, user, chosen, target)
    return target


def adopt(project: Project, user: User, texts: Sequence[str]) -> None:
    """Each becomes a factor of its own, or joins the factor that has its name."""
    with changes.changing(project):
        by_name = {listed.key(factor.name): factor for factor in Factor.of(project)}
        for proposal in _chosen(project, texts):
            factor = by_name.get(listed.key(proposal.text)) or edits.add_factor(project, user, {"name": proposal.text})
            _place(project, user, [proposal], factor)


def set_aside(project: Project, user: User, texts: Sequence[str]) -> None:
    with changes.changing(project):
        _place(project, user, _chosen(project, texts), None)


def _chosen(project: Project, texts: Sequence[str]) -> list[Proposal]:
    known = {listed.key(proposal.text): proposal for proposal in of_project(project)}
    if not texts:
        raise ValidationError({"proposals": "Choose at least one proposal."})
    if unknown := [text for text in texts if listed.key(text) not in known]:
        raise ValidationError({"proposals": [f"Nobody proposes “{text}”." for text in unknown]})
    return [known[wording] for wording in dict.fromkeys(map(listed.key, texts))]


def _place(project: Project, user: User, chosen: list[Proposal], factor: Factor | None) -> None:
    for proposal in chosen:
        Placement.objects.update_or_create(
            project=project, wording=listed.key(proposal.text), defaults={"factor": factor}
        )
    action = "merged proposals into the factor" if factor else "set aside proposals"
    changes.log(project, user, action, factor, after={"proposals": [proposal.text for proposal in chosen]})
