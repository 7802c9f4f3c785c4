"""CREAM's sheets of the results workbook, two of which are also CSV exports."""

from calculations import cream
from elicitation.methods.cream import wording
from elicitation.methods.cream.inputs import Inputs
from elicitation.methods.cream.reporting.context import names_of
from elicitation.methods.cream.results import Context, Rated, Results, rated_among
from elicitation.runs import flags
from elicitation.runs.documents import Formula, Reading, Sheet

_Rows = list[list[str | float | Formula | None]]


def sheets(reading: Reading[Inputs, Results]) -> list[Sheet]:
    rated = rated_among(reading.results.positions)
    found = [
        positions(reading),
        _levels(rated),
        _improvements(rated),
        _answers(reading),
        steps(reading, with_formulas=True),
        *_context(reading.results.context),
    ]
    return [sheet for sheet in found if sheet.rows]


def positions(reading: Reading[Inputs, Results]) -> Sheet:
    header = ["number", "position", "task", "rank", "hep", "log_hep", *cream.MODES, "dominant_mode"]
    header += ["basic_mode", "improved", "reduced", "basic_low", "basic_high", "agreement", "overridden", "missing"]
    header.append("flags")
    rows: _Rows = [
        [
            each.number,
            each.name,
            each.task.code if each.task else None,
            each.rank,
            each.hep,
            each.log_hep,
            *(each.modes[mode] if each.modes else None for mode in cream.MODES),
            each.dominant_mode,
            *([basic.mode, basic.improved, basic.reduced, *basic.interval] if (basic := each.basic) else [None] * 5),
            each.panel.agreement if each.panel else None,
            each.overridden,
            ", ".join(each.missing),
            flags.as_text(each.flags),
        ]
        for each in reading.results.positions
    ]
    for out in reading.results.screened_out:
        rows.append([out.number, out.name, out.task.code, *[None] * (len(header) - 4), f"Screened out: {out.because}"])
    return Sheet("CREAM positions", header, rows, probabilities=["hep", "basic_low", "basic_high"])


def steps(reading: Reading[Inputs, Results], with_formulas: bool = False) -> Sheet:
    context = reading.results.context
    rows: _Rows = [
        [
            each.number,
            each.name,
            each.function,
            each.basic_probability,
            each.index,
            context.k,
            Formula(f"=MIN(1,D{row}*10^(F{row}*E{row}))", each.cfp) if with_formulas and each.cfp else each.cfp,
            each.capped,
            each.reason,
            each.uncapped,
            flags.as_text(each.flags),
        ]
        for row, each in enumerate(context.steps, 2)
    ]
    header = ["number", "step", "function", "basic_probability", "index", "k", "cfp", "capped", "note"]
    header += ["uncapped", "flags"]
    return Sheet("CREAM steps", header, rows, probabilities=["basic_probability", "cfp", "uncapped"])


def _levels(rated: list[Rated]) -> Sheet:
    rows = []
    for each in rated:
        given = [{cause.cpc: cause.posterior for cause in each.diagnoses[mode].causes} for mode in cream.MODES]
        in_force = each.in_force
        rows += [
            [each.name, own.cpc, level, own.source, in_force[own.cpc][level]]
            + [posteriors.get(own.cpc, {}).get(level) for posteriors in given]
            for own in each.conditions
            for level in cream.CPCS[own.cpc]
        ]
    header = ["position", "cpc", "level", "source", "as rated", *(f"if {mode}" for mode in cream.MODES)]
    return Sheet("CREAM diagnosis", header, rows)


def _improvements(rated: list[Rated]) -> Sheet:
    header = ["position", "cpc", "hep one level better", "share", "hep at its best level", "flags"]
    rows: _Rows = [
        [each.name, own.cpc, own.hep, own.share, own.hep_at_best, flags.headings(each.flags)]
        for each in rated
        for own in each.improvements
    ]
    return Sheet("CREAM improvements", header, rows, probabilities=[header[2], header[4]])


def _answers(reading: Reading[Inputs, Results]) -> Sheet:
    rows: _Rows = [
        [
            each.name,
            reading.names[answer.expert],
            *((answer.ratings or {}).get(cpc) for cpc in cream.CPCS),
            answer.hep,
            answer.comment,
        ]
        for each in reading.results.positions
        for answer in sorted(each.answers, key=lambda answer: reading.names[answer.expert])
    ]
    return Sheet("CREAM answers", ["position", "expert", *cream.CPCS, "hep", "comment"], rows, probabilities=["hep"])


def _context(context: Context) -> list[Sheet]:
    by_number = {each.number: each for each in context.factors}
    factors: _Rows = [
        [each.number, each.name, each.count, each.support, each.suggested_weight, each.weight, each.edited, each.reason]
        for each in context.factors
    ]
    effects: _Rows = [
        [wording.step(step), by_number[each.factor].name, each.effect, each.source, by_number[each.factor].weight]
        for step in context.steps
        for each in step.effects
    ]
    sets: _Rows = [
        [names_of(context, each.factors), each.count, each.support] for each in context.patterns.frequent_sets
    ]
    rules: _Rows = [
        [
            names_of(context, each.antecedent),
            names_of(context, each.consequent),
            each.count,
            each.support,
            each.confidence,
            each.lift,
        ]
        for each in context.patterns.rules
    ]
    weights = ["number", "factor", "count", "support", "suggested_weight", "weight", "edited", "reason"]
    return [
        Sheet("CREAM factors", weights, factors),
        Sheet("CREAM effects", ["step", "factor", "effect", "source", "weight"], effects),
        Sheet("CREAM frequent sets", ["factors", "count", "support"], sets),
        Sheet("CREAM rules", ["antecedent", "consequent", "count", "support", "confidence", "lift"], rules),
    ]
