"""CREAM's sheets of the results workbook, two of which are also CSV exports."""

from calculations import cream
from elicitation.methods.cream import wording
from elicitation.methods.cream.reporting.context import names_of
from elicitation.runs import flags
from elicitation.runs.documents import Formula, Reading, Sheet
from elicitation.typed import Json


def sheets(reading: Reading) -> list[Sheet]:
    study = reading.results["cream"]
    rated = [each for each in study["positions"] if each["hep"]]
    found = [
        positions(reading),
        _levels(rated),
        _improvements(rated),
        _answers(reading),
        steps(reading, with_formulas=True),
        *_context(study["context"]),
    ]
    return [sheet for sheet in found if sheet.rows]


def positions(reading: Reading) -> Sheet:
    header = ["number", "position", "task", "rank", "hep", "log_hep", *cream.MODES, "dominant_mode"]
    header += ["basic_mode", "improved", "reduced", "basic_low", "basic_high", "agreement", "overridden", "missing"]
    header.append("flags")
    rows = []
    for each in reading.results["cream"]["positions"]:
        basic = each["basic"] or {}
        rows.append(
            [
                each["number"],
                each["name"],
                each["task"] and each["task"]["code"],
                *(each[name] for name in ("rank", "hep", "log_hep")),
                *((each["modes"] or {}).get(mode) for mode in cream.MODES),
                each["dominant_mode"],
                *(basic.get(name) for name in ("mode", "improved", "reduced")),
                *basic.get("interval", (None, None)),
                each["panel"] and each["panel"]["agreement"],
                each["overridden"],
                ", ".join(each["missing"]),
                flags.as_text(each["flags"]),
            ]
        )
    return Sheet("CREAM positions", header, rows, probabilities=["hep", "basic_low", "basic_high"])


def steps(reading: Reading, with_formulas: bool = False) -> Sheet:
    context = reading.results["cream"]["context"]
    rows = [
        [
            *(each[name] for name in ("number", "name", "function", "basic_probability", "index")),
            context["k"],
            Formula(f"=MIN(1,D{row}*10^(F{row}*E{row}))", each["cfp"])
            if with_formulas and each["cfp"]
            else each["cfp"],
            each["capped"],
            each["reason"],
            each["uncapped"],
            flags.as_text(each["flags"]),
        ]
        for row, each in enumerate(context["steps"], 2)
    ]
    header = ["number", "step", "function", "basic_probability", "index", "k", "cfp", "capped", "note"]
    header += ["uncapped", "flags"]
    return Sheet("CREAM steps", header, rows, probabilities=["basic_probability", "cfp", "uncapped"])


def _levels(rated: list[Json]) -> Sheet:
    rows = []
    for each in rated:
        given = [
            {cause["cpc"]: cause["posterior"] for cause in each["diagnoses"][mode]["causes"]} for mode in cream.MODES
        ]
        rows += [
            [each["name"], cpc, level, own["source"], own["distribution"][level]]
            + [posteriors.get(cpc, {}).get(level) for posteriors in given]
            for cpc, own in zip(cream.CPCS, each["conditions"], strict=True)
            for level in cream.CPCS[cpc]
        ]
    header = ["position", "cpc", "level", "source", "as rated", *(f"if {mode}" for mode in cream.MODES)]
    return Sheet("CREAM diagnosis", header, rows)


def _improvements(rated: list[Json]) -> Sheet:
    header = ["position", "cpc", "hep one level better", "share", "hep at its best level", "flags"]
    rows = [
        [each["name"], *(own[name] for name in ("cpc", "hep", "share", "hep_at_best")), flags.headings(each["flags"])]
        for each in rated
        for own in each["improvements"]
    ]
    return Sheet("CREAM improvements", header, rows, probabilities=[header[2], header[4]])


def _answers(reading: Reading) -> Sheet:
    rows = [
        [
            each["name"],
            reading.names[answer["expert"]],
            *((answer["ratings"] or {}).get(cpc) for cpc in cream.CPCS),
            answer["hep"],
            answer["comment"],
        ]
        for each in reading.results["cream"]["positions"]
        if each["panel"]
        for answer in sorted(each["panel"]["answers"], key=lambda answer: reading.names[answer["expert"]])
    ]
    return Sheet("CREAM answers", ["position", "expert", *cream.CPCS, "hep", "comment"], rows, probabilities=["hep"])


def _context(context: Json) -> list[Sheet]:
    weights = ["count", "support", "suggested_weight", "weight", "edited", "reason"]
    factors, measures = {each["number"]: each for each in context["factors"]}, ["count", "support"]
    return [
        Sheet(
            "CREAM factors",
            ["number", "factor", *weights],
            [[each["number"], each["name"], *(each[name] for name in weights)] for each in context["factors"]],
        ),
        Sheet(
            "CREAM effects",
            ["step", "factor", "effect", "source", "weight"],
            [
                [wording.step(step), factor["name"], each["effect"], each["source"], factor["weight"]]
                for step in context["steps"]
                for each in step["effects"]
                for factor in [factors[each["factor"]]]
            ],
        ),
        Sheet(
            "CREAM frequent sets",
            ["factors", *measures],
            [
                [names_of(context, each["factors"]), *(each[name] for name in measures)]
                for each in context["patterns"]["frequent_sets"]
            ],
        ),
        Sheet(
            "CREAM rules",
            ["antecedent", "consequent", *measures, "confidence", "lift"],
            [
                [names_of(context, each[side]) for side in ("antecedent", "consequent")]
                + [each[name] for name in (*measures, "confidence", "lift")]
                for each in context["patterns"]["rules"]
            ],
        ),
    ]
