"""The steps that a student plays. The core deals the losses, the buyers and the learners' scores."""

import numpy as np

from smb_core import theory
from smb_core.experiments.result import Result
from smb_core.experiments.runner import play_experiment, play_game
from smb_core.experiments.settings import Settings
from smb_core.games.bandit import BanditGame
from smb_core.games.data import BuyerTable, LossTable
from smb_core.games.metrics import METRICS, move_lengths
from smb_core.games.roster import ROSTER
from smb_core.learners.base import generator
from smb_core.pricing.market import price_grid
from smb_core.tour.moving import EIGHT_ARMS, HOME
from smb_core.tour.panels import bar, link_to
from smb_core.tour.payloads import ArmsContent, BarRow, ChaseContent, CoinsContent, ShopContent

_MEAN_LOSSES = np.array([0.7, 0.3, 0.55, 0.75, 0.7, 0.5, 0.25, 0.6])
_SHOP_PATIENCE = 3
_RUNS = 200


def _totals_paid(result: Result) -> list[BarRow]:
    return [
        bar(name, result.benchmark.total + found.final("loss_regret").mean, found.final("movement").mean)
        for name, found in result.learners.items()
    ]


def arms_settings() -> Settings:
    losses = (_MEAN_LOSSES + generator(0).uniform(-0.2, 0.2, (30, 8))).round(2)
    return Settings(data=LossTable(losses), metric="line", learners="smb,exp3", seeds=_RUNS)


def arms_game() -> ArmsContent:
    result = play_experiment(settings := arms_settings())
    assert isinstance(settings.data, LossTable)
    arms = np.arange(settings.arms)
    return {
        "kind": "arms",
        "losses": settings.data.losses.tolist(),
        "means": settings.data.losses.mean(axis=0).tolist(),
        "costs": (np.abs(arms - arms[:, None]) / settings.arms).tolist(),
        "best": {"action": result.benchmark.action, "total": result.benchmark.total},
        "scores": _totals_paid(result),
    }


def chase_settings() -> Settings:
    return Settings("bandit", adversary="chase", k=8, rounds=16, learners="smb,exp3", seeds=_RUNS)


def chase() -> ChaseContent:
    game = BanditGame(settings := chase_settings())
    assert game.reacting is not None
    deal, arms = game.reacting.of, range(settings.arms)
    # Policy regret has the same benchmark in every run, so adding that gives what was paid.
    result = play_game(settings, game).against("policy")
    return {
        "kind": "chase",
        "rounds": settings.rounds,
        "first": game.reacting.first_losses().tolist(),
        "after": [[float(deal(np.array([last, arm]), 0)[1]) for arm in arms] for last in arms],
        "costs": [[float(move_lengths(METRICS["tree"], len(arms), [last, arm])[0]) for arm in arms] for last in arms],
        "scores": _totals_paid(result),
        "link": link_to(Settings("bandit", adversary="chase")),
    }


def coins() -> CoinsContent:
    return {
        "kind": "coins",
        "colour": ROSTER["smb"].colour,
        "p": EIGHT_ARMS.tolist(),
        "start": HOME,
        "chances": theory.level_law(3).tolist(),
    }


def shop_settings() -> Settings:
    values = np.clip(generator(0).normal(7, 2, 21), 1, 10).round(1)
    buyers = BuyerTable(values, max_price=10, currency="$")
    return Settings(data=buyers, k=5, patience=_SHOP_PATIENCE, learners="smb,exp3", seeds=_RUNS)


def shop() -> ShopContent:
    result = play_experiment(settings := shop_settings())
    assert isinstance(settings.data, BuyerTable)
    grid, values = price_grid(settings.arms, settings.max_price), settings.data.values
    fixed = grid * (grid[:, None] <= values).sum(axis=1)
    return {
        "kind": "shop",
        "values": values.tolist(),
        "grid": grid.tolist(),
        "opening": [float(grid[-2])] * _SHOP_PATIENCE,
        "best": {"action": float(grid[fixed.argmax()]), "total": float(fixed.max())},
        "scores": [bar(name, found.final("revenue").mean) for name, found in result.learners.items()],
    }
