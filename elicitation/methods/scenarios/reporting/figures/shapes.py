"""Lines and labels in pixels, from the top left. templates/scenarios/drawing.html shows them on a page."""

import math
import textwrap
from dataclasses import dataclass, field
from typing import Any
from unicodedata import east_asian_width

from elicitation.runs.drawing import INK, MUTED

Point = tuple[float, float]
FONT_SIZE, LINE_HEIGHT = 12, 15
WHITE, WASH = "#ffffff", "#e8f0f6"
_PIXELS_AN_INCH = 96


@dataclass(frozen=True)
class Line:
    points: list[Point]
    fill: str | None = None  # if set, the line is closed

    colour = MUTED

    @property
    def path(self) -> str:
        return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in self.points) + ("Z" if self.fill else "")


@dataclass(frozen=True)
class Label:
    x: int
    y: int  # of its baseline
    text: str
    anchor: str = "middle"  # or "start" or "end"
    is_bold: bool = False
    size: int = FONT_SIZE
    colour: str = INK


@dataclass
class Drawing:
    caption: str
    width: int
    height: int = 0
    lines: list[Line] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def line(self, *points: Point, fill: str | None = None) -> None:
        self.lines.append(Line(list(points), fill))

    def write(self, x: float, y: float, text: str, **style: Any) -> None:
        self.labels.append(Label(round(x), round(y), text, **style))


def arc(centre: Point, radii: Point, start: float, end: float) -> list[Point]:
    """Part of an ellipse, between two angles in degrees, anticlockwise from the right."""
    steps = math.ceil(abs(end - start) / 15)
    angles = (math.radians(start + (end - start) * step / steps) for step in range(steps + 1))
    return [(centre[0] + radii[0] * math.cos(angle), centre[1] - radii[1] * math.sin(angle)) for angle in angles]


def wrapped(text: str, letters: int, lines: int) -> list[str]:
    """Capitals and East Asian characters take more room than the average letter."""
    widths = [1.8 if east_asian_width(char) in "WF" else 1.25 if char.isupper() else 1 for char in text]
    return (
        textwrap.wrap(text, int(letters * len(widths) / sum(widths)), max_lines=lines, placeholder="…") if text else []
    )


def paint(drawing: Drawing, figure: Any) -> None:
    figure.set_size_inches(drawing.width / _PIXELS_AN_INCH, drawing.height / _PIXELS_AN_INCH)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, drawing.width), ylim=(drawing.height, 0))
    axes.set_axis_off()
    for line in drawing.lines:
        xs, ys = zip(*line.points, strict=True)
        axes.fill(xs, ys, facecolor=line.fill or "none", edgecolor=line.colour, linewidth=0.9, closed=bool(line.fill))
    for label in drawing.labels:
        axes.text(
            label.x,
            label.y,
            label.text,
            ha={"start": "left", "middle": "center", "end": "right"}[label.anchor],
            size=label.size * 0.68,  # points, less a little because matplotlib's font is wide
            weight="bold" if label.is_bold else "normal",
            color=label.colour,
        )
