"""A THERP event tree: at each step success goes left, in a small letter, and failure right, in a capital."""

from string import ascii_uppercase

from elicitation.formatting import scientific
from elicitation.methods.scenarios.results import EventTree
from elicitation.runs.drawing import MUTED
from elicitation.runs.lettering import wrapped
from elicitation.runs.shapes import FONT_SIZE, LINE_HEIGHT, WASH, WHITE, Drawing, arc

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")  # so that a path is not taken for a scenario
_ROW, _TOP = 78, 14
_NAMES, _ENDS = 250, 110  # the room for the steps' names, and beside the outermost ends


def path_names(group: EventTree) -> list[tuple[str, str]]:
    """Each path's end, such as F₂, and its limbs, such as "a B"."""
    counts, names = {True: 0, False: 0}, []
    for path in group.paths:
        counts[path.fails] += 1
        limbs = (
            letter if fails else letter.lower() for letter, fails in zip(ascii_uppercase, path.outcomes, strict=False)
        )
        names.append((f"{'F' if path.fails else 'S'}{counts[path.fails]}".translate(_SUBSCRIPTS), " ".join(limbs)))
    return names


def of_group(group: EventTree) -> Drawing:
    steps, is_parallel = group.steps, group.kind == "and"
    spread = 44  # of the limb that ends a path
    drift = min(spread, 240 // len(steps))  # of the one that goes on
    onward = 1 if is_parallel else -1
    span = spread + drift * len(steps)
    caption = f"Event tree of {group.name}, {'in parallel' if is_parallel else 'in series'}"
    drawing = Drawing(caption, _NAMES + span + 2 * _ENDS, _TOP + _ROW * len(steps) + 4)
    x = _NAMES + _ENDS + (spread if is_parallel else span - spread)
    ends = [(name, path.probability) for (name, _), path in zip(path_names(group), group.paths, strict=True)]

    def limb(y: int, side: int, reach: int, drop: int, text: str) -> None:
        drawing.line((x, y), (x + side * reach, y + drop))
        beside = x + side * (reach * 22 / drop + 12)
        drawing.write(beside, y + 22, text, anchor="start" if side > 0 else "end")

    def end(at: float, y: int, side: int, name: str, probability: float) -> None:
        drawing.line(*arc((at, y), (4, 4), 0, 360), fill=WHITE if name[0] == "S" else MUTED)
        text = f"{name} {scientific(probability)}"
        drawing.write(at + side * 9, y + 4, text, anchor="start" if side > 0 else "end", is_bold=True)

    for row, (letter, step) in enumerate(zip(ascii_uppercase, steps, strict=False)):
        y, is_last = _TOP + row * _ROW, row == len(steps) - 1
        texts = {
            1: f"{letter} = {scientific(step.probability)}",
            -1: f"{letter.lower()} = {scientific(1 - step.probability)}",
        }
        limb(y, -onward, spread, 52, texts[-onward])
        end(x - onward * spread, y + 52, -onward, *ends[row])
        limb(y, onward, drift, 52 if is_last else _ROW, texts[onward])
        if is_last:
            end(x + onward * drift, y + 52, onward, *ends[-1])
        drawing.line(*arc((x, y), (3, 3), 0, 360), fill=WASH)
        drawing.write(2, y + 22, letter, anchor="start", is_bold=True)
        lines = wrapped(step.caption, _NAMES - 24, FONT_SIZE, 3)
        for at, text in enumerate(lines):
            drawing.write(20, y + 22 + at * LINE_HEIGHT, text, anchor="start")
        if step.dependence != "zero":
            note = f"{step.dependence} dependence"
            drawing.write(20, y + 22 + len(lines) * LINE_HEIGHT, note, anchor="start", size=11, colour=MUTED)
        x += onward * drift
    return drawing
