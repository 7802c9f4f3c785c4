"""Numbers and lists in words, the same on every page and in every file."""

import re
from collections.abc import Iterable
from typing import Any, Protocol


class Percentiles(Protocol):
    @property
    def p05(self) -> float: ...

    @property
    def p95(self) -> float: ...


def count_of(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def scientific(probability: float | None) -> str:
    return "–" if probability is None else f"{probability:.2E}"


def rounded(number: float | None) -> str:
    """Two significant figures, as a plain decimal down to 0.001: all that a dashboard or a summary should claim."""
    if number is None:
        return "–"
    if round(number, 12) == 1 or not number:
        return f"{number:.0f}"
    if 0.995 <= number < 1:
        return ">0.99"
    digits, exponent = f"{number:.1E}".split("E")
    power = int(exponent)
    return f"{digits}E{power}" if power < -3 else f"{float(f'{digits}E{power}'):,.{max(1 - power, 0)}f}"


def ratio(number: float | None) -> str:
    """As `rounded`, but 1 is no bound, so what is just under it may round up."""
    return "1.0" if number is not None and 0.995 <= number <= 1 else rounded(number)


def figure(number: float | None, digits: int = 4) -> str:
    """Significant figures without trailing zeros or an exponent."""
    if number is None:
        return "–"
    return f"{float(f'{number:.{digits}g}'):.12f}".rstrip("0").rstrip(".")


def fixed(number: float | None, places: int = 3) -> str:
    return "–" if number is None else f"{number:.{places}f}"


def percent(share: float | None) -> str:
    if share is None:
        return "–"
    return "<1%" if 0 < share < 0.005 else ">99%" if 0.995 <= share < 1 else f"{share:.0%}"


def one_in(probability: float | None) -> str:
    """A probability in everyday words, to two significant figures."""
    if not probability:
        return ""
    if probability >= 0.95:
        return "almost every time"
    if probability >= 0.27:
        return f"about {probability * 10:.0f} in 10"
    odds = 1 / probability
    return f"about 1 in {float(f'{odds:.2g}'):,.0f}"


def power_of_ten(exponent: int) -> str:
    """For a tick of a log scale."""
    return f"1E{exponent}" if exponent < -3 else figure(10.0**exponent)


def likely(interval: Percentiles | None) -> str:
    """A range from the 5th to the 95th percentile, unless it would only repeat one number."""
    if not interval:
        return ""
    low, high = rounded(interval.p05), rounded(interval.p95)
    if interval.p05 >= 0.95:
        return "No range: it stays at or near 1"
    return "No range can be given" if low == high else f"Likely {low} to {high}"


def plain(value: Any) -> str:
    """A logged value, without JSON's punctuation."""
    if isinstance(value, dict):
        return "; ".join(f"{key}: {plain(each)}" for key, each in value.items()) or "nothing"
    if isinstance(value, list):
        return ", ".join(map(plain, value)) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "nothing" if value in (None, "") else str(value)


def listed(items: Iterable[object], most: int = 15) -> str:
    words = [str(item) for item in items]
    rest = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(words[:most]) + rest


def shortened(text: str, most: int) -> str:
    """On one line. It is cut between words, and never within a number, which would then read as another."""
    text = " ".join(text.split())
    if len(text) <= most:
        return text
    start = text[:most]
    words = start.rpartition(" ")[0]
    return (words if len(words) > most // 2 else re.sub(r"\d[\d.,E+-]*$", "", start[:-1])) + "…"


def natural(name: str) -> list[str | int]:
    """Sorts “Expert 2” before “Expert 10”."""
    return [int(part) if at % 2 else part for at, part in enumerate(re.split(r"(\d+)", name.casefold()))]
