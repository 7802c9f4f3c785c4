"""Lines and labels in pixels, from the top left, which are shown as SVG or painted as a figure."""

import math
from dataclasses import dataclass, field
from html import escape
from typing import Any

from elicitation.runs.drawing import INK, MUTED

Point = tuple[float, float]
FONT_SIZE, LINE_HEIGHT = 12, 15
WHITE, WASH = "#ffffff", "#e8f0f6"
PIXELS_AN_INCH = 96
_POINTS_A_PIXEL = 72 / PIXELS_AN_INCH
_DASHES = (4, 3)


@dataclass(frozen=True)
class Line:
    points: list[Point]
    fill: str | None = None  # if set, the line is closed
    colour: str = MUTED
    width: float = 1
    is_dashed: bool = False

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

    def line(self, *points: Point, **style: Any) -> None:
        self.lines.append(Line(list(points), **style))

    def rectangle(self, x: float, y: float, width: float, height: float, **style: Any) -> None:
        self.line((x, y), (x + width, y), (x + width, y + height), (x, y + height), **style)

    def write(self, x: float, y: float, text: str, **style: Any) -> None:
        self.labels.append(Label(round(x), round(y), text, **style))


def arc(centre: Point, radii: Point, start: float, end: float) -> list[Point]:
    """Part of an ellipse, between two angles in degrees, anticlockwise from the right."""
    steps = math.ceil(abs(end - start) / 15)
    angles = (math.radians(start + (end - start) * step / steps) for step in range(steps + 1))
    return [(centre[0] + radii[0] * math.cos(angle), centre[1] - radii[1] * math.sin(angle)) for angle in angles]


def as_svg(drawing: Drawing) -> str:
    """Its elements. A large tree has thousands, over which a template takes seconds. Only labels hold users' text."""
    dashed, bold = ' stroke-dasharray="{} {}"'.format(*_DASHES), ' font-weight="650"'
    lines = (
        f'<path d="{each.path}" fill="{each.fill or "none"}" stroke="{each.colour}"'
        + f' stroke-width="{each.width}"' * (each.width != 1)
        + f"{dashed * each.is_dashed}/>"
        for each in drawing.lines
    )
    labels = (
        f'<text x="{each.x}" y="{each.y}" text-anchor="{each.anchor}" font-size="{each.size}" '
        f'fill="{each.colour}"{bold * each.is_bold}>{escape(each.text)}</text>'
        for each in drawing.labels
    )
    return "\n".join([*lines, *labels])


def paint(drawing: Drawing, figure: Any) -> None:
    from matplotlib.collections import PolyCollection  # noqa: PLC0415

    figure.set_size_inches(drawing.width / PIXELS_AN_INCH, drawing.height / PIXELS_AN_INCH)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, drawing.width), ylim=(drawing.height, 0))
    axes.set_axis_off()
    lines = PolyCollection(
        [each.points + each.points[:2] * bool(each.fill) for each in drawing.lines],
        closed=False,
        facecolors=[each.fill or "none" for each in drawing.lines],
        edgecolors=[each.colour for each in drawing.lines],
        linewidths=[each.width * _POINTS_A_PIXEL for each in drawing.lines],
        linestyles=[(0, _DASHES) if each.is_dashed else "solid" for each in drawing.lines] or "solid",
    )
    axes.add_collection(lines, autolim=False)
    for label in drawing.labels:
        axes.text(
            label.x,
            label.y,
            label.text,
            ha={"start": "left", "middle": "center", "end": "right"}[label.anchor],
            size=label.size * _POINTS_A_PIXEL,
            weight="bold" if label.is_bold else "normal",
            color=label.colour,
        )
