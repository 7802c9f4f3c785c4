"""An outline as it was read, whatever it was read from."""

from dataclasses import dataclass, field

from django.core.exceptions import ValidationError

from elicitation.projects import codes, tree_merge


@dataclass(eq=False)
class Line:
    where: str  # as the user would find it: “line 4”, “row 7”
    indent: int
    typed_code: str | None
    title: str
    mark: str = ""  # the letter or number that it stood under, if that is not its code
    under: str | None = None  # its parent, where no indentation tells
    code: str = ""
    plan: str = ""
    problem: str = ""  # why `code` is a guess

    @property
    def levels(self) -> list[str]:
        return codes.ancestors(self.code)

    @property
    def was(self) -> str:
        typed = self.mark or self.typed_code or ""
        return "" if typed.rstrip(".)") == self.code else typed


@dataclass
class Plan:
    where: str
    code: str | None
    text: str
    above: Line | None


@dataclass
class Outline:
    lines: list[Line] = field(default_factory=list)
    plans: list[Plan] = field(default_factory=list)  # those that stand apart from their task
    notes: list[str] = field(default_factory=list)

    def add(self, line: Line) -> None:
        if len(self.lines) > codes.MAX_TASKS:  # one more may be the goal
            raise too_many_tasks()
        self.lines.append(line)

    def add_plan(self, where: str, code: str | None, text: str) -> None:
        self.plans.append(Plan(where, code, text, self.lines[-1] if self.lines else None))

    @property
    def problems(self) -> list[str]:
        return [
            f"{opening(line.where)} {line.problem}; its place suggests {line.code}."
            for line in self.lines
            if line.problem
        ]

    @property
    def tasks(self) -> list[tree_merge.IncomingTask]:
        return [tree_merge.IncomingTask(line.code, line.title, line.plan) for line in self.lines]


def opening(where: str) -> str:
    return where[0].upper() + where[1:]


def too_many_tasks() -> ValidationError:
    return ValidationError({"text": f"A project holds at most {codes.MAX_TASKS:,} tasks."})
