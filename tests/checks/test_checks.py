import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import stats

from smb_core import SMB, BuyerTable, InputError, Settings, run_checks, smb_step
from smb_core.adversaries.environment import BanditRun
from smb_core.adversaries.sequence import cycling
from smb_core.checks import observe, sampling, tracker, variants
from smb_core.checks.blocks import enumerate_blocks
from smb_core.checks.enumeration import enumerate_games
from smb_core.checks.evidence import Means
from smb_core.checks.judging import HOLDS, TOO_FEW, VIOLATED, Statement, judge
from smb_core.checks.lab import TINY_GAMES
from smb_core.checks.observe import Rounds, weights_ratio
from smb_core.checks.variants import VARIANTS
from smb_core.games import new_game
from smb_core.learners import laps, printed
from smb_core.learners.tracker import calm_lessons
from smb_core.tree import Tree
from tests.helpers import vectors

SMBS = [name for name, variant in VARIANTS.items() if variant.family == "smb"]
WRONG = SMBS[1:]
LOSSES = np.array([0, 1, 0.5, 1, 1, 1, 0.2, 1])

checked = cache(run_checks)  # for the reports that several tests read


@pytest.mark.parametrize("game", vectors("games"))
def test_enumeration_matches_the_vectors(game):
    losses = np.array(game["losses"][0], dtype=float)
    means = enumerate_games(variants.REAL, losses, game["eta"], len(game["rounds"])).means
    names = {"arm_law": "arm", "switch_rate": "switch"}
    for t, expected in enumerate(game["rounds"]):
        for name, value in expected.items():
            found = means[names.get(name, name)].values[t][: np.size(value)]
            np.testing.assert_allclose(found, value, atol=1e-11, err_msg=name)


def test_plain_updates_break_the_identity_by_the_known_amounts():
    means = enumerate_games(variants.NO_REBALANCING, np.array([0, 1, 0.5, 1]), 0.12, 3).means
    assert means["inverse_weight"].values[2, :4].round(3).tolist() == [1.034, 1.612, 1.240, 1.631]


def test_the_printed_movement_bound_is_too_small():
    movement = enumerate_games(variants.REAL, np.ones(2), 0.3, 2).means["movement"].values[1, 0]
    assert 1 / 4 < movement <= 2 / 4


def recorded(code, rounds=60, games=20):
    uniforms = np.random.Generator(np.random.SFC64(0)).random((games, rounds, 2))
    return sampling.record(code, Tree(8), LOSSES, 0.03, np.arange(rounds), uniforms)


def test_sampling_plays_the_explorers_learner():
    rounds, totals = recorded(variants.REAL)
    run = BanditRun(SMB(8, 0.03, seed=0), cycling(LOSSES[None], 60))
    trace = run.advance(60)
    assert np.array_equal(rounds.arm[:60], trace.arms)
    assert np.array_equal(rounds.p_next[59], run.learner.probabilities)
    assert totals[0, 0] == pytest.approx(trace.losses.sum())


@pytest.mark.parametrize("name", SMBS)
def test_each_compiled_variant_updates_as_its_vector_form(name):
    code = VARIANTS[name].code
    rounds, _ = recorded(code, rounds=12, games=100)
    p_next, truncated = variants.step_many(code, rounds.p, rounds.arm, LOSSES[rounds.arm], rounds.level, 0.03)
    np.testing.assert_allclose(rounds.p_next, p_next, atol=1e-12)
    assert np.array_equal(rounds.truncated, truncated)


@pytest.mark.parametrize("name", SMBS)
def test_sampling_agrees_with_enumeration(name):
    code, game = VARIANTS[name].code, (np.array([0, 1, 0.5, 1]), 0.12, 4)
    exact, sampled = enumerate_games(code, *game).means, sampling.sample(code, Tree(4), *game, 20_000, seed=0).means
    for measure in ("switch", "truncated", "total_loss", "total_movement"):
        expected = exact[measure].values[0 if measure.startswith("total") else slice(1, None)]
        expected = expected.mean(axis=0) if expected.ndim == 2 else expected
        assert np.all(np.abs(sampled[measure].values[0] - expected) <= 4 * sampled[measure].stderr)


def test_estimate_and_balancing_vectors_are_recovered_from_the_update():
    rounds, _ = recorded(variants.REAL)
    arguments = rounds.p, rounds.arm, LOSSES[rounds.arm], rounds.level, 0.03
    estimate = observe.applied_estimate(rounds)
    np.testing.assert_allclose(estimate, printed.step_many(*arguments)[1], atol=1e-10)
    expected = printed.balancing_vectors(*arguments)[:, np.arange(len(rounds.arm)), rounds.arm].T
    kept = ~rounds.truncated
    np.testing.assert_allclose(observe.applied_balancing(rounds, estimate)[kept], expected[kept], atol=1e-10)


def test_smb_passes_at_the_defaults_with_all_but_one_bound_meaningful():
    report = run_checks()
    assert {check.verdict for check in report.checks.values()} == {HOLDS}
    assert [row["label"] for row in report.rows() if row["vacuous"]] == ["lost revenue"]


@pytest.mark.parametrize("tiny_game", TINY_GAMES)
def test_smb_passes_exactly(tiny_game):
    assert checked("smb", method="exact", tiny_game=tiny_game).verdict == HOLDS
    broken = checked("no-rebalancing", method="exact", tiny_game=tiny_game)  # its probabilities can underflow
    assert not broken.passed and json.dumps(broken.to_dict(), allow_nan=False)


@pytest.mark.parametrize("name", WRONG)
@pytest.mark.parametrize("how", [{"games": 1000}, {"method": "exact", "tiny_game": "four-arms"}])
def test_each_wrong_variant_is_caught_by_its_own_check(name, how):
    report = checked(name, **how)
    assert not report.passed
    assert all(report.checks[check].verdict == VIOLATED for check in VARIANTS[name].caught_by)
    assert report.checks["switching" if name != "eager-sampling" else "marginals"].verdict == HOLDS
    assert VARIANTS[name].why in report.headline


def test_few_games_confirm_only_what_holds_in_every_round():
    report = run_checks(games=20)
    assert report.passed
    assert report.checks["marginals"].verdict == HOLDS
    assert report.checks["inverse_weight"].verdict == TOO_FEW


@pytest.mark.parametrize("name", SMBS)
@pytest.mark.parametrize(
    "given", [{"k": 2, "rounds": 2}, {"k": 64, "eta_scale": 1000}, {"profile": "equal", "eta_scale": 16}]
)
def test_extreme_settings_give_finite_numbers_and_no_false_alarm(name, given):
    report = run_checks(name, games=150, **given)
    assert json.loads(json.dumps(report.to_dict(), allow_nan=False))["passed"] or name != "smb"


def test_a_bound_that_says_nothing_is_marked():
    report = run_checks(eta_scale=8, games=200)
    assert [name for name, check in report.checks.items() if check.vacuous] == ["truncation", "loss_regret"]
    held = {name: report.checks[name] for name in ("marginals", "truncation", "loss_regret")}
    assert replace(report, checks=held).headline == "All 3 claims hold, though 2 say nothing at these settings."


@pytest.mark.parametrize(
    ("mean", "stderr", "relation", "verdict"),
    [
        (1.02, 0.01, "=", HOLDS),
        (0.9, 0.01, "=", VIOLATED),
        (1.0, 0.2, "=", TOO_FEW),
        (0.9, 0.01, "≤", HOLDS),
        (0.99, 0.01, "≤", TOO_FEW),
        (1.1, 0.01, "≤", VIOLATED),
    ],
)
def test_verdicts(mean, stderr, relation, verdict):
    means = Means(np.array([[mean]]), np.array([stderr]), np.array([1000]))
    (found,) = judge(Statement(["x"], means, relation, 1), 1000, 0.001)
    assert found.verdict == verdict
    assert (found.low, found.high) == pytest.approx(stats.t.interval(0.999, 999, mean, stderr))


def test_an_event_never_seen_gets_an_exact_upper_limit():
    means = Means(np.zeros((1, 1)), np.zeros(1), np.zeros(1, int))
    (found,) = judge(Statement(["x"], means, "≤", 0.01, is_rate=True), 200, 0.001)
    assert found.high == pytest.approx(stats.binomtest(0, 200).proportion_ci(0.999).high)
    assert found.verdict == TOO_FEW


@pytest.mark.parametrize("given", [{"k": 6}, {"games": 100_000, "rounds": 100_000}, {"variant": "x"}, {"gamma": 1}])
def test_bad_lab_settings(given):
    with pytest.raises(InputError, match=next(iter(given))):
        run_checks(**given)


@pytest.mark.parametrize("method", ["sampled", "exact"])
@pytest.mark.parametrize("variant", ["staircase", "no-rotation", "no-rests"])
def test_staircase_passes_and_its_wrong_variants_are_caught(variant, method):
    report = checked(variant, method=method, games=1000, k=4)
    violated = {name for name, check in report.checks.items() if check.verdict == "violated"}
    assert violated >= set(VARIANTS[variant].caught_by) and report.passed == (variant == "staircase")
    assert variant != "staircase" or report.verdict == "holds"


@pytest.mark.parametrize("variant", [name for name in VARIANTS if VARIANTS[name].family == "tracker"])
def test_tracker_passes_and_each_wrong_variant_is_caught_by_its_check_alone(variant):
    report = checked(variant, games=500)
    expected = dict.fromkeys(("unbiased", "lap_lengths", "wrong_adviser"), HOLDS)
    expected |= dict.fromkeys(VARIANTS[variant].caught_by, VIOLATED)
    assert {name: check.verdict for name, check in report.checks.items()} == expected
    assert VARIANTS[variant].why in report.headline and not any(row["vacuous"] for row in report.rows())
    assert json.loads(json.dumps(report.to_dict(), allow_nan=False))["passed"] == (variant == "tracker")


@pytest.mark.parametrize("tiny_game", TINY_GAMES)
def test_trackers_estimate_is_exactly_unbiased(tiny_game):
    assert checked("tracker", method="exact", tiny_game=tiny_game).verdict == HOLDS
    assert not run_checks("tracker-no-rotation", method="exact", tiny_game=tiny_game).passed
    assert "do not expose" in run_checks("always-follows", method="exact", tiny_game=tiny_game).headline


@pytest.mark.parametrize(
    ("fault", "label"),
    [("short", "Staircase's lap"), ("long", "calm limit"), ("deaf", "surprise's limit"), ("gap", "gap Δ")],
)
def test_a_planted_fault_breaks_each_of_trackers_other_limits(fault, label, monkeypatch):
    class Faulty(BanditRun):
        def advance(self, count):
            trace, state = super().advance(count), self.learner.state
            lessons = int(state.counts[laps.LESSONS])
            lengths = {"short": lessons - 1, "long": lessons + 1, "deaf": calm_lessons(0, self.played)}
            laps.open_lap(state, lengths.get(fault, lessons), 0.5)
            if fault == "gap" and self.played >= tracker.ROUNDS:
                state.reals[laps.GAP] *= 10
            return trace

    monkeypatch.setattr(tracker, "BanditRun", Faulty)
    assert label in [row["label"] for row in run_checks("tracker", games=10).rows() if row["verdict"] == VIOLATED]


@pytest.mark.parametrize("variant", ["staircase", "tracker"])
@pytest.mark.parametrize("seed", range(3))
def test_prices_that_seldom_sell_raise_no_false_alarm(variant, seed, monkeypatch):
    if seed:  # Tracker's long games have no prices, so once is enough for them
        monkeypatch.setattr(tracker, "MOST_LONG_GAMES", 2)
    assert run_checks(variant, k=64, games=100, seed=seed).passed


def test_the_exact_pricing_lemmas_are_what_the_compiled_seller_averages():
    k, eta, blocks = 4, 0.12, 6
    exact = enumerate_blocks(0, k, eta)
    values, found = (np.arange(1, blocks + 1) * (np.sqrt(5) - 1) / 2) % 1, []
    game = new_game(Settings(data=BuyerTable(values), k=k, patience=1, eta=eta))
    best = game.buyers.revenue_at(game.actions(k)).max()
    for index in range(3000):
        found.append(best - game.score("smb", index, lambda share: None).curves["revenue"][-1])
    claimed = exact["all_blocks"][0].means.values.item()
    assert abs(np.mean(found) - claimed) < 4 * np.std(found) / np.sqrt(len(found))


def test_lemmas_7_and_11_can_fail():
    p, losses, one = np.full((1, 4), 0.25), np.ones(4), np.array([0])
    right = smb_step(p[0], 0, 1, 2, 0.1).p_next[None]
    for p_next, balanced in ((right, True), (right[:, [1, 0, 2, 3]] ** 1.1 / (right**1.1).sum(), False)):
        rounds = Rounds(Tree(4), losses, 0.1, p, one, one, np.array([2]), np.array([False]), p_next)
        assert (observe.observe(rounds)[1]["imbalance"].max() < 1e-12) == balanced
    rare = np.array([[1e-6, 1e-6, 0.5 - 1e-6, 0.5 - 1e-6]])  # not the uniform start that Lemma 11 needs
    leap = Rounds(Tree(4), losses, 0.1, rare, one, one, np.array([2]), np.array([False]), p)
    assert weights_ratio(leap, 1) > 1
