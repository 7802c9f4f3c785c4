"""Each task's HEPs alone, with no interval or sensitivity: quick enough for a page to ask for."""

from dataclasses import dataclass

from elicitation.methods.heart.analysis import best_worst, checks, traditional
from elicitation.methods.heart.analysis.choices import Choices, choose
from elicitation.methods.heart.analysis.study import Study, TaskAnswers
from elicitation.methods.heart.results.heps import BestWorst, Hep, Traditional, Weighing, by_method
from elicitation.methods.heart.wording import Method


@dataclass(frozen=True)
class Assessed:
    choices: Choices
    weighed: list[Weighing]  # of each usable set of comparisons
    heart: Traditional | None
    heart_bwm: BestWorst | None

    @property
    def heps(self) -> dict[Method, Hep]:
        return by_method(self.heart, self.heart_bwm)

    @property
    def lapsed(self) -> list[Method]:
        """The methods that have no HEP although numbers were given for them, as when a condition was added since."""
        task = self.choices.task
        given: dict[Method, object] = {
            "heart": task.apoas or task.entry.apoa,
            "heart_bwm": task.comparisons or task.entry.comparisons,
        }
        return [method for method, numbers in given.items() if numbers and method not in self.heps]

    def uncapped(self, method: Method) -> float | None:
        result = self.heps.get(method)
        return result.uncapped_hep if result else None


def assess(study: Study, tasks: list[TaskAnswers] | None = None) -> list[Assessed]:
    """All the study's tasks, unless some are given. One task may be given in several variants."""
    decided = [choose(study, task) for task in (study.tasks if tasks is None else tasks)]
    checks.refuse_impossible(decided)
    workings = best_worst.solve_all(decided, study.model) if study.uses_bwm else [[] for _ in decided]
    return [
        Assessed(
            choices,
            weighed,
            heart=traditional.assess(choices) if study.uses_traditional else None,
            heart_bwm=best_worst.assess(choices, weighed, study.model) if study.uses_bwm else None,
        )
        for choices, weighed in zip(decided, workings, strict=True)
    ]
