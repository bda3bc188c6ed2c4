"""The contract of every registered adversary, at its defaults and at the ends of each parameter."""

import pickle

import numpy as np
import pytest
from scipy import stats

from smb_core import Seller, Settings, Tuning, run_experiment, run_sweep
from smb_core.adversaries.arms import multiscale_walk
from smb_core.adversaries.sequence import Trap
from smb_core.games import GAMES, new_game


def variations(game):
    return [
        pytest.param({"game": game, "adversary": name, **change}, id=f"{name}-{change}")
        for name, adversary in GAMES[game].catalogue.items()
        if not adversary.reacts  # see test_reacting.py
        for change in [{}] + [{p.name: end} for p in adversary.parameters for end in (p.low, p.high)]
    ]


def full_table(losses):
    return np.clip(losses.means[losses.phase] + losses.noise[:, None], 0, 1)


@pytest.mark.parametrize("chosen", variations("bandit"))
@pytest.mark.parametrize("rounds", [3, 1001])
def test_best_arm_against_the_full_table(chosen, rounds):
    game = new_game(Settings(k=13, rounds=rounds, **chosen))
    totals = full_table(game.losses).sum(axis=0)
    assert game.benchmark.total == pytest.approx(totals.min())
    assert totals[game.benchmark.action] == pytest.approx(totals.min())


@pytest.mark.parametrize("chosen", variations("continuum"))
@pytest.mark.parametrize("lipschitz", [1, 7.5])
def test_interval_losses_are_lipschitz_and_the_best_point_is_exact(chosen, lipschitz):
    game = new_game(Settings(rounds=300, lipschitz=lipschitz, noise=0.2, **chosen))
    x = np.linspace(0, 1, 4001)
    table = game.valleys.at(x)[game.losses.phase] + game.losses.noise[:, None]
    assert 0 <= table.min() <= table.max() <= 1
    assert np.abs(np.diff(table)).max() * 4000 == pytest.approx(lipschitz)
    on_fine_grid = table.sum(axis=0).min()
    assert on_fine_grid - 300 * lipschitz / 8000 <= game.benchmark.total <= on_fine_grid + 1e-9
    points = np.arange(1, game.settings.arms + 1) / game.settings.arms
    np.testing.assert_allclose(game.losses.means, game.valleys.at(points))


@pytest.mark.parametrize("chosen", variations("pricing"))
def test_best_price_against_every_value(chosen):
    game = new_game(Settings(rounds=301, **chosen))
    values = game.buyers.values
    assert len(values) == 301
    assert 0 <= values.min() <= values.max() <= 1
    candidates = np.concatenate((values, np.linspace(0, 1, 101)))
    assert game.benchmark.total == pytest.approx(max(price * (values >= price).sum() for price in candidates))


def test_bell_is_a_truncated_normal():
    values = new_game(Settings(adversary="bell", centre=0.9, spread=0.3, rounds=5000)).buyers.values
    assert stats.kstest(values, stats.truncnorm(-3, 1 / 3, 0.9, 0.3).cdf).pvalue > 0.001


@pytest.mark.parametrize(("waiting", "expected"), [("full", {3}), ("mixed", {0, 1, 2, 3}), ("none", {0})])
def test_patience(waiting, expected):
    buyers = new_game(Settings(adversary="two-type", patience=3, waiting=waiting, rounds=500)).buyers
    assert set(buyers.patience[buyers.values == 1]) == expected
    assert set(buyers.patience[buyers.values == 0.5]) == {0}


@pytest.mark.parametrize("rounds", [1, 2, 7, 8, 100])
def test_multiscale_walk_against_its_recursion(rounds):
    steps, walk = np.random.default_rng(0).normal(size=rounds), [0.0]
    for t in range(1, rounds + 1):
        walk.append(walk[t & (t - 1)] + steps[t - 1])
    np.testing.assert_allclose(multiscale_walk(steps), walk[1:])


def test_the_grid_follows_l_and_t():
    settings = Settings("continuum", lipschitz=8, rounds=4096)
    assert (settings.arms, settings.smb_eta) == (64, 1 / 512)


@pytest.mark.parametrize(
    ("k", "patience", "days"), [(2, 0, 1), (16, 20, 5000), (7, 1, 999), (300, 3, 700), (3, 1000, 9000), (5, 50, 20)]
)
def test_the_sellers_trap_stays_half_a_step_under_a_ucb2_that_earns_nothing(k, patience, days):
    seller, asked = Seller("ucb2", k=k, patience=patience), []
    for _ in range(days):
        asked.append(seller.prices[0])
        seller.observe(0)
    settings = Settings(adversary="trap", k=k, patience=patience, rounds=days, learners="ucb2", seeds=1)
    buyers = new_game(settings).buyers
    np.testing.assert_allclose(buyers.values, np.array(asked) - 1 / (2 * k))
    assert not buyers.patience.any()
    for feedback in ("exact", "coin"):
        assert run_experiment(settings.replace(feedback=feedback)).learners["ucb2"].final("revenue").mean == 0


def test_in_the_sellers_trap_another_k_is_another_game_and_nothing_is_luck():
    settings = Settings(adversary="trap", k=4, patience=2, rounds=3000, seeds=2, learners="smb,ucb2")
    result = run_sweep(Tuning(settings, [2, 64], [1]))
    assert "belongs to another game" in result.tuning_gain("ucb2")
    assert not new_game(settings.replace(k=3, rounds=60)).near_best_actions()


@pytest.mark.parametrize("chosen", variations("bandit"))
def test_every_arm_is_dealt_its_loss_in_the_full_table(chosen):
    losses = new_game(Settings(k=5, rounds=200, **chosen)).losses
    dealt = np.column_stack([losses.of(np.full(150, arm), 50) for arm in range(5)])
    np.testing.assert_array_equal(dealt, full_table(losses)[50:])


def test_a_trap_charges_the_trapped_arm_alone():
    trapped = np.array([2, 0, 0, 3, 1, 0])
    trap, table = Trap(4, trapped), np.eye(4)[trapped]
    np.testing.assert_array_equal(full_table(trap), table)
    np.testing.assert_array_equal(trap.mean_totals(), table.sum(axis=0))
    np.testing.assert_array_equal(full_table(pickle.loads(pickle.dumps(trap))), table)


@pytest.mark.parametrize("game", ["bandit", "map"])
def test_a_game_holds_no_square_table_for_the_cache_to_weigh(game):
    assert len(pickle.dumps(new_game(Settings(game, adversary="trap", k=500, rounds=100)))) < 500 * 500
