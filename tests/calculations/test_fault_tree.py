import math
from random import Random

import numpy as np
import pytest

from calculations import InputError, fault_tree, uncertainty
from calculations.fault_tree import Event, FaultTree, Gate
from tests.calculations import cases, trees

A, B, C = map(Event, "abc")


def both(*children):
    return Gate("and", children)


def either(*children):
    return Gate("or", children)


def test_the_five_gates_of_the_chlorine_study():
    rows = {row["event"]: row for row in cases.rows("chlorine-expected.csv")}
    e = {name: Event(name) for name in rows}
    tops = [
        Gate("or", [Gate("and", [e["1.1.1"], e["1.1.2"]], "1.1"), e["1.2"]], "1"),
        Gate("or", [e["2.1"], Gate("or", [both(e["2.2.1.1"], e["2.2.1.2"]), e["2.2.2"]], "2.2")], "2"),
        Gate("or", [e["3.1"], e["3.2"]], "3"),
    ]
    gates = FaultTree(either(*tops)).evaluate({name: float(row["exact"]) for name, row in rows.items()}).gates
    for name in ("1.1", "1", "2.2", "2", "3"):
        assert gates[name].probability == pytest.approx(float(rows[name]["exact"]), rel=1e-7)
        assert gates[name].rare_event == pytest.approx(float(rows[name]["rare_event"]), rel=1e-7)


@pytest.mark.parametrize("seed", range(120))
def test_every_gate_and_importance_matches_enumeration(seed):
    random = Random(seed)
    top, given = trees.random_tree(random, 8, random.randint(0, 8))
    result = FaultTree(top).evaluate(given)
    for gate in (node for node in trees.nodes_of(top) if isinstance(node, Gate)):
        assert result.gates[gate.id].probability == pytest.approx(trees.exact(gate, given), rel=1e-12, abs=0)
        assert result.gates[gate.id].rare_event == pytest.approx(trees.rare_event(gate, given), rel=1e-12, abs=0)
    for name, event in result.events.items():
        without = trees.exact(top, given | {name: 0})
        assert event.fussell_vesely == pytest.approx(1 - without / result.probability, abs=1e-9)
        is_needed = without <= result.probability * 1e-9
        assert event.risk_reduction_worth == (None if is_needed else pytest.approx(result.probability / without))


@pytest.mark.parametrize("seed", range(40))
def test_dependence_matches_the_joint_distribution(seed):
    top, given = trees.random_tree(Random(seed), 9, 3, (2, 4), dependent=0.8)
    assert FaultTree(top).evaluate(given).probability == pytest.approx(trees.exact(top, given), rel=1e-12, abs=0)


@pytest.mark.parametrize("seed", range(60))
def test_a_gate_may_stand_in_several_places(seed):
    random = Random(seed)
    given = {f"e{number}": random.random() / 2 for number in range(8)}
    nodes = [Event(name) for name in given]
    for _ in range(7):
        nodes.append(Gate(random.choice(["and", "or"]), random.choices(nodes[-9:], k=random.randint(1, 3))))
    top = either(both(*nodes[-2:]), *nodes[-4:-2])
    result = FaultTree(top).evaluate(given)
    assert result.probability == pytest.approx(trees.exact(top, given))
    assert result.rare_event == pytest.approx(trees.rare_event(top, given))
    for name, event in result.events.items():
        assert event.fussell_vesely == pytest.approx(1 - trees.exact(top, given | {name: 0}) / result.probability)


@pytest.mark.parametrize(
    ("level", "expected"), [("zero", 0.02), ("low", 0.069), ("moderate", 0.16), ("high", 0.51), ("complete", 1)]
)
def test_therps_levels(level, expected):
    assert fault_tree.conditional(0.02, level) == pytest.approx(expected)
    result = FaultTree(both(A, Event("b", level))).evaluate({"a": 0.1, "b": 0.02})
    assert (result.probability, result.rare_event) == pytest.approx((0.1 * expected,) * 2)
    assert result.events["b"].probability == pytest.approx(expected)


@pytest.mark.parametrize("top", [A, both(A, A), either(A, A), either(A, both(A, B)), both(A, either(B, A))])
def test_an_event_that_stands_twice_is_one_event(top):
    result = FaultTree(top).evaluate({"a": 0.1, "b": 0.5})
    assert (result.probability, result.rare_event) == pytest.approx((0.1, 0.1))


def test_extreme_probabilities():
    tree = FaultTree(either(A, B))
    assert tree.evaluate({"a": 1e-20, "b": 3e-20}).probability == pytest.approx(4e-20, rel=1e-12, abs=0)
    certain = tree.evaluate({"a": 1, "b": 0.9})
    assert (certain.probability, certain.rare_event, certain.events["b"].fussell_vesely) == (1, 1, 0)
    assert tree.evaluate({"a": 0, "b": 0}).events["a"] == fault_tree.EventResult(0, None, None)


def test_only_the_end_result_of_the_rare_event_sum_is_capped():
    assert FaultTree(both(either(A, B), C)).evaluate({"a": 0.8, "b": 0.7, "c": 0.1}).rare_event == pytest.approx(0.15)
    wide = FaultTree(both(*(either(*(Event(f"{i}-{j}") for j in range(3))) for i in range(1000)), A))
    assert wide.evaluate(dict.fromkeys(wide.events, 1)).rare_event == 1
    assert wide.evaluate(dict.fromkeys(wide.events, 1) | {"a": 0}).rare_event == 0


def test_many_cases_at_once():
    tree = FaultTree(either(both(A, Event("b", "high")), both(A, C)))
    found = tree.probabilities({"a": [0.1, 0.2, 0], "b": 0.2, "c": np.array([0, 0.5, 1])})
    assert found == pytest.approx([0.06, 0.16, 0])
    for wrong in ([0.1, 0.2], [], [0.1, 2, 0], "0.1", None, [[0.1]], math.nan):
        with pytest.raises(InputError) as caught:
            tree.probabilities({"a": [0.1, 0.2, 0], "b": 0.2, "c": wrong})
        assert caught.value.field == "cases"


def test_a_large_tree_matches_conditioning_on_its_repeated_events():
    """Each of 20 events is ANDed with 12 others in turn, so the tree is an OR of 20 independent parts."""
    top = either(*(both(Event(f"r{number % 20}"), Event(f"e{number}")) for number in range(240)))
    tree = FaultTree(top)
    result = tree.evaluate({name: 0.1 if name[0] == "r" else 0.01 for name in tree.events})
    assert result.probability == pytest.approx(1 - (1 - 0.1 * (1 - 0.99**12)) ** 20)
    assert result.rare_event == pytest.approx(0.24)


def test_paths_of_an_event_tree():
    def paths(kind):
        return [
            (each.outcomes, each.fails, round(each.probability, 9)) for each in fault_tree.event_tree(kind, [0.1, 0.2])
        ]

    assert paths("or") == [((True,), True, 0.1), ((False, True), True, 0.18), ((False, False), False, 0.72)]
    assert paths("and") == [((False,), False, 0.9), ((True, False), False, 0.08), ((True, True), True, 0.02)]


def cycle():
    gate = Gate("or", [A], "loop")
    gate.children.append(both(B, gate))
    return gate


def chain(depth, bottom=A):
    for _ in range(depth):
        bottom = either(bottom)
    return bottom


@pytest.mark.parametrize(
    ("top", "name", "cause"),
    [
        (cycle(), "loop", "cycle"),
        (either(A, both()), "top.2", "empty gate"),
        (either(A, Event("b", "low")), "b", "only a step of an AND"),
        (both(Event("a", "low"), B), "a", "no step before"),
        (either(B, both(A, Event("b", "low"))), "b", "more than once"),
    ],
)
def test_a_fault_is_named(top, name, cause):
    [fault] = fault_tree.faults(top)
    assert fault.id == name and cause in fault.cause
    with pytest.raises(InputError, match=f"“{name}” .*{cause}"):
        FaultTree(top)


@pytest.mark.parametrize(
    ("top", "cause"),
    [
        (Gate("xor", [A]), "must be “and” or “or”"),
        (Gate("or", "ab"), "must be a list"),
        (either(0.1), "Expected a Gate or an Event"),
        (None, "Expected a Gate or an Event"),
        (Event(1), "must be text"),
        (both(A, Event("b", "some")), "one of: zero, low"),
        (either(Gate("or", [A], "g"), Gate("or", [B], "g")), "Two different gates"),
        (chain(5000), "100 gates deep"),
        (either(shared := chain(60), chain(60, shared)), "100 gates deep"),
        (either(*[A] * 5001), "more than 5,000"),
    ],
    ids=range(10),
)
def test_a_malformed_or_oversized_tree_is_refused(top, cause):
    with pytest.raises(InputError, match=cause):
        FaultTree(top)


@pytest.mark.parametrize("wrong", [None, math.nan, -0.1, 1.1, True, "0.1", [0.1]])
def test_a_missing_or_wrong_probability_is_never_zero(wrong):
    with pytest.raises(InputError) as caught:
        FaultTree(either(A, B)).evaluate({"a": 0.1, "b": wrong})
    assert caught.value.field == "probabilities"


def test_the_bound_on_steps():
    top, given = trees.random_tree(Random(1), 200, 15, (2, 3))
    tree = FaultTree(top)
    with pytest.raises(InputError, match="too many of its gates"):
        FaultTree(top, max_steps=tree.steps - 1)
    just_enough = FaultTree(top, max_steps=tree.steps).evaluate(given)
    assert just_enough.probability == tree.evaluate(given).probability
    assert just_enough.rare_event is None and "cut sets" in just_enough.reason


def test_a_copy_of_a_subtree_is_not_built_again():
    def reversed_copy(node):
        return (
            Gate(node.kind, [reversed_copy(each) for each in node.children[::-1]]) if isinstance(node, Gate) else node
        )

    part, given = trees.random_tree(Random(1), 40, 20, (2, 3))
    once, copied = (
        FaultTree(either(both(part, A), *(both(reversed_copy(part), B) for _ in range(copies)))) for copies in (1, 9)
    )
    assert copied.steps - once.steps < 8 * len(list(trees.nodes_of(part)))  # only those that order the events
    expected = FaultTree(part).evaluate(given).probability * 0.28
    assert copied.evaluate(given | {"a": 0.1, "b": 0.2}).probability == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(("events", "is_refused"), [(600, False), (601, True)])
def test_the_bound_on_tied_events_comes_before_pythons_on_recursion(events, is_refused):
    every = [Event(str(number)) for number in range(events)]
    top = both(either(*every), either(*every[::-1]))
    if is_refused:
        with pytest.raises(InputError, match="too many of its gates"):
            FaultTree(top)
    else:
        result = FaultTree(top).evaluate({each.id: 0.001 for each in every})
        assert (result.probability, result.rare_event) == pytest.approx((1 - 0.999**600, 0.6))


def test_the_draws_of_tasks_are_those_of_their_intervals():
    tasks = [uncertainty.Task("E", [3], {"panel": {1: [0.2], 2: [0.6]}}), uncertainty.Task("A", [17], {"own": [1]})]
    heps, interval = uncertainty.draw(tasks, seed=4), uncertainty.simulate(tasks, seed=4).intervals[0]["panel"]
    assert np.quantile(heps(0, "panel"), [0.05, 0.95], method="hazen") == pytest.approx([interval.p05, interval.p95])
    assert set(heps(1, "own")) == {1} and heps(1, "panel") is None and heps(0, "other") is None


@pytest.mark.parametrize("seed", range(60))
def test_the_most_human_credit_is_that_of_enumeration(seed):
    random = Random(seed)
    events = random.randint(3, 9)
    top, given = trees.random_tree(random, events, random.randint(0, 3), dependent=0.3)
    human = set(random.sample(sorted(given), random.randint(2, events)))
    levels = {node.id: node.dependence for node in trees.nodes_of(top) if isinstance(node, Event)}
    credits = {
        frozenset(each): math.prod(trees.THERP[levels[name]](given[name]) for name in each & human)
        for each in trees.minimal_cut_sets(top)
        if len(each & human) > 1
    }
    found = FaultTree(top).most_human_credit(given, human)
    assert (found is None) == (not credits)
    if found:
        assert found.probability == pytest.approx(min(credits.values())) == credits[frozenset(found.events)]


def test_human_events_must_be_in_the_tree():
    with pytest.raises(InputError, match="no event “b”"):
        FaultTree(Event("a")).most_human_credit({"a": 0.1}, ["a", "b"])
