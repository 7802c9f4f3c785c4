"""The failures that experts proposed, and what became of each."""

import hashlib
import json
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from elicitation.methods.risk import models
from elicitation.methods.risk.questions.kinds import CANNOT_SAY, Foresee
from elicitation.projects import listed
from elicitation.projects.models import Project
from elicitation.questionnaires import counted, progress
from elicitation.questionnaires.glossary import doubts
from elicitation.questionnaires.models import Answer
from elicitation.typed import Typed, about

Standing = Literal["proposed", "excluded", "taken_back"]
STANDING = "`excluded`: only excluded experts propose it. `taken_back`: it is in nobody's latest answer."


class Proposal(Typed):
    """A failure that experts proposed. Their words stay out of runs, as they may name somebody."""

    task: Annotated[int, about("Its id.")]
    severity: Annotated[int | None, about("Null: they could not say.")]
    experts: Annotated[list[int], about("The numbers in the pseudonyms of the included ones who propose it.")]
    standing: Annotated[Standing, about(STANDING)]
    failure: Annotated[int | None, about("The number of the one that it was merged into.")]
    set_aside_because: str
    stale: Annotated[bool, about("The task or the severities have been reworded since.")]


@dataclass
class Said:
    """A proposal with its words. Experts who give the same words and severity share one."""

    key: str
    task_id: int
    description: str
    consequence: str
    severity: int | None
    experts: list[int] = field(default_factory=list)  # ids, as in the next
    excluded_experts: list[int] = field(default_factory=list)
    stale: bool = False
    placement: models.Placement | None = None

    @property
    def standing(self) -> Standing:
        return "proposed" if self.experts else "excluded" if self.excluded_experts else "taken_back"

    @property
    def failure(self) -> models.Failure | None:
        """With its failure removed, a proposal waits to be placed again."""
        failure = self.placement and self.placement.failure
        return failure if failure and not (failure.removed or failure.task.deleted_at) else None

    @property
    def made_failure(self) -> bool:
        return bool(self.placement and self.placement.made_failure)

    @property
    def set_aside_because(self) -> str:
        return self.placement.reason if self.placement else ""

    @property
    def is_placed(self) -> bool:
        return bool(self.failure or self.set_aside_because)

    @property
    def is_waiting(self) -> bool:
        return bool(self.experts) and not self.is_placed


def take(project: Project) -> list[Proposal]:
    numbers = dict(project.experts.values_list("pk", "number"))
    return [
        Proposal(
            task=each.task_id,
            severity=each.severity,
            experts=sorted(numbers[pk] for pk in each.experts),
            standing=each.standing,
            failure=each.failure.number if each.failure else None,
            set_aside_because=each.set_aside_because,
            stale=each.stale,
        )
        for each in said(project)
    ]


def any_answer(project: Project) -> bool:
    return Answer.objects.filter(expert__project=project, kind=Foresee.name, counted__isnull=False).exists()


def awaited(project: Project) -> int:
    return sum(progress.awaited(each).count() for each in project.rounds.filter(method="risk", closed_at=None))


def said(project: Project, **filters: Any) -> list[Said]:
    """The worst first. `filters` narrow them by task."""
    filters |= {"task__deleted_at": None}
    found: dict[str, Said] = {}

    def entry(task_id: int, description: str, consequence: str, severity: int | None) -> Said:
        text = json.dumps([listed.key(description), listed.key(consequence), severity])
        key = f"{task_id}-{hashlib.sha256(text.encode()).hexdigest()[:16]}"
        return found.setdefault(key, Said(key, task_id, description, consequence, severity))

    placements = models.Placement.objects.filter(project=project, **filters).select_related("failure__task")
    for each in placements.order_by("pk"):
        entry(each.task_id, each.description, each.consequence, each.severity).placement = each
    history = counted.history(project, kind=Foresee.name, **filters)
    excluded = set(project.experts.exclude(excluded_because="").values_list("pk", flat=True))
    stale = on_other_words(project, **filters) if history else set()
    named_later: dict[counted.Topic, set[str]] = defaultdict(set)
    for answer in reversed(history):
        is_latest, named = answer.topic not in named_later, named_later[answer.topic]
        given = [] if answer.abstained else answer.value["failures"]
        # What an expert describes again in a later round is revised. What they leave out is still worth a look.
        for failure in (each for each in given if listed.key(each["description"]) not in named):
            severity = None if failure["severity"] == CANNOT_SAY else failure["severity"]
            proposal = entry(answer.task_id or 0, failure["description"], failure["consequence"], severity)
            by = proposal.excluded_experts if answer.expert_id in excluded else proposal.experts
            if is_latest and answer.expert_id not in by:
                by.append(answer.expert_id)
                proposal.stale |= answer.id in stale and by is proposal.experts
        named.update(listed.key(each["description"]) for each in given)
    # The order of arrival could hint at who said what.
    return sorted(found.values(), key=lambda each: (-(each.severity or 0), each.description.casefold(), each.key))


def on_other_words(project: Project, **filters: Any) -> set[int]:
    """The ids of the answers that were given before their task, or the severities in any language, were reworded."""
    scale = list(map(listed.key, models.Options.of(project).severities))
    given = Answer.objects.filter(expert__project=project, kind=Foresee.name, counted__isnull=False, **filters)
    scales = given.order_by().values_list("question", flat=True).distinct()
    others = [each for each in scales if list(map(listed.key, each["severities"])) != scale]
    found = {pk for each in others for pk in given.filter(question=each).values_list("pk", flat=True)}
    found |= doubts.by_answer(project, [Foresee.name], **filters).keys()
    return found | counted.all_on_reworded_tasks(project, kind=Foresee.name, **filters)
