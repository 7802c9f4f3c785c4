"""The house style of figures."""

import io
import math
import re
import threading
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from elicitation.formatting import scientific
from elicitation.runs import lettering
from elicitation.runs.documents import Tornado

Draw = Callable[[Any], None]  # fills a matplotlib figure

DPI = 200
INK, MUTED, RULE, WARNING = "#1c2733", "#566473", "#d9dee4", "#7a5200"
SERIES = {"heart": "#b45309", "heart_bwm": "#0b62a4", "cream": "#00795c", "estimate": "#8a3b8f"}  # as in site.css
# Each severity's colour, and that of text on it, as in the stylesheet. They darken, so that they also print in grey.
SEVERITIES = {
    1: ("#eef1f4", INK),
    2: ("#fdeeb8", INK),
    3: ("#f9c47c", INK),
    4: ("#bf4517", "#ffffff"),
    5: ("#7a1420", "#ffffff"),
}
_one_at_a_time = threading.Lock()  # matplotlib's settings are global
_MISSING_GLYPH = re.compile(r"Glyph (\d+) .*missing", re.S)
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_STYLE = {
    "font.size": 10,
    "text.parse_math": False,  # a $ in a user's title stays a $
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "grid.color": RULE,
    "legend.frameon": False,
    "svg.hashsalt": "hra-panel",
    "svg.fonttype": "none",  # the reader's fonts cover scripts that matplotlib's do not
}


def render(draw: Draw, file_format: str, dpi: float = DPI) -> bytes:
    """A PNG says at its foot if some of its text has no font. An SVG is drawn in the reader's."""
    with _one_at_a_time:
        content, missing = _render(draw, file_format, dpi)
        if file_format == "svg":
            return NOT_XML.sub(" ", content.decode()).encode()
        if missing:
            from elicitation.runs import fonts  # noqa: PLC0415

            if fallbacks := fonts.families_for(missing):
                content, missing = _render(draw, file_format, dpi, fallbacks)
            if missing:
                content, _ = _render(draw, file_format, dpi, fallbacks, fonts.lack_in_words(missing))
    return content


def _render(
    draw: Draw, file_format: str, dpi: float, fallbacks: Sequence[str] = (), footnote: str = ""
) -> tuple[bytes, frozenset[int]]:
    """The file, and the characters for which it had no font."""
    # Imported here because few requests draw, and it takes half a second.
    import matplotlib  # noqa: PLC0415
    from matplotlib.figure import Figure  # noqa: PLC0415

    output, style = io.BytesIO(), _STYLE | {"font.family": ["sans-serif", *fallbacks]}
    with matplotlib.rc_context(style), warnings.catch_warnings(record=True) as caught:  # type: ignore[arg-type]
        warnings.filterwarnings("always", "Glyph .* missing")
        figure = Figure()
        draw(figure)
        figure.savefig(
            output,
            format=file_format,
            dpi=dpi,
            metadata={"Date": None} if file_format == "svg" else None,
            bbox_inches=_add_footnote(figure, footnote) if footnote else None,
        )
    missing = set()
    for each in caught:
        if glyph := _MISSING_GLYPH.match(str(each.message)):
            missing.add(int(glyph[1]))
        else:
            warnings.showwarning(each.message, each.category, each.filename, each.lineno)
    return output.getvalue(), frozenset(each for each in missing if chr(each).isprintable() or each > 0xDFFF)


def _add_footnote(figure: Any, text: str) -> Any:
    """Below all that is drawn. Gives the bounds of both, in inches."""
    width, height = figure.get_size_inches()
    lines = lettering.wrapped(text, width * 72 - 12, 8.5)
    figure.text(0.08 / width, -0.05 / height, "\n".join(lines), size=8.5, color=WARNING, va="top")
    return figure.bbox_inches.from_extents(0, -0.12 - 0.15 * len(lines), width, height)


def agreement_by_round(lines: dict[str, list[tuple[int, float]]], figure: Any, ticks: Sequence[str] = ()) -> None:
    """One line a measure, through its value in each round of its stage. `ticks` renames the rounds."""
    lines = {label: points for label, points in lines.items() if points}
    rounds = range(1, max(number for points in lines.values() for number, _ in points) + 1)
    figure.set_size_inches(5.2, 3.4 + 0.2 * len(lines))
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot(xlim=(0.8, rounds[-1] + 0.2), ylim=(0, 1.04), ylabel="Agreement")
    axes.set_xticks(rounds, ticks or [f"Round {number}" for number in rounds])
    axes.grid(axis="y", linewidth=0.6)
    axes.axhline(0.5, color=MUTED, linewidth=1, linestyle="--")
    styles = zip(("#1c2733", "#00795c", "#a5447d", "#56707f", "#6b5bb5"), "osD^v", strict=True)
    for (label, points), (colour, marker) in zip(lines.items(), styles, strict=False):
        axes.plot(*zip(*points, strict=True), label=label, color=colour, marker=marker)
    figure.legend(loc="outside lower left")


def tornado(chart: Tornado, figure: Any) -> None:
    places, colour = range(len(chart.bars)), SERIES.get(chart.series, INK)
    figure.set_size_inches(6.3, 1.2 + 0.24 * len(places))
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot(xlim=list(map(math.log10, chart.ends)), xlabel="Probability, on a log scale")
    for name, label, alpha in (("outer", chart.outer_label, 0.3), ("inner", chart.inner_label, 1)):
        ends = [list(map(math.log10, getattr(bar, name))) for bar in chart.bars]
        axes.barh(
            places,
            [high - low for low, high in ends],
            0.65,
            [low for low, _ in ends],
            color=colour,
            alpha=alpha,
            label=label,
        )
    axes.axvline(math.log10(chart.centre), color=INK, linewidth=1)
    low, high = axes.get_xlim()
    ticks = [low + (high - low) * share for share in (0.1, 0.5, 0.9)]
    axes.set_xticks(ticks, [scientific(10**tick) for tick in ticks])
    axes.set_yticks(places, [bar.label for bar in chart.bars])
    axes.invert_yaxis()
    figure.legend(loc="outside upper right", ncols=2)
