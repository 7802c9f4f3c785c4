"""Lines and labels in pixels, from the top left, which are shown as SVG or painted as a figure."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from html import escape
from typing import Any

from elicitation.runs.drawing import INK, MUTED, NOT_XML

Point = tuple[float, float]
FONT_SIZE, LINE_HEIGHT = 12, 15
WHITE, WASH = "#ffffff", "#e8f0f6"
PIXELS_AN_INCH = 96
_POINTS_A_PIXEL = 72 / PIXELS_AN_INCH
_DASHES = (4, 3)
_FAMILIES = "Segoe UI, Roboto, Helvetica, Arial, sans-serif"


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


@dataclass(frozen=True)
class Area:
    """A part of an SVG that tells its whole text, and may be a link."""

    x: float
    y: float
    width: float
    height: float
    text: str
    link: str = ""


@dataclass
class Drawing:
    caption: str
    width: int
    height: int = 0
    lines: list[Line] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    areas: list[Area] = field(default_factory=list)

    def line(self, *points: Point, **style: Any) -> None:
        self.lines.append(Line(list(points), **style))

    def rectangle(self, x: float, y: float, width: float, height: float, /, **style: Any) -> None:
        self.line((x, y), (x + width, y), (x + width, y + height), (x, y + height), **style)

    def write(self, x: float, y: float, text: str, **style: Any) -> None:
        self.labels.append(Label(round(x), round(y), text, **style))


def arc(centre: Point, radii: Point, start: float, end: float) -> list[Point]:
    """Part of an ellipse, between two angles in degrees, anticlockwise from the right."""
    steps = math.ceil(abs(end - start) / 15)
    angles = (math.radians(start + (end - start) * step / steps) for step in range(steps + 1))
    return [(centre[0] + radii[0] * math.cos(angle), centre[1] - radii[1] * math.sin(angle)) for angle in angles]


def stacked(drawings: Sequence[Drawing], gap: int) -> Drawing:
    """One under another, with a line between them."""
    whole = Drawing(drawings[0].caption, max(each.width for each in drawings), -gap)
    for each in drawings:
        if down := whole.height + gap:
            whole.line((0, down - gap / 2), (whole.width, down - gap / 2), colour=INK, width=2)
        whole.lines += [replace(line, points=[(x, y + down) for x, y in line.points]) for line in each.lines]
        whole.labels += [replace(label, y=label.y + down) for label in each.labels]
        whole.areas += [replace(area, y=area.y + down) for area in each.areas]
        whole.height = down + each.height
    return whole


def as_svg_file(drawing: Drawing) -> bytes:
    size = f'width="{drawing.width}" height="{drawing.height}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {drawing.width} {drawing.height}" '
        f'font-family="{_FAMILIES}">\n<title>{_as_xml(drawing.caption)}</title>\n'
        f'<rect {size} fill="{WHITE}"/>\n{as_svg(drawing)}\n</svg>\n'
    ).encode()


def as_svg(drawing: Drawing) -> str:
    """Its elements. A large tree has thousands, over which a template takes seconds."""
    dashed, bold = ' stroke-dasharray="{} {}"'.format(*_DASHES), ' font-weight="650"'
    lines = (
        f'<path d="{each.path}" fill="{each.fill or "none"}" stroke="{each.colour}"'
        + f' stroke-width="{each.width}"' * (each.width != 1)
        + f"{dashed * each.is_dashed}/>"
        for each in drawing.lines
    )
    labels = (
        f'<text x="{each.x}" y="{each.y}" text-anchor="{each.anchor}" font-size="{each.size}" '
        f'fill="{each.colour}"{bold * each.is_bold}>{_as_xml(each.text)}</text>'
        for each in drawing.labels
    )
    shapes = "\n".join([*lines, *labels])
    if not drawing.areas:
        return shapes
    return "\n".join([f'<g aria-hidden="true">{shapes}</g>', *map(_area_as_svg, drawing.areas)])


def _area_as_svg(area: Area) -> str:
    title = f"<title>{_as_xml(area.text)}</title>"
    place = f'x="{area.x}" y="{area.y}" width="{area.width}" height="{area.height}" fill="none" pointer-events="all"'
    if area.link:
        return f'<a href="{escape(area.link)}">{title}<rect {place}/></a>'
    return f'<rect {place} role="img">{title}</rect>'


def _as_xml(text: str) -> str:
    return escape(NOT_XML.sub(" ", text), quote=False)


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
