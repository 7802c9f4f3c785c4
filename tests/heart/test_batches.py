"""Neither the last run nor the tasks that are calculated together may change a figure."""

import pytest

from calculations import InputError, concordance, sensitivity, uncertainty
from elicitation import typed
from elicitation.methods.heart import analysis
from elicitation.methods.heart.analysis import points, trust
from elicitation.methods.heart.inputs.answers import ApoaAnswer, Apoas, Identified, IdentifyAnswer
from elicitation.methods.heart.reporting import figures
from elicitation.methods.heart.results import Results
from elicitation.projects import progress
from tests.heart.simulated_inputs import Simulated


def as_stored(results):
    return typed.load(Results, typed.stored(results))


def again(inputs, earlier):
    """From the run of `earlier`, having made sure that it is the same as from scratch."""
    results = analysis.calculate(inputs, 1, (earlier, as_stored(analysis.calculate(earlier, 1))))
    assert results == analysis.calculate(inputs, 1)
    return results


@pytest.fixture
def few_draws(monkeypatch):
    monkeypatch.setattr(trust, "DRAWS", 200)


@pytest.mark.usefixtures("few_draws")
@pytest.mark.parametrize("seed", range(16))
def test_a_run_from_the_last_is_the_same_as_from_scratch(seed):
    study = Simulated(seed, most_tasks=7)
    earlier = study.inputs(), as_stored(analysis.calculate(study.inputs(), seed))
    for _ in range(10):
        change, inputs = study.change(), study.inputs()
        results = analysis.calculate(inputs, seed, earlier)
        assert typed.stored(results) == typed.stored(analysis.calculate(inputs, seed)), change
        earlier = inputs, as_stored(results)


def bare(tasks, experts):
    """A study in no group, with no entry and no answer."""
    study = Simulated(0)
    study.data["experts"] = [{"id": n, "groups": [], "excluded_because": ""} for n in range(1, experts + 1)]
    study.data["tasks"] = [
        {"id": n, "code": str(n), "title": "", "entry": {}, "put_to_panel": True} for n in range(1, tasks + 1)
    ]
    return typed.replace(study.inputs(), answers=[], rounds=[])


def judged(inputs, task, experts, apoa=0.1):
    answers = list(inputs.answers)
    for expert in experts:
        who = {"expert": expert, "task": task, "round": None, "comment": ""}
        answers += [IdentifyAnswer(Identified("E", [2]), **who), ApoaAnswer(Apoas({2: apoa * expert}), **who)]
    return typed.replace(inputs, answers=answers)


def test_only_the_changed_task_is_assessed_again(monkeypatch):
    before = judged(judged(bare(2, 3), 1, [1, 2, 3]), 2, [1, 2, 3])
    earlier, assessed, assess = (before, analysis.calculate(before, 1)), set(), points.assess
    monkeypatch.setattr(
        points, "assess", lambda study, tasks: assessed.update(t.id for t in tasks) or assess(study, tasks)
    )
    analysis.calculate(judged(before, 2, [1], apoa=0.9), 1, earlier)
    assert assessed == {2}


def test_a_lone_voters_flag_follows_the_other_tasks():
    before = judged(bare(2, 3), 1, [1])
    [flag] = again(judged(before, 2, [1, 2, 3]), before).tasks[0].flags
    assert flag.text == "One expert alone gave the type and conditions, where other tasks have 3."


def test_an_interval_follows_an_expert_who_joins_on_another_task():
    before = judged(bare(2, 3), 1, [1, 2])
    results = again(judged(before, 2, [3]), before)
    assert results.tasks[0].heart.interval.p95 != analysis.calculate(before, 1).tasks[0].heart.interval.p95


def test_a_task_that_is_taken_over_loses_its_place_among_the_highest():
    before = bare(6, 1)
    for task in range(1, 6):
        before = judged(before, task, [1], apoa=task / 10)
    results = again(judged(before, 6, [1], apoa=0.9), before)
    assert [task.heart.interval.top_chance for task in results.tasks] == [0, 1, 1, 1, 1, 1]


@pytest.mark.usefixtures("few_draws")
@pytest.mark.parametrize("seed", range(6))
def test_the_size_of_a_batch_changes_nothing(seed, monkeypatch):
    inputs = Simulated(seed, most_tasks=20).inputs()
    together, said = analysis.calculate(inputs, 1), []
    monkeypatch.setattr(analysis, "_BATCH", 1)
    with progress.reporting_to(said.append):
        assert analysis.calculate(inputs, 1) == together
    assert f"Calculating tasks: {len(inputs.tasks) - 1} of {len(inputs.tasks)}" in said


@pytest.mark.parametrize("seed", [1, 2, 3, 5])
def test_batches_agree_with_the_public_functions(seed):
    inputs = Simulated(seed).inputs()
    tasks = analysis.calculate(inputs, 1).tasks
    places = {each.id: place for place, each in enumerate(inputs.experts)}
    simulated = uncertainty.simulate([trust._as_simulated(task, places) for task in tasks], seed=1)
    assert [{method: each.top_chance for method, each in task.heps.items()} for task in tasks] == list(
        simulated.top_chances
    )
    for task in tasks:
        if test := task.agreement.apoas:
            table = [[own.get(epc) for own in task.panel.apoas.values()] for epc in task.epcs]
            alone = concordance.kendall_w(table, seed=1)
            for name in test.__struct_fields__[:-2]:
                assert getattr(test, name) == getattr(alone, name)
        if task.heart and task.heart.source == "panel":
            rows = [[each.apoas.get(epc) for epc in task.epcs] for each in task.heart.experts]
            varied = sensitivity.vary_apoas(task.nominal, list(task.multipliers.values()), rows)
            assert task.heart.sensitivity.sweep == (varied.sweep.low, varied.sweep.high)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ({"apoa": {2: 1.5}}, "from 0 to 1"),
        ({"apoa": {2: float("nan")}}, "finite"),
        ({"importance": {2: 6}}, "from 1 to 5"),
        ({"nominals": {"E": 2.0}}, "from 0 to 1"),
        ({"recorded_hep": 0.0}, "above 0"),
        ({"multipliers": {2: 0.5}}, "at least 1"),
        ({"multipliers": {2: 1e300}}, "too large"),
    ],
)
def test_a_damaged_number_gives_no_figure(entry, cause):
    inputs = judged(bare(1, 1), 1, [1])
    inputs.tasks[0].entry = typed.replace(inputs.tasks[0].entry, **entry)
    with pytest.raises(InputError, match=cause):
        analysis.headlines(inputs)


def test_the_scatter_plot_leaves_out_only_hidden_dots():
    crowd, apart = [(-2.001 - n * 1e-6, -2.001) for n in range(1000)], [(-1.0, -3.0), (-2.001, -2.1)]
    assert list(figures._visible(crowd + apart, spot=0.05)) == crowd[:4] + apart
