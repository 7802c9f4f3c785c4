"""The page on which the analyst merges what experts said could go wrong."""

from collections import defaultdict
from dataclasses import dataclass, field

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from elicitation.formatting import count_of, listed
from elicitation.methods.risk.edits import failures as failure_edits
from elicitation.methods.risk.edits import proposals as edits
from elicitation.methods.risk.inputs import proposals
from elicitation.methods.risk.inputs.proposals import Said
from elicitation.methods.risk.models import Failure, Options
from elicitation.methods.risk.models.failures import MAX_TEXT
from elicitation.methods.risk.questions.kinds import Foresee
from elicitation.projects import changes, paging, tree
from elicitation.projects.models import Member, Project
from elicitation.projects.pages import page, project_page, url_of, user_of, whole_number
from elicitation.questionnaires import counted, experts


@dataclass
class _Card:
    """What the panel said of one task."""

    task: tree.Line
    said: list[Said]
    answers: list[counted.Counted]
    screened_out_because: str
    subtasks: list[tree.Line] = field(default_factory=list)  # the lowest, if the task has become a branch
    failures: list[Failure] = field(default_factory=list)

    @property
    def waiting(self) -> list[Said]:
        return [each for each in self.said if each.is_waiting]

    @property
    def lapsed(self) -> list[Said]:
        return [each for each in self.said if not (each.is_waiting or each.is_placed)]

    @property
    def set_aside(self) -> list[Said]:
        return [each for each in self.said if each.set_aside_because]

    @property
    def table(self) -> list[tuple[Failure, list[Said], int]]:
        """Each failure, the proposals in it, and their worst severity if that is above its own."""
        rows = []
        for failure in self.failures:
            merged = [each for each in self.said if each.failure == failure]
            worst = max((each.severity or 0 for each in merged if each.experts), default=0)
            rows.append((failure, merged, worst if worst > (failure.severity or 0) else 0))
        return rows

    @property
    def seeing_nothing(self) -> int:
        return sum(not each.abstained and each.value["nothing"] for each in self.answers)

    @property
    def abstaining(self) -> int:
        return sum(each.abstained for each in self.answers)


@project_page("failures")
def proposals_page(request: HttpRequest, member: Member) -> HttpResponse:
    project, refusal = member.project, ""
    posted_on = whole_number(request.POST.get("on", ""))
    if request.method == "POST":
        try:
            with changes.gathering_warnings() as warnings:
                messages.success(request, _carry_out(request, project))
        except ValidationError as error:
            refusal = " ".join(error.messages)
        else:
            for warning in warnings[-1:]:
                messages.warning(request, warning)
            return redirect(f"{url_of('failure-proposals', project)}?task={posted_on or ''}#task-{posted_on}")
    cards = _cards(project)
    shown = paging.of_tasks(request, cards, lambda card: card.task)
    _add_failures(project, list(shown.page))
    current = posted_on or whole_number(request.GET.get("task", ""))
    return page(
        request,
        "risk/proposals.html",
        shown=shown,
        current=current if any(card.task.id == current for card in shown.page) else None,
        refusal=refusal,
        typed=request.POST.dict(),
        ticked=request.POST.getlist("proposals"),
        waiting=sum(len(card.waiting) for card in cards),
        next_waiting=next((card.task for card in cards if card.waiting), None),
        awaited=(awaited := proposals.awaited(project)),
        can_ask=member.can_edit and not awaited and "risk" in project.methods,
        names=experts.names_for(member),
        scale=Options.of(project).scale,
        max_text=MAX_TEXT,
    )


def _carry_out(request: HttpRequest, project: Project) -> str:
    user, form = user_of(request), request.POST
    keys, subtask = form.getlist("proposals"), whole_number(form.get("subtask", ""))
    if "undo" in form:
        gone = edits.undo(project, user, [form.get("undo", "")])
        return "Undone." + f" {_numbers(gone)} was made of it, and has left the table." * bool(gone)
    if "raise" in form:
        pk, version, severity = (whole_number(each) or 0 for each in [*form.get("raise", "").split(), "", "", ""][:3])
        failure = get_object_or_404(Failure.of(project), pk=pk)
        failure_edits.change(failure, user, {"severity": severity, "version": version})
        return f"F{failure.number} is now rated {Options.of(project).scale[severity]}."
    if "merge" in form:
        failure = edits.merge(project, user, keys, whole_number(form.get("failure", "")))
        return f"Merged {count_of(len(keys), 'proposal')} into F{failure.number}."
    if "set_aside" in form:
        edits.set_aside(project, user, keys, form.get("reason", ""))
        return f"Set {count_of(len(keys), 'proposal')} aside."
    values = {"task_id": subtask} if subtask else {}
    if "take_each" in form:
        return f"Added {_numbers(edits.take_each(project, user, keys, values))} to the table."
    return f"Added {_numbers([edits.take(project, user, keys, values)])} to the table."


def _numbers(failures: list[Failure]) -> str:
    return listed(f"F{each.number}" for each in failures)


def _cards(project: Project) -> list[_Card]:
    said, answers, screened = defaultdict(list), defaultdict(list), tree.screened_out(project)
    for proposal in proposals.said(project):
        said[proposal.task_id].append(proposal)
    for answer in counted.in_force(project, kind=Foresee.name):
        answers[answer.task_id].append(answer)
    return [
        _Card(line, said[line.id], answers[line.id], screened.get(line.id, ""))
        for line in tree.lines(project)
        if line.id in said or line.id in answers
    ]


def _add_failures(project: Project, cards: list[_Card]) -> None:
    """Those of each card's task and subtasks, and any elsewhere that hold one of its proposals."""
    tasks, by_task = tree.Tree(project), defaultdict(list)
    for failure in Failure.of(project).select_related("task"):
        by_task[failure.task_id].append(failure)
    for card in cards:
        branch = list(tasks.branch(tasks.get(card.task.id)))
        below = [each for each in branch if tasks.is_leaf(each) and each.pk != card.task.id]
        card.subtasks = [tree.Line(each.pk, each.parent_id, each.code, each.title) for each in below]
        own = [failure for task in branch for failure in by_task[task.pk]]
        card.failures = list(dict.fromkeys([*own, *(each.failure for each in card.said if each.failure)]))
