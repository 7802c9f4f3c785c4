"""The evidence in the full report. It is passed on, so it names experts' scores by letter, whoever fetches it."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import starmap

from elicitation.formatting import count_of, figure, rounded
from elicitation.methods.evidence import wording
from elicitation.methods.evidence.inputs import Inputs
from elicitation.methods.evidence.reporting import figures, tables, verdict
from elicitation.methods.evidence.results import Results, Task
from elicitation.runs import flags
from elicitation.runs.documents import Picture, Reading, Section, Table
from elicitation.runs.flags import Flag


def sections(reading: Reading[Inputs, Results]) -> list[Section]:
    results = reading.results
    if not (results.tasks or results.panel):
        return []
    parts = [section for section in (*_counts(results), *_estimates(results), _flags(results)) if section.blocks]
    for section in parts:
        section.level = 2
    return [_comparison(results), *parts]


def against(task: Task, results: Results) -> list[Flag]:
    """All that stands against a task's figures, but for what stands against every pooled estimate."""
    found = [*task.against_judged, *task.against_subtasks, *(task.counted.flags if task.counted else ())]
    for method, judged in task.judged.items():
        found += judged.updated.flags if judged.updated else flags.inherited(results.methods[method], judged.flags)
    if task.estimated:
        found += flags.inherited(wording.ESTIMATED, flags.own(task.estimated, results.panel or results))
    return flags.in_order(found)


def _comparison(results: Results) -> Section:
    section = Section("The HEPs against the evidence")
    for text in verdict.paragraphs(results) or ["There is no evidence to compare yet."]:
        section.say(text)
    section.say(f"The evidence changes no judged HEP. {wording.LIMITS}")
    if results.fits:
        section.blocks.append(tables.fits(results))
        section.say(wording.ABOUT_FITS, "note")
    section.blocks += flags.as_table(wording.AGAINST_COMPARISON, results.flags)
    caption = "Judged HEPs and evidence by task. Lines are 90% ranges; a count with no error has only its line."
    section.blocks += [Picture(name, caption) for name in figures.of_tasks(results)]
    assessed = (each for each in results.tasks if not each.not_assessed_because)
    if undrawn := sum(bool(each.counted or each.pooled) for each in assessed) - len(figures.drawn(results)):
        section.say(f"The pictures leave out {count_of(undrawn, 'task')}. The tables have them all.", "note")
    return section


def _counts(results: Results) -> Iterator[Section]:
    if not any(each.counted for each in results.tasks):
        return
    section = Section("Site counts", [tables.counts(results.tasks)])
    if (updates := tables.updates(results, results.tasks)).rows:
        section.blocks.append(updates)
        section.say(wording.ABOUT_UPDATING.format(factor=figure(results.error_factor)), "note")
    yield from (section, tables.to_learn(results))


def _estimates(results: Results) -> Iterator[Section]:
    if not (panel := results.panel):
        return
    names, pooled = tables.by_letter(panel), tables.estimates(results.tasks)
    yield Section("Direct estimates", [pooled] if pooled.rows else [])
    scores = tables.scores(panel, names)
    if rows := [[each.name, each.source or "Not given", rounded(each.truth)] for each in panel.seeds]:
        scores.blocks.append(Table("The seeds", ["Seed", "Source", "True value"], rows, text_columns=2))
    caption = "The ranges on each seed. The upright line is the true value."
    scores.blocks += [Picture(name, caption) for name in figures.of_seeds(results)]
    yield from (scores, tables.gain(panel), tables.left_out(panel, names))


def _flags(results: Results) -> Section:
    """A judged HEP's own flags stand with its method."""
    codes = defaultdict(list)
    for task in results.tasks:
        told = [it for name, own in task.judged.items() for it in flags.inherited(results.methods[name], own.flags)]
        for each in (it for it in against(task, results) if it not in told):
            codes[each.kind, each.text].append(task.code)
    rows = [
        [flags.KINDS[it.kind], it.text, ", ".join(codes[it.kind, it.text])]
        for it in flags.in_order(starmap(Flag, codes))
    ]
    table = Table("", ["Flag", "Why", "Tasks"], rows, text_columns=3)
    return Section("Flags of the evidence, by task", [table] if rows else [])
