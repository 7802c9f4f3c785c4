"""Words that flags, pages and reports share."""

from collections.abc import Callable

from elicitation.formatting import Percentiles, count_of, rounded
from elicitation.methods.evidence.inputs import Weights

WEIGHTS: dict[Weights, str] = {"equal": "Equal weights", "global": "Global weights", "item": "Weights by item"}
SOURCES = {"records": "Records", "observation": "Observation", "drill": "A drill", "": "Not given"}
CONFLICTS = {"more": "More errors than it explains", "fewer": "Fewer errors than it explains", None: "None"}
COUNTED, ESTIMATED = "Site counts", "Direct estimate"
OF_JUDGED = "The judged HEPs"  # starts the flags that the comparison inherits from them
AGAINST_COMPARISON = "What stands against this comparison"
LIMITS = (
    "Errors that go unreported or are put right make counts too low. Direct estimates are judgements too, "
    "and the same experts may have given the HEPs."
)
ABOUT_UPDATING = (
    "The judged HEP is the median of a lognormal prior with an error factor of {factor}, cut off at 1, and the count "
    "is binomial. The updated HEP is the mean afterwards, with its 5th and 95th percentiles. A prior's mean lies above "
    "its median, so a short count with no error can leave the updated HEP above the judged one. Counts conflict with a "
    "HEP where it gives so extreme a count a chance below 0.05."
)
ABOUT_FITS = (
    "The ratio is the geometric mean of the method's HEP over the evidence. A count with no error gives no ratio, but "
    "does bear on whether a method runs high or low, and on which the counts favour. A lean is named only if chance "
    "would give it less than 1 time in 20. Too low and too high count the tasks that conflict with the counts, or "
    "lie beyond the pooled range."
)
ABOUT_SCORES = (
    "By Cooke's classical model. Calibration, from 0 to 1, is how well the true values fell within an expert's ranges: "
    "5% should lie below, 45% in each half and 5% above. Information is how narrow the ranges are. The scores hold "
    "for these seeds, and say nothing of anyone's skill at their job."
)


def count(errors: int, demands: int) -> str:
    return f"{count_of(errors, 'error')} in {count_of(demands, 'demand')}"


def tasks(codes: list[str], named: Callable[[list[str]], str]) -> str:
    return f"task{'s' * (len(codes) > 1)} {named(codes)}"


def span(interval: Percentiles) -> str:
    return f"{rounded(interval.p05)} to {rounded(interval.p95)}"


def about(number: float) -> str:
    """A large whole number, to two significant figures."""
    return f"{float(f'{number:.2g}'):,.0f}"
