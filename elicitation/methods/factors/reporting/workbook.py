"""A factor study's sheets of the results workbook."""

from openpyxl.utils import get_column_letter

from elicitation.methods.factors import wording
from elicitation.methods.factors.inputs import Inputs
from elicitation.methods.factors.reporting import report
from elicitation.methods.factors.results import Assessment, Results
from elicitation.runs import flags
from elicitation.runs.documents import Formula, Reading, Sheet

_WEIGHTS = "Factor weights"


def sheets(reading: Reading[Inputs, Results]) -> list[Sheet]:
    study = reading.results
    if not study.shortlist:
        return []
    factors, panel = study.factors, report.columns(study, reading.names)
    experts = [(name, study.experts[at]) for at, name in panel.items()]
    by_expert = ["factor", *panel.values()]
    found = [
        Sheet(
            _WEIGHTS,
            ["Number", "Factor", "Weight", "Standing", "Rank sum", "Divergence", "Disputed", "Flags"],
            [
                [
                    each.number,
                    each.name,
                    each.weight,
                    wording.standing(study),
                    each.rank_sum,
                    each.divergence,
                    each.disputed,
                    flags.as_text(study.flags),
                ]
                for each in factors
            ],
        ),
        _agreement(study, reading),
        Sheet("Factor marks", by_expert, [[each.name, *(each.marks[at] for at in panel)] for each in factors]),
        Sheet("Factor ranks", by_expert, [[each.name, *(each.ranks[at] for at in panel)] for each in factors]),
        Sheet(
            "Factor iterations",
            ["Iteration", "Factor", "Mean", "Weight"],
            [
                [number, factor.name, mean, weight]
                for number, each in enumerate(study.iterations, 1)
                for factor, mean, weight in zip(factors, each.means, each.weights, strict=True)
            ],
        ),
        Sheet(
            "Factor experts",
            ["Expert", "Factors marked", "Competence (closeness to the group, not skill)", "Divergence"],
            [[name, each.marked, each.competence, each.divergence] for name, each in experts],
        ),
        Sheet(
            "Factor shortlist",
            ["Number", "Factor", "Votes for", "Votes against", "Kept", "Basis"],
            [
                [
                    each.number,
                    each.name,
                    each.votes_for,
                    each.votes_against,
                    each.shortlisted,
                    wording.decision(each),
                ]
                for each in study.shortlist
            ],
        ),
        Sheet(
            "Factor scores",
            ["Workplace or operator", "P (normal operation only)", *map(wording.factor, factors), "Flags"],
            [
                [each.name, _reliability(each, row), *each.scores, flags.as_text(each.flags)]
                for row, each in enumerate(report.ranked(study), 2)
            ],
        ),
    ]
    return [sheet for sheet in found if sheet.rows]


def _agreement(study: Results, reading: Reading[Inputs, Results]) -> Sheet:
    found = study.concordance
    rows: list[list[str | float | None]] = [
        ["Verdict", f"{wording.VERDICTS[study.verdict]}. {wording.verdict(study)}"],
        ["W", found.w],
        ["S", found.s],
        ["T", found.tie_correction],
        ["χ²", found.chi_square],
        ["Degrees of freedom", found.df],
        ["p from χ²", found.p_value],
        ["Permutation p", found.permutation_p],
        ["α", study.alpha],
        ["φ", study.tolerance],
    ]
    rows += [["Note", note] for note in filter(None, [study.reason, *report.caveats(study, reading.names)])]
    return Sheet("Factor agreement", ["Figure", "Value"], rows)


def _reliability(assessment: Assessment, row: int) -> Formula | None:
    if assessment.reliability is None:
        return None
    terms = (f"'{_WEIGHTS}'!$C${at + 2}*{get_column_letter(at + 3)}{row}" for at in range(len(assessment.scores)))
    return Formula("=" + "+".join(terms), assessment.reliability)
