"""Expected values come from Wu et al. 2021, from pyAgrum, or from a calculation by hand."""

import math
from itertools import combinations

import numpy as np
import pytest

from calculations import InputError, _cream_rules, context_index, cream
from tests.calculations.cream_network import (
    LEVELS,
    MODES,
    Network,
    centroid_on_a_grid,
    rows_of,
    simulated_position,
    steelmaking,
)

STEEL = steelmaking()
EXPECTED = {row["position"]: row for row in rows_of("steelmaking-expected.csv")}
SIMULATED = {f"simulated {seed}": simulated_position(np.random.default_rng(seed)) for seed in range(6)}
BEST, WORST = ({cpc: levels[at] for cpc, levels in LEVELS.items()} for at in (0, -1))
NEUTRAL = {cpc: levels[1] for cpc, levels in LEVELS.items()} | {"time of day": "day"}


@pytest.fixture(scope="module")
def network():
    return Network()


@pytest.mark.parametrize("name", STEEL)
def test_the_steelmaking_case(name):
    found, row = cream.infer(STEEL[name]), EXPECTED[name]
    assert found.modes == pytest.approx({mode: float(row[mode]) for mode in MODES}, abs=5.1e-7)
    assert float(f"{found.hep:.4g}") == float(row["hep"])


@pytest.mark.parametrize("name", STEEL)
def test_the_printed_modes_give_the_printed_hep(name):
    row = EXPECTED[name]
    found = cream.log_hep({mode: float(row[f"printed_{mode}"]) for mode in MODES})
    assert found == pytest.approx(float(row["log_hep_from_printed_modes"]), abs=1e-4)
    assert (abs(found - float(row["printed_log_hep"])) < 0.001) == (name != "Slag dumping")  # a misprint


@pytest.mark.parametrize("name", STEEL | SIMULATED)
def test_pyagrum_agrees_on_inference_and_diagnosis(network, name):
    cpcs = (STEEL | SIMULATED)[name]
    modes = network.posteriors(cpcs)["mode"]
    assert list(cream.infer(cpcs).modes.values()) == pytest.approx(modes, abs=1e-12)
    for (mode, diagnosis), probability in zip(cream.diagnose(cpcs).items(), modes, strict=True):
        assert diagnosis.probability == pytest.approx(probability, abs=1e-12)
        if not probability:
            assert diagnosis.causes == () and f"The {mode} mode cannot occur" in diagnosis.reason
            continue
        theirs = network.posteriors(cpcs, mode)
        assert {cause.cpc for cause in diagnosis.causes} == set(LEVELS) and diagnosis.reason is None
        for cause in diagnosis.causes:
            assert list(cause.posterior.values()) == pytest.approx(theirs[cause.cpc], abs=1e-10)


@pytest.mark.parametrize("name", ["Temperature and sampling", "Converter blowing", "simulated 0"])
def test_pyagrum_and_a_grid_agree_on_improvements(network, name):
    cpcs = (STEEL | SIMULATED)[name]

    def hep(changed):
        return 10 ** centroid_on_a_grid(network.posteriors(cpcs | changed)["mode"])

    found = cream.improvements(cpcs)
    for each in found:
        levels = LEVELS[each.cpc]
        better, best = dict.fromkeys(levels, 0.0), dict.fromkeys(levels, 0.0) | {levels[0]: 1.0}
        for at, level in enumerate(levels):
            better[levels[max(at - 1, 0)]] += cpcs[each.cpc][level]
        assert each.hep == pytest.approx(hep({each.cpc: better}), rel=1e-6)
        assert each.hep_at_best == pytest.approx(hep({each.cpc: best}), rel=1e-6)
        assert each.share == pytest.approx(1 - each.hep / hep({}), abs=1e-6)
    assert [each.hep for each in found] == pytest.approx(sorted(each.hep for each in found))


def test_a_level_with_the_same_effect_changes_nothing():
    found = {each.cpc: each for each in cream.improvements(STEEL["Slag dumping"] | {"time of day": "night"})}
    assert found["time of day"].share == 0 and found["time of day"].hep_at_best < found["time of day"].hep


def test_a_better_condition_never_gives_a_worse_mode():
    table = _cream_rules.mode_table().reshape((3,) * 9 + (4,))
    modes = table[:, :, :, :, :2, :, :2].argmax(axis=-1)  # two conditions cannot improve
    assert all((np.diff(modes, axis=axis) <= 0).all() for axis in range(9))


def test_the_centroid_can_rise_where_a_wider_set_takes_over():
    worse, better = ([0.9, 0, 0, 0.1], [0.9, 0, 0.1, 0])
    found = [cream.log_hep(dict(zip(MODES, each, strict=True))) for each in (worse, better)]
    assert found == pytest.approx([centroid_on_a_grid(worse), centroid_on_a_grid(better)]) and found[0] < found[1]


def test_the_causes_of_a_scrambled_mode_by_hand():
    # It takes a bad interface, bad procedures and the evening, and no more than temporarily inadequate time.
    found = cream.diagnose(STEEL["Temperature and sampling"])["scrambled"]
    assert found.probability == pytest.approx(0.9 * 0.705 * 0.76 * 0.59)
    assert [(cause.cpc, cause.prior_reduced, cause.posterior_reduced) for cause in found.causes[:4]] == [
        ("procedures", 0.705, 1),
        ("time of day", 0.76, 1),
        ("interface", 0.9, 1),
        ("organisation", 1, 1),
    ]


@pytest.mark.parametrize(
    ("levels", "moved", "place", "mode"),
    [
        (NEUTRAL, {}, (0, 0), "tactical"),
        (BEST, {}, (7, 0), "strategic"),
        (WORST, {}, (0, 9), "scrambled"),
        (["organisation", "training"], {"crew collaboration": -1}, (0, 3), "opportunistic"),
        (["interface", "procedures"], {"simultaneous goals": -1}, (0, 3), "opportunistic"),
        (["organisation", "interface", "time of day"], {}, (0, 3), "opportunistic"),
        # Each rule sets off the next.
        (
            ["organisation", "interface", "time of day", "training"],
            dict.fromkeys(["working conditions", "simultaneous goals", "available time", "crew collaboration"], -1),
            (0, 8),
            "scrambled",
        ),
        # Simultaneous goals cannot improve.
        (NEUTRAL | {"interface": "supportive", "procedures": "appropriate"}, {}, (2, 0), "tactical"),
        (BEST | {"working conditions": "compatible"}, {"working conditions": 1}, (7, 0), "strategic"),
        # Only a neutral condition is adjusted.
        (WORST | {"crew collaboration": "very efficient"}, {}, (1, 8), "opportunistic"),
    ],
)
def test_basic_cream_by_hand(levels, moved, place, mode):
    levels = NEUTRAL | {cpc: WORST[cpc] for cpc in levels} if isinstance(levels, list) else levels
    found = cream.basic(levels)
    assert {cpc: effect for cpc, effect in found.adjusted_effects.items() if effect != found.effects[cpc]} == moved
    assert ((found.improved, found.reduced), found.mode) == (place, mode)
    assert cream.infer(levels).modes[mode] == 1


def test_basic_cream_beside_the_paper():
    first, eleventh = cream.basic(STEEL["Torpedo car haulage"]), cream.basic(STEEL["Temperature and sampling"])
    assert (first.mode, first.interval) == ("tactical", (0.001, 0.1))
    # The paper's mode is the one before the adjustment.
    assert list(eleventh.effects.values()).count(-1) == 4 and cream.CHART[0][4] == "opportunistic"
    assert (eleventh.reduced, eleventh.mode) == (6, "scrambled")


def test_ties_go_to_the_worse():
    split = NEUTRAL | {"organisation": "deficient", "time of day": "night", "available time": 30}
    assert cream.basic(split).levels["available time"] == "continuously inadequate"
    assert cream.infer(split).dominant_mode == "opportunistic"
    spread = {"efficient": 0.4, "inefficient": 0.3, "deficient": 0.3}
    assert cream.basic(NEUTRAL | {"organisation": spread}).levels["organisation"] == "inefficient"


@pytest.mark.parametrize(
    ("cpc", "score", "shares"),
    [
        ("training", 100, [1, 0, 0]),
        ("training", 90, [1, 0, 0]),
        ("training", 60, [0.25, 0.75, 0]),
        ("training", 0, [0, 0, 1]),
        ("interface", 50, [0, 0.5, 0.5, 0]),
        ("interface", 20, [0, 0, 0.375, 0.625]),
    ],
)
def test_scores_fall_between_peaks(cpc, score, shares):
    assert list(cream.distribution(cpc, score).values()) == pytest.approx(shares)


def test_each_level_holds_fully_at_its_peak():
    for cpc in LEVELS:
        for level, score in cream.peak_scores(cpc).items():
            assert cream.distribution(cpc, score)[level] == pytest.approx(1)


def test_pooling():
    found = cream.pool("training", ["high experience", "high experience", 60])
    assert list(found.distribution.values()) == pytest.approx([0.75, 0.25, 0])
    assert (found.agreement, found.opposed) == (0.5, False)  # (1 + 0.25 + 0.25) / 3
    assert cream.pool("training", [70, 70]).agreement == 1
    assert cream.pool("training", [85, "inadequate"]).opposed
    assert cream.pool("training", [85]).agreement is None


def test_a_large_panels_agreement_is_the_mean_overlap_of_its_pairs():
    scores = np.random.default_rng(0).integers(0, 101, 40).tolist()
    each = [cream.distribution("training", score).values() for score in scores]
    overlaps = [sum(map(min, one, other)) for one, other in combinations(each, 2)]
    assert cream.pool("training", scores).agreement == pytest.approx(np.mean(overlaps), rel=1e-12)


def test_rounded_probabilities_are_scaled():
    thirds = cream.distribution("training", dict.fromkeys(LEVELS["training"], 0.33))
    assert list(thirds.values()) == pytest.approx([1 / 3] * 3)


@pytest.mark.parametrize("function", [cream.basic, cream.infer, cream.diagnose, cream.improvements])
@pytest.mark.parametrize(
    ("cpcs", "cause"),
    [
        (NEUTRAL | {"training": {"inadequate": 0.98}}, "“training”: The probabilities sum to 0.98"),
        (NEUTRAL | {"training": {}}, "sum to 0"),
        (NEUTRAL | {"training": {"inadequate": 1.5, "high experience": -0.5}}, "“training”: 1.5 is out of range"),
        (NEUTRAL | {"training": {"superb": 1}}, "“training”: 'superb' is not one of its levels"),
        (NEUTRAL | {"training": "50"}, "'50' is not one of its levels"),
        (NEUTRAL | {"weather": "fine"}, "'weather' is not a condition"),
        ({cpc: level for cpc, level in NEUTRAL.items() if cpc != "interface"}, "Missing: “interface”"),
        *((NEUTRAL | {"training": junk}, "“training”") for junk in (101, math.nan, True, None, [1], 10**400)),
        *((NEUTRAL | {"training": {"inadequate": junk}}, "“training”") for junk in (math.nan, True, "1", {})),
        ([], "Expected a mapping"),
    ],
)
def test_refusals_name_the_cause(function, cpcs, cause):
    with pytest.raises(InputError, match=cause) as caught:
        function(cpcs)
    assert caught.value.field == "cpcs"


def test_the_context_index_before_its_cap():
    assert context_index.uncapped(0.03, 8) == pytest.approx(3)
    assert context_index.uncapped(0.03, 0) == 0.03
    assert (context_index.uncapped(0.03, 1e6), context_index.uncapped(0.03, -1e6)) == (1e100, 1e-100)


def test_the_context_index_by_hand():
    found = context_index.adjust(0.008, [-1, -1, -1, -1, -1, 1])
    assert (found.index, found.cfp, found.capped) == (4, pytest.approx(0.08), False)
    assert context_index.adjust(0.02, [-1, 0, 1], [0.5, 9, 2.5], k=0.5).cfp == pytest.approx(0.002)
    assert context_index.adjust(0.03, []).cfp == 0.03
    assert not context_index.adjust(0.1, [-1] * 4).capped
    assert context_index.adjust(0.03, [-1], [1e6]) == context_index.Adjusted(index=1e6, cfp=1, capped=True)
    assert context_index.coefficient(0.0001, 1, -7, 9) == 0.25
    assert context_index.weights_from_counts([6, 3, 0]) == (2, 1, 0)
    assert context_index.weights_from_counts([0, 0]) == (1, 1)


@pytest.mark.parametrize(
    ("function", "arguments", "field"),
    [
        (context_index.adjust, (0, [1]), "basic_probability"),
        (context_index.adjust, (0.1, [0.5]), "effects"),
        (context_index.adjust, (0.1, [1], [-1]), "weights"),
        (context_index.adjust, (0.1, [1], [1, 1]), "weights"),
        (context_index.adjust, (0.1, [1], None, math.nan), "k"),
        (context_index.coefficient, (0.1, 0.1, -1, 1), "cfp_min"),
        (context_index.coefficient, (0.1, 1, 0, 0), "index_min"),
        (context_index.weights_from_counts, ([-1],), "counts"),
        (cream.pool, ("training", []), "ratings"),
        (cream.distribution, ("weather", 50), "cpc"),
        (cream.log_hep, ({"tactical": 0.5},), "modes"),
    ],
)
def test_other_refusals(function, arguments, field):
    with pytest.raises(InputError) as caught:
        function(*arguments)
    assert caught.value.field == field
