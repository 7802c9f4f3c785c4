"""The context index as text and tables, for the page and the report alike."""

from elicitation.formatting import count_of, figure, fixed, rounded, scientific
from elicitation.methods.cream import wording
from elicitation.methods.cream.catalogue import Effect, mine_study
from elicitation.methods.cream.results import Context, Step
from elicitation.runs import flags
from elicitation.runs.documents import Section, Table


def sections(context: Context) -> list[Section]:
    found = [_steps(context), _weights(context), _patterns(context), _working(context)]
    return [section for section in found if section.blocks]


def warnings(context: Context) -> list[str]:
    found = [f"{wording.step(each)} has no result. {each.reason}" for each in context.steps if each.reason]
    found += [
        f"{wording.factor(each)} is in no accident record, so it weighs nothing and moves no step. If it matters, "
        "give it a weight."
        for each in context.factors
        if not each.weight and not each.edited
    ]
    if any(each.position for each in context.steps) and not any(each.cpc for each in context.factors):
        found.append("None of the nine conditions is among the factors, so a step's position has no effect on it.")
    return found


def names_of(context: Context, numbers: list[int]) -> str:
    names = {each.number: each.name for each in context.factors}
    return " + ".join(names[number] for number in numbers)


def _steps(context: Context) -> Section:
    section = Section("Adjusted failure probabilities", series="cream")
    rows = [
        [
            wording.step(each),
            rounded(each.cfp) + (" (capped)" if each.capped else " (flagged)" * bool(each.cfp and each.flags)),
            _signed(each.index),
            figure(each.basic_probability),
            each.function.capitalize(),
        ]
        for each in context.steps
    ]
    if not rows:
        return section
    header = ["Step", "CFP", "Index η", "Basic CFP₀", "Cognitive function"]
    section.blocks.append(Table("Cognitive failure probability (CFP)", header, rows))
    section.blocks += flags.as_table("What stands against these figures", _shared_flags(context.steps))
    if note := mine_study.note_for((each.name, each.basic_probability) for each in context.steps):
        section.say(note, "quote")
    section.say(f"η = Σ weights reduced − Σ weights improved;  CFP = CFP₀ × 10^({figure(context.k)} η)", "formula")
    if context.k_is_derived:
        options, (low, high) = context.options, context.index_range
        section.say(
            f"k = log10({figure(options.cfp_max)} / {figure(options.cfp_min)}) / ({fixed(high)} + "
            f"{fixed(abs(low))}), so that the whole range of η spans that of the CFP.",
            "note",
        )
    return section


def _shared_flags(steps: list[Step]) -> list[flags.Flag]:
    """Each once, with the steps that have it. Those with no result are among the warnings."""
    numbers: dict[tuple[str, str], list[str]] = {}
    for step in steps:
        for each in step.flags if step.cfp else ():
            numbers.setdefault((each.kind, each.text), []).append(str(step.number))
    return [
        flags.Flag(kind, f"{'Steps' if len(own) > 1 else 'Step'} {', '.join(own)}: {text}")
        for (kind, text), own in numbers.items()
    ]


def _signed(index: float | None) -> str:
    return "–" if index is None else fixed(round(index, 3) + 0.0).replace("-", "−")


def _weights(context: Context) -> Section:
    section = Section("The factors' weights")
    rows = [
        [
            wording.factor(each),
            fixed(each.weight) + " (edited)" * each.edited,
            fixed(each.suggested_weight),
            fixed(each.support),
            f"{each.count:,}",
        ]
        for each in context.factors
    ]
    if not rows:
        return section
    header = ["Factor", "Weight", "Suggested", "Support", "Accidents"]
    section.blocks.append(Table(f"From {count_of(context.accidents, 'accident record')}", header, rows))
    section.say(
        "Support is the share of the accidents in which a factor was present. The suggested weight is the support, "
        "scaled to a mean of 1; with no records it is 1.",
        "note",
    )
    for each in context.factors:
        if each.edited and each.reason:
            section.say(f"The weight of {wording.factor(each)}: {each.reason}", "quote")
    return section


def _patterns(context: Context) -> Section:
    section, found, options = Section("Factors that occur together"), context.patterns, context.options
    if not context.accidents:
        return section
    section.say(
        f"Apriori found {count_of(found.sets_found, 'frequent set')} and {count_of(found.rules_found, 'rule')}, "
        f"with sets of up to {count_of(found.size_searched, 'factor')} and at least a support of "
        f"{figure(options.min_support)}, a confidence of {figure(options.min_confidence)} and a lift of "
        f"{figure(options.min_lift)}." + " Lower the thresholds to find more." * (not found.rules)
    )
    if found.cut_short:
        section.say(
            f"The search stopped short of sets of {options.max_set_size}, as there would be too many to try. A "
            "higher least support leaves fewer factors, and so allows larger sets."
        )
    rules = [
        [
            names_of(context, each.antecedent),
            names_of(context, each.consequent),
            *map(fixed, (each.support, each.confidence, each.lift)),
        ]
        for each in found.rules
    ]
    if rules:
        header = ["Where these were present", "So were these", "Support", "Confidence", "Lift"]
        caption = _first_of("Rules, by lift", len(rules), found.rules_found)
        section.blocks.append(Table(caption, header, rules, text_columns=2))
        section.say(
            "Confidence is how often the rule held. Lift is how many times more often than chance. A rule shows that "
            "factors go together in accidents, not that one causes the other.",
            "note",
        )
    sets = [[names_of(context, each.factors), f"{each.count:,}", fixed(each.support)] for each in found.frequent_sets]
    if sets:
        caption = _first_of("Frequent sets, by support", len(sets), found.sets_found)
        section.blocks.append(Table(caption, ["Factors", "Accidents", "Support"], sets))
    return section


def _first_of(caption: str, listed: int, found: int) -> str:
    return caption if listed == found else f"{caption}: the first {listed:,} of {found:,}"


def _working(context: Context) -> Section:
    factors = {each.number: each for each in context.factors}

    def terms(step: Step, effect: Effect) -> str:
        chosen = (
            f"{factors[each.factor].name} ({fixed(factors[each.factor].weight)}"
            + (f", as in P{step.position})" if each.source == "position" else ")")
            for each in step.effects
            if each.effect == effect
        )
        return "; ".join(chosen) or "none"

    rows = [
        [
            wording.step(each),
            terms(each, "reduced"),
            terms(each, "improved"),
            _signed(each.index),
            scientific(each.cfp),
        ]
        for each in context.steps
        if each.effects
    ]
    header = ["Step", "Reduced", "Improved", "Index η", "CFP"]
    table = Table("Factors, with their weights", header, rows, text_columns=3)
    return Section("How each index comes about", [table] if rows else [])
