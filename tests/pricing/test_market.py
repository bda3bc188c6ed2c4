"""The compiled market and sellers, against day-by-day Python."""

import pickle

import numpy as np
import pytest

from smb_core import SMB, BuyerTable, Exp3, Settings, run_experiment
from smb_core.games import new_game
from smb_core.games.base import run_seed
from smb_core.pricing.market import UNANNOUNCED, price_grid

SELLERS = [name for name, registration in Settings().roster.items() if not registration.wrong]
sellers = pytest.mark.parametrize("name", SELLERS)
patiences = pytest.mark.parametrize("patience", [0, 1, 7, 40])
DAYS = 1003  # leaves a partial block


def game_with(patience, **more):
    return new_game(Settings(**{"k": 6, "rounds": DAYS, "patience": patience, "waiting": "mixed"} | more))


def pays(game, prices, day):
    lowest = min(prices[day : day + game.buyers.patience[day] + 1])
    return lowest if lowest <= game.buyers.values[day] else 0.0


def finished(game, name):
    seller = game.start(name)
    seller.skip_to()
    return seller, seller.market.grid[seller.market.posted].tolist()


@sellers
@patiences
def test_books_against_brute_force(name, patience):
    game = game_with(patience)
    seller, prices = finished(game, name)
    values = game.buyers.values
    paid = np.array([pays(game, prices, day) for day in range(DAYS)])
    asked = np.array(prices[:DAYS])
    best = max(price * (values >= price).sum() for price in values)
    best_on_grid = max(price * (values >= price).sum() for price in seller.market.grid)
    expected = {
        "revenue": paid.sum(),
        "regret": best - paid.sum(),
        "grid_regret": best - best_on_grid,
        "learning_regret": best_on_grid - asked[values >= asked].sum(),
        "discounts": (asked - paid)[values >= asked].sum(),
        "waiting_sales": paid[values < asked].sum(),
        "movement": np.abs(np.diff(asked)).sum(),
    }
    score = game.score(name, 0, lambda share: None)
    assert {key: score.curves[key][-1] for key in expected} == pytest.approx(expected, abs=1e-9)
    parts = sum(score.curves[f"{part}_regret"] for part in ("grid", "learning", "patience"))
    np.testing.assert_allclose(parts, score.curves["regret"], atol=1e-9)
    np.testing.assert_allclose(score.curves["revenue"], paid.cumsum()[game.times - 1])
    arms, k = seller.market.posted[:DAYS], seller.tree.arms
    assert np.array_equal(score.counts["days_at"], np.bincount(arms, minlength=k))
    assert np.array_equal(score.counts["changes"][1:], np.bincount(abs(np.diff(arms)), minlength=k)[1:])


@patiences
@pytest.mark.parametrize(("name", "kind"), [("smb", SMB), ("exp3-blocks", Exp3)])
def test_algorithm_2_as_printed(patience, name, kind):
    """The public class refuses two draws or two updates in a row, so this also shows that they alternate."""
    game = game_with(patience)
    seller, expected = finished(game, name)
    length = max(patience, 1)
    blocks = -(-DAYS // length)
    eta = {SMB: 2 / np.sqrt(blocks * 8), Exp3: np.sqrt(2 * np.log(6) / (6 * blocks / 4))}[kind]
    learner, beta = kind(6, eta, run_seed(game.settings.seed, name, 0)), [None, *seller.coins]
    arm = learner.select()
    prices = [(arm + 1) / 6] * length
    for t in range(1, blocks + 1):
        if not beta[t] and beta[t + 1]:
            arm = learner.select()
        prices += [(arm + 1) / 6] * length
        if not beta[t + 1] and beta[t + 2]:
            days = range((t - 1) * length, min(t * length, DAYS))
            learner.update(1 - np.mean([pays(game, prices, day) for day in days]))
    np.testing.assert_allclose(prices[: len(expected)], expected)
    np.testing.assert_allclose(learner.probabilities, seller.learner.probabilities)


def exp3_draws(game, name):
    return iter(np.random.Generator(np.random.SFC64(run_seed(game.settings.seed, name, 0))).random((2 * DAYS, 2))[:, 0])


@patiences
def test_exp3_seller_charges_the_price_posted_for_the_day(patience):
    game = game_with(patience)
    uniforms, eta = exp3_draws(game, "exp3"), np.sqrt(2 * np.log(6) / (6 * DAYS))
    weights, arms, chances = np.ones(6), [], []
    for day in range(DAYS):
        while len(arms) <= day + patience:
            p = weights / weights.sum()
            arms.append(np.searchsorted(np.cumsum(p), next(uniforms)))
            chances.append(p[arms[-1]])
        weights[arms[day]] *= np.exp(-eta * (1 - pays(game, (np.array(arms) + 1) / 6, day)) / chances[day])
    assert finished(game, "exp3")[0].market.posted.tolist() == arms


@patiences
def test_epoch_seller_learns_only_from_windows_inside_the_epoch(patience):
    game = game_with(patience)
    length = max(patience, 1)
    k = max(2, round(np.ceil(DAYS / length) ** 0.25))
    epoch = max(round((length**2 * DAYS / (k * np.log(k))) ** (1 / 3)), 2 * patience + 1)
    eta = np.sqrt(2 * np.log(k) / (k * np.ceil(DAYS / epoch)))
    uniforms, weights, prices = exp3_draws(game, "exp3-epochs"), np.ones(k), []
    for start in range(0, DAYS, epoch):
        p = weights / weights.sum()
        arm = np.searchsorted(np.cumsum(p), next(uniforms))
        prices += [(arm + 1) / k] * epoch
        inside = range(start, min(start + epoch - patience, DAYS))
        weights[arm] *= np.exp(-eta * (1 - np.mean([pays(game, prices, day) for day in inside])) / p[arm])
    np.testing.assert_allclose(finished(game, "exp3-epochs")[1][:DAYS], prices[:DAYS])


@sellers
@patiences
def test_no_announced_price_ever_changes(name, patience):
    seller = game_with(patience).start(name)
    posted = seller.market.posted
    while seller.played < seller.rounds:
        before = posted.copy()
        seller.advance(1)
        assert np.array_equal(posted[before != UNANNOUNCED], before[before != UNANNOUNCED])
    assert posted.min() >= 0


@sellers
@patiences
def test_announced_prices_do_not_depend_on_buyers_yet_to_come(name, patience):
    for today in (0, 1, 333, 500, 777):
        game, other = (game_with(patience, eta_scale=0.5) for _ in range(2))
        other.buyers.values[today:] = 1 - other.buyers.values[today:]
        (seller, prices), (_, other_prices) = finished(game, name), finished(other, name)
        public = seller.last_announced(today) + 1
        assert public > today + patience
        assert prices[:public] == other_prices[:public]
        if today == 0 and name != "stay":
            assert pickle.dumps(seller.learner.state) != pickle.dumps(finished(other, name)[0].learner.state)


@pytest.mark.parametrize("days", [1, 2, 5])
def test_a_horizon_shorter_than_a_block(days):
    result = run_experiment(Settings(rounds=days, patience=20, learners=SELLERS))
    assert (result.runs()["revenue"] <= days).all()
    assert (result.runs()["revenue"] > 0).any()


def test_results_are_in_the_buyers_currency():
    values = np.random.default_rng(0).random(500)
    unit, dollars = (
        run_experiment(Settings(data=BuyerTable(values * top, max_price=top), learners=SELLERS)) for top in (1, 256)
    )
    assert dollars.benchmark.action == 256 * unit.benchmark.action
    np.testing.assert_allclose(dollars.summary(), 256 * unit.summary(), atol=1e-6)


def test_a_grid_price_equal_to_a_value_sells():
    assert price_grid(10, 29.9).tolist() == [2.99, 5.98, 8.97, 11.96, 14.95, 17.94, 20.93, 23.92, 26.91, 29.9]
