import json

import numpy as np
import pytest

from smb_core import InputError, run_checks
from smb_core.adversaries.environment import BanditRun
from smb_core.adversaries.sequence import cycling
from smb_core.charts.checks import check_chart
from smb_core.checks import observe, sampling, variants
from smb_core.checks.enumeration import enumerate_games
from smb_core.checks.judging import HOLDS, VIOLATED
from smb_core.checks.lab import TINY_MAP_GAME, map_tree
from smb_core.checks.variants import VARIANTS
from smb_core.cli import main
from smb_core.learners import printed
from smb_core.learners.group_smb import GroupSMB
from smb_core.tree import GroupTree
from tests.checks.test_checks import SMBS, WRONG

# Arm 0 is alone up to the root, arms 1 and 2 are one group on three levels, and arm 5 is alone on two.
CHAINS = GroupTree.of(
    [range(6), [0, 1, 1, 2, 2, 3], [0, 1, 1, 2, 2, 2], [0, 1, 1, 2, 2, 2], [0, 0, 0, 0, 0, 0]], range(6)
)
LOSSES = np.array([1, 0.3, 1, 0.5, 1, 0.8])


def recorded(eta):
    uniforms = np.random.Generator(np.random.SFC64(0)).random((40, 60, 2))
    return sampling.record(variants.REAL, CHAINS, LOSSES, eta, np.arange(60), uniforms)[0]


def test_sampling_plays_the_map_games_learner():
    rounds, run = recorded(0.01), BanditRun(GroupSMB(CHAINS, 0.01, seed=0), cycling(LOSSES[None], 60))
    assert np.array_equal(rounds.arm[:60], run.advance(60).arms)
    assert np.array_equal(rounds.p_next[59], run.learner.probabilities)


def test_balancing_vectors_are_recovered_along_chains():
    rounds = recorded(0.02)
    arguments = rounds.p, rounds.arm, LOSSES[rounds.arm], rounds.level, 0.02, CHAINS
    estimate = observe.applied_estimate(rounds)
    np.testing.assert_allclose(estimate, printed.step_many(*arguments)[1], atol=1e-10)
    expected = printed.balancing_vectors(*arguments)[:, np.arange(len(rounds.arm)), rounds.arm].T
    expected[rounds.truncated, 1:] = 0
    np.testing.assert_allclose(observe.applied_balancing(rounds, estimate), expected, atol=1e-10)
    assert rounds.truncated.any() and len(set(zip(rounds.arm, rounds.level, strict=True))) == 6 * 5


@pytest.mark.parametrize("arm", range(6))
@pytest.mark.parametrize(
    ("told", "applied", "broken"),
    [(4, 4, set()), (4, 3, {"imbalance"}), (2, 4, {"balancing_above_level"}), (4, "twice", {"imbalance", "balancing"})],
)
def test_lemmas_5_and_7_can_fail_on_every_arm_of_a_chain(arm, told, applied, broken):
    """The update is that of another level, or of twice the loss. Then the root's children weigh the wrong amounts."""
    p, played = np.full(6, 1 / 6), np.array([arm])
    loss, level = (2.0, 4) if applied == "twice" else (1.0, applied)
    p_next = printed.step_on(CHAINS, p, arm, loss, level, 0.01).p_next[None]
    rounds = observe.Rounds(CHAINS, np.ones(6), 0.01, p[None], played, played, np.array([told]), played < 0, p_next)
    worst = observe.observe(rounds)[1]
    limits = {"imbalance": 0, "balancing": 1, "balancing_above_level": 0, "frozen_change": 0}
    found = {name for name, limit in limits.items() if worst[name].max() > limit + 1e-9}
    if told == 2:  # on a chain that passes level 2, the fault shows in the chain's lowest vector instead
        assert found & {"imbalance", "balancing_above_level"} and "frozen_change" in found
    else:
        assert found == broken


@pytest.mark.parametrize("name", SMBS)
def test_sampling_agrees_with_enumeration(name):
    code, tree, game = VARIANTS[name].code, map_tree(5), (np.array(TINY_MAP_GAME[0], float), TINY_MAP_GAME[1], 3)
    exact, sampled = enumerate_games(code, *game, tree).means, sampling.sample(code, tree, *game, 20_000, seed=0).means
    for measure in ("switch", "inverse_weight", "second_moment", "total_loss", "total_movement"):
        expected = exact[measure].values[0 if measure.startswith("total") else 1 :].mean(axis=0)
        assert np.all(np.abs(sampled[measure].values[0] - expected) <= 4 * sampled[measure].stderr)


@pytest.fixture(scope="module")
def report():
    return run_checks(tree="map", games=3000)


def test_smb_passes_the_bounds_of_the_map(report):
    # Eight places, four towns and three regions: W = 4·3 and V = 8 + 2·4 + 4·3.
    eta = 1 / np.sqrt(12 * 2000)
    expected = {
        "truncation": 28 * eta,
        "second_moment": 56,
        "movement": 1999 * 4 / 16,
        "loss_regret": np.log(8) / eta + 3 * eta * 2000 * 28,
    }
    assert {name: report.checks[name].closest.claimed for name in expected} == pytest.approx(expected)
    assert report.passed and not any(row["vacuous"] for row in report.rows())
    assert len(report.checks) == 12 and not any("log_2" in report.claim(name).formula for name in report.checks)
    assert f"on 8 arms with η = {eta:.3g} on a map's tree (H = 3, V = 28)" in report.basis
    assert report.to_dict()["settings"]["group_starts"][1:] == [[0, 2, 4, 6], [0, 4, 6], [0]]


def test_the_picture_puts_each_weight_over_its_group(report):
    bars = [trace for trace in check_chart(report, "inverse_weight").data if trace.type == "bar"]
    assert list(bars[2].x) == [1.5, 4.5, 6.5] and np.round(bars[2].width).tolist() == [4, 2, 2]
    assert [text.split(" at level 2:")[0] for text in bars[2].hovertext] == ["arms 0–3", "arms 4–5", "arms 6–7"]


def test_smb_passes_exactly():
    report = run_checks(tree="map", method="exact")
    assert report.verdict == HOLDS and report.checks["truncation"].closest.measured > 0


@pytest.mark.parametrize("name", WRONG)
@pytest.mark.parametrize("how", [{"games": 1000}, {"method": "exact"}])
def test_each_wrong_variant_is_caught_by_its_own_check(name, how):
    checks = run_checks(name, tree="map", **how).checks
    assert np.isfinite([found.measured for check in checks.values() for found in check.comparisons]).all()
    assert all(checks[check].verdict == VIOLATED for check in VARIANTS[name].caught_by)
    assert checks["switching" if name != "eager-sampling" else "marginals"].verdict == HOLDS


@pytest.mark.parametrize("name", SMBS)
@pytest.mark.parametrize("given", [{"k": 2, "rounds": 2}, {"k": 63, "eta_scale": 1000}, {"k": 5, "eta_scale": 4}])
def test_extreme_settings_give_finite_numbers_and_no_false_alarm(name, given):
    report = run_checks(name, tree="map", games=100, **{"rounds": 200} | given)
    assert json.loads(json.dumps(report.to_dict(), allow_nan=False))["passed"] or name != "smb"


@pytest.mark.parametrize(
    ("given", "who"),
    [({"variant": "no-rests"}, "Staircase"), ({"variant": "tracker"}, "Tracker"), ({"own": object}, "your own")],
)
def test_others_are_refused_on_a_map(given, who):
    with pytest.raises(InputError, match=f"on a map's tree, not {who}"):
        run_checks(tree="map", **given)


def test_the_command_takes_the_tree_but_no_tiny_game_with_it(capsys):
    command = ["check", "--tree", "map", "--method", "exact"]
    assert main(command) == 0 and "All 12 claims hold" in capsys.readouterr().out
    assert main([*command, "--tiny-game", "two-arms"]) == 2 and "goes with --tree binary" in capsys.readouterr().err
