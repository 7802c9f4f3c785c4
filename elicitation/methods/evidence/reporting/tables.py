"""The results as tables, for the pages and the report alike."""

from collections.abc import Mapping, Sequence

from elicitation.formatting import count_of, fixed, one_in, percent, ratio, rounded
from elicitation.methods.evidence import wording
from elicitation.methods.evidence.results import Panel, Results, Swing, Task
from elicitation.runs.documents import Paragraph, Section, Table
from elicitation.typed import known

_AGAINST = {"counts": "site counts", "estimates": "direct estimates"}
_LEANS = {"high": "High", "low": "Low", None: "No clear lean"}


def fits(results: Results) -> Table:
    header = ["Method", "Runs", "Tasks", "Within ×3", "Within ×10", "Ratio", "Too low", "Too high"]
    rows = [
        [
            f"{results.methods[each.method]} against {_AGAINST[each.against]}",
            "Too few tasks" if each.is_too_few else _LEANS[each.runs],
            f"{each.tasks:,}",
            *(f"{n:,} of {each.with_ratio:,}" if each.with_ratio else "–" for n in (each.within_3, each.within_10)),
            ratio(each.typical_ratio),
            f"{each.too_low:,}",
            f"{each.too_high:,}",
        ]
        for each in results.fits
    ]
    return Table("Each method against the evidence", header, rows, text_columns=2, stacks=True)


def counts(tasks: Sequence[Task]) -> Table:
    rows = [
        [
            f"C{each.number}" + f", task {task.code}" * (len(tasks) > 1),
            each.period or "Not given",
            wording.SOURCES[each.source],
            each.definition or "Not given",
            f"{each.errors:,}",
            f"{each.demands:,}",
        ]
        for task in tasks
        for each in (task.counted.counts if task.counted else ())
    ]
    header = ["Count", "Period", "Source", "What counted as an error", "Errors", "Demands"]
    return Table("The counts", header, rows, text_columns=4, stacks=True)


def updates(results: Results, tasks: Sequence[Task]) -> Table:
    rows = [
        [
            f"{task.code}, " * (len(tasks) > 1) + results.methods[method],
            wording.CONFLICTS[it.conflict],
            rounded(judged.hep),
            rounded(judged.mean),
            rounded(it.mean),
            wording.span(it),
        ]
        for task in tasks
        for method, judged in task.judged.items()
        if (it := judged.updated)
    ]
    first = "Task and method" if len(tasks) > 1 else "Judged by"
    header = [first, "Conflict", "Judged HEP", "Mean before", "Updated HEP", "5% to 95%"]
    return Table("Judged and updated HEPs", header, rows, text_columns=2, stacks=True)


def estimates(tasks: Sequence[Task]) -> Table:
    rows = [
        [
            task.code + " (a seed)" * task.is_seed,
            f"{it.with_weight} of " * (it.with_weight < it.experts) + str(it.experts),
            rounded(it.pooled.p50) if it.pooled else "None",
            wording.span(it.pooled) if it.pooled else "–",
            rounded(it.equal.p50 if it.equal else None),
            _swing(it.without_an_expert),
            _swing(it.without_a_seed),
        ]
        for task in tasks
        if (it := task.estimated)
    ]
    header = ["Task", "Experts", "Best", "5% to 95%", "Equal weights", "Less one expert", "Less one seed"]
    return Table("Pooled direct estimates, and the best estimate under other choices", header, rows, stacks=True)


def to_learn(results: Results) -> Section:
    rows = [[f"{rounded(each.hep)} ({one_in(each.hep)})", wording.about(each.demands)] for each in results.to_learn]
    text = (
        "A count with no error says little until it is long. With far fewer demands than these, the updated HEP is "
        "mostly the judgement again. A single error says much more."
    )
    table = Table("Demands without an error that halve the 95% bound", ["Judged HEP", "Demands"], rows)
    return Section("How many demands it takes to learn anything", [Paragraph(text), table])


def lesson(task: Task, methods: Mapping[str, str]) -> str:
    if not task.judged:
        return ""
    method = max(task.judged, key=lambda each: task.judged[each].demands_to_learn)
    needed = task.judged[method].demands_to_learn
    said = f"About {wording.about(needed)} demands without an error would halve the 95% bound by {methods[method]}."
    if task.demands_per_year:
        said += f" At {rounded(task.demands_per_year)} a year, that takes {_years(needed / task.demands_per_year)}."
    if task.counted and not task.counted.errors and task.counted.demands < needed:
        said += f" So far there are {task.counted.demands:,}, so its updated HEP is still mostly judgement."
    return said


def by_letter(panel: Panel) -> dict[str, str]:
    return {each.letter: f"Expert {each.letter}" for each in panel.experts}


def scores(panel: Panel, names: Mapping[str, str]) -> Section:
    section = Section("The experts' scores")
    section.say(f"{wording.WEIGHTS[panel.weights]} are in force. {panel.why}".strip())
    if not panel.seeds:
        return section
    if not panel.experts:
        section.say("Single scores judge people, so only analysts see them.")
        return section
    rows = [
        [
            names[each.letter],
            " · ".join(map(str, each.bins)) if each.seeds else "No seed",
            rounded(each.calibration),
            fixed(each.information, 2),
            percent(each.weight),
        ]
        for each in panel.experts
    ]
    header = ["Expert", "True values: below · lower half · upper half · above", "Calibration", "Information", "Weight"]
    section.blocks.append(Table(f"On {count_of(len(panel.seeds), 'seed')}", header, rows, stacks=True))
    section.say(wording.ABOUT_SCORES, "note")
    if panel.seeds_counted < len(panel.seeds):
        said = f"Everyone is calibrated as if on {count_of(panel.seeds_counted, 'seed')}, the fewest that one answered."
        section.say(said, "note")
    return section


def gain(panel: Panel) -> Section:
    section = Section("What the weighting gains")
    if not panel.weightings:
        return section
    by_weights = {each.weights: known(each.product) for each in panel.weightings}
    tried = "global" if panel.weights == "equal" else panel.weights
    if panel.size > 1 and by_weights["equal"] and tried in by_weights:
        times = by_weights[tried] / by_weights["equal"]
        verb = "give" if tried == panel.weights else "would give"
        said = f"{wording.WEIGHTS[tried]} {verb} the pool {ratio(times)} times the score of equal weights"
        section.say(said + (": no gain." if times <= 1 else "."))
    rows = [
        [
            wording.WEIGHTS[each.weights] + " (in force)" * (each.weights == panel.weights),
            "–" if each.weights == "equal" else rounded(each.cutoff),
            rounded(each.calibration),
            fixed(each.information, 2),
            rounded(each.product),
        ]
        for each in panel.weightings
    ]
    header = ["Pool", "Cutoff", "Calibration", "Information", "Score"]
    section.blocks.append(Table("The pool, scored like an expert", header, rows, stacks=True))
    section.say(
        "The score is calibration times information. An expert whose calibration is below the cutoff gets no weight. "
        "The weights are fitted to the same seeds that score them here, so the gain on the tasks is likely smaller.",
        "note",
    )
    return section


def left_out(panel: Panel, names: Mapping[str, str]) -> Section:
    section = Section("How far the pool rests on one expert or one seed")
    for noun, most in (("expert", panel.most_by_an_expert), ("seed", panel.most_by_a_seed)):
        if most:
            section.say(f"Leaving out one {noun} moves a task's best estimate by a factor of {ratio(most)} at most.")
    if not (without := [each for each in panel.without if each.most_up or each.tasks_lost]):
        return section
    rows = [
        [
            names[each.expert] if each.expert else f"Seed: {panel.seeds[known(each.seed)].name}",
            f"×{ratio(each.most_up)}" if each.most_up else "–",
            f"÷{ratio(each.most_down)}" if each.most_down else "–",
            f"{each.tasks_lost:,}",
            rounded(each.product),
        ]
        for each in without
    ]
    header = ["Left out", "Largest rise", "Largest fall", "Tasks with no pool", "Pool's score"]
    section.blocks.append(Table("Each left out in turn, with the weights found anew", header, rows, stacks=True))
    return section


def _swing(swing: Swing | None) -> str:
    if not swing:
        return "–"
    ends = dict.fromkeys((rounded(swing.low), rounded(swing.high)))
    return " to ".join(ends) + ", or none" * swing.loses_pool


def _years(years: float) -> str:
    if years < 1.05:
        return "less than a year" if years < 1 else "about a year"
    return f"about {rounded(years)} years"
