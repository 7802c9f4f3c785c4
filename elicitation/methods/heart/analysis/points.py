"""Each task's HEPs alone, with no interval or sensitivity: quick enough for a page to ask for."""

from dataclasses import dataclass

from elicitation.methods.heart.analysis import best_worst, traditional
from elicitation.methods.heart.analysis.choices import Choices, choose
from elicitation.methods.heart.analysis.study import Study, TaskAnswers
from elicitation.methods.heart.wording import METHOD_NAMES
from elicitation.projects.registry import Headline
from elicitation.typed import Json


@dataclass(frozen=True)
class Assessed:
    choices: Choices
    weighed: list[Json]  # the working of each usable set of comparisons
    results: dict[str, Json | None]  # by method

    @property
    def lapsed(self) -> list[str]:
        """The methods that have no HEP although numbers were given for them, as when a condition was added since."""
        task = self.choices.task
        given = {"heart": task.apoas or task.entry.apoa, "heart_bwm": task.comparisons or task.entry.comparisons}
        return [method for method, result in self.results.items() if given[method] and not result]

    def uncapped(self, method: str) -> float | None:
        result = self.results[method]
        return result["uncapped_hep"] if result else None


def assess(study: Study, tasks: list[TaskAnswers] | None = None) -> list[Assessed]:
    """All the study's tasks, unless some are given. One task may be given in several variants."""
    decided = [choose(study, task) for task in (study.tasks if tasks is None else tasks)]
    workings = best_worst.solve_all(decided, study.model) if study.uses_bwm else [[] for _ in decided]
    return [
        Assessed(
            choices,
            weighed,
            {
                "heart": traditional.assess(choices) if study.uses_traditional else None,
                "heart_bwm": best_worst.assess(choices, weighed, study.model) if study.uses_bwm else None,
            },
        )
        for choices, weighed in zip(decided, workings, strict=True)
    ]


def headlines(snapshot: Json) -> dict[tuple[int, str], Headline]:
    return {
        (task.id, method): Headline(f"{task.code} {task.title}".strip() + f", by {name}", each.uncapped(method), cap=1)
        for each in assess(Study(snapshot))
        for task in [each.choices.task]
        for method, name in METHOD_NAMES.items()
    }
