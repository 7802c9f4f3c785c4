"""The comparison, one task's evidence, and the experts' scores."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from elicitation.formatting import figure
from elicitation.methods.evidence import wording
from elicitation.methods.evidence.reporting import marks, report, tables, verdict
from elicitation.methods.evidence.results import Panel, Results, Task
from elicitation.projects import paging
from elicitation.projects.models import Member
from elicitation.projects.pages import project_page
from elicitation.questionnaires.experts import names_for
from elicitation.questionnaires.steps import can_open_round
from elicitation.runs import flags
from elicitation.runs.documents import Paragraph, Section
from elicitation.runs.views import results_page
from elicitation.typed import Json


@project_page("evidence-results")
def results(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(found: Results) -> Json:
        ordered = sorted(found.tasks, key=lambda it: (not it.is_low_by_counts, not it.against_judged, not it.counted))
        tasks = paging.of_tasks(request, ordered)
        by_task = {each.id: marks.of_task(each, found.methods) for each in found.tasks}
        fits = Section("Method by method", [tables.fits(found), Paragraph(wording.ABOUT_FITS, "note")])
        return {
            "paragraphs": verdict.paragraphs(found),
            "limits": wording.LIMITS,
            "against_comparison": wording.AGAINST_COMPARISON,
            "fits": fits if found.fits else None,
            "shown": tasks,
            "rows": [(each, by_task[each.id], report.against(each, found)) for each in tasks.page],
            "series": marks.series_in(found),
            "scale": marks.scale_of(mark for own in by_task.values() for mark in own),
            "to_learn": tables.to_learn(found),
            "can_ask_again": any(it.estimated and it.estimated.disputed for it in found.tasks)
            and can_open_round(member, "evidence"),
        }

    return results_page(request, member, Results, "evidence/results.html", shown)


@project_page("evidence-results")
def task(request: HttpRequest, member: Member, task_id: int) -> HttpResponse:
    stored = get_object_or_404(member.project.tasks, pk=task_id)

    def shown(found: Results) -> Json:
        if not (own := next((each for each in found.tasks if each.id == task_id), None)):
            return {"task": None, "sections": [tables.to_learn(found)]}
        drawn = marks.in_detail(own, found.methods)
        of_panel = found.panel.flags if found.panel and own.estimated else ()
        return {
            "task": own,
            "marks": drawn,
            "scale": marks.scale_of(drawn),
            "flags": [*report.against(own, found), *flags.inherited(wording.ESTIMATED, of_panel)],
            "sections": [each for each in (_counts(own, found), _estimates(own)) if each.blocks],
        }

    return results_page(request, member, Results, "evidence/task.html", shown, stored=stored)


def _counts(own: Task, found: Results) -> Section:
    section = Section(wording.COUNTED, [tables.counts([own])] if own.counted else [])
    if (updates := tables.updates(found, [own])).rows:
        section.blocks += [updates, Paragraph(wording.ABOUT_UPDATING.format(factor=figure(found.error_factor)), "note")]
    elif own.counted:
        section.say("No method gives this task a HEP, so there is none to update.")
    if lesson := tables.lesson(own, found.methods):
        section.say(lesson)
    return section


def _estimates(own: Task) -> Section:
    section = Section("Direct estimates", [tables.estimates([own])] if own.estimated else [])
    if own.is_seed:
        section.say("Its counts scored the experts. To count them once, its pool is not compared with the methods.")
    return section


@project_page("evidence-results")
def experts(request: HttpRequest, member: Member) -> HttpResponse:
    def shown(found: Results) -> Json:
        if not (panel := found.panel):
            return {}
        names = _names(panel, member)
        seeds = [(each, marks.of_seed(each, panel, names)) for each in panel.seeds]
        sections = (tables.scores(panel, names), tables.gain(panel), tables.left_out(panel, names))
        return {
            "sections": [each for each in sections if each.blocks],
            "seeds": [(seed, own, marks.scale_of(own, [seed.truth])) for seed, own in seeds if own],
        }

    return results_page(request, member, Results, "evidence/experts.html", shown)


def _names(panel: Panel, member: Member) -> dict[str, str]:
    """By letter. A viewer's results have no experts."""
    known = names_for(member)
    named = {it.letter: f"{it.letter}: {known[it.id]}" for it in panel.experts if it.id in known}
    return tables.by_letter(panel) | named
