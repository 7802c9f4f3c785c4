"""The study, its scenarios and its tasks, before and after some measures."""

from collections.abc import Sequence

from calculations import InputError
from elicitation.methods.heart.analysis import offered
from elicitation.methods.heart.results.task import Task
from elicitation.methods.heart.wording import METHOD_NAMES
from elicitation.methods.scenarios.analysis import evaluation
from elicitation.methods.scenarios.analysis.forest import Forest
from elicitation.methods.scenarios.analysis.sources import Sources
from elicitation.methods.scenarios.analysis.study import Cuts, Study
from elicitation.methods.scenarios.inputs import PlacedLowering
from elicitation.methods.scenarios.results import (
    HepFall,
    LeftOut,
    LoweredApoa,
    MethodFall,
    Outcome,
    Scenario,
    ScenarioFall,
    StudyFall,
    SumFall,
    TaskFall,
    fall,
)
from elicitation.runs.flags import Flag
from elicitation.typed import known, replace

# Evaluating so many nodes again, with their draws, takes about a third of a second.
_LIGHT_SIZE, _LIGHT_STEPS = 1500, 10_000


def is_costly(scenarios: list[Scenario]) -> bool:
    """Whether measures could take seconds to work out. Finding that out is cheap."""
    evaluated = [each for each in scenarios if each.probability is not None]
    if sum(len(by.events) + len(by.gates) for each in evaluated for by in each.complete) > _LIGHT_SIZE:
        return True
    forest = Forest(scenarios, _LIGHT_STEPS)
    try:
        return sum(forest.tree(each.number).size * len(each.complete) for each in evaluated) > _LIGHT_SIZE
    except InputError:
        return True


def of_measures(
    measures: Sequence[PlacedLowering], forest: Forest, sources: Sources, scenarios: list[Scenario]
) -> Outcome:
    """`scenarios` are today's results."""
    study = sources.study
    cuts = study.cuts(measures)
    after = evaluation.again(scenarios, forest, sources.after(cuts))
    tasks = [
        replace(each, flags=study.flags_after(each, cuts)) if each.id in cuts else each for each in study.every_task
    ]
    return Outcome(
        study=_of_study(study, cuts) if study.tasks else None,
        flags=offered.flags_of_sum(tasks, study.screened_out),
        scenarios=[_of_scenario(*pair) for pair in zip(scenarios, after, strict=True)],
        tasks=[_of_task(study, task, cuts) for task in tasks if task.id in cuts],
    )


def _of_study(study: Study, cuts: Cuts) -> StudyFall:
    methods = [
        SumFall(
            *fall(before, study.total(cuts, method)),
            method,
            str(label),
            tasks=sum(study.explains(task_id, method) for task_id in study.tasks),
        )
        for method, label in METHOD_NAMES.items()
        if (before := study.total({}, method))
    ]
    return StudyFall(*fall(study.total({}), study.total(cuts)), len(study.tasks), methods)


def _of_task(study: Study, task: Task, cuts: Cuts) -> TaskFall:
    methods = [
        HepFall(
            *fall(result.hep, study.hep(task.id, method, cuts)),
            method,
            str(METHOD_NAMES[method]),
            apoas=[
                LoweredApoa(epc, result.numbers[epc], result.numbers[epc] * (1 - share))
                for epc, share in sorted(cuts[task.id].items())
            ],
        )
        for method, result in task.explained.items()
    ]
    return TaskFall(task.id, task.code, task.title, methods, [Flag(each.kind, each.text) for each in task.flags])


def _of_scenario(before: Scenario, after: Scenario) -> ScenarioFall:
    lowered = {each.method: each.probability for each in after.methods}
    found = ScenarioFall(
        number=before.number,
        name=before.name,
        problems=before.problems,
        target=before.target,
        target_met_before=before.target_met,
        target_met=after.target_met,
        verdict_before=before.verdict,
        verdict=after.verdict,
        flags_before=before.flags,
        flags=after.flags,
        failures_per_year_before=before.failures_per_year,
        failures_per_year=after.failures_per_year,
        methods=[
            MethodFall(*fall(known(each.probability), known(lowered[each.method])), each.method, each.label)
            for each in before.complete
        ],
        left_out=[LeftOut(each.method, each.label, each.problems) for each in before.methods if each.problems],
    )
    if before.probability is not None:
        found.before, found.after, found.share = fall(before.probability, known(after.probability))
    return found
