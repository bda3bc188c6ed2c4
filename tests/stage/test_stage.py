"""What the stage is sent, against the same runs played straight through."""

import json

import numpy as np
import pytest

from smb_core import BuyerTable, LossTable, Settings
from smb_core.experiments.one_round import round_of
from smb_core.games import GAMES, new_game
from smb_core.stage import words
from smb_core.stage.axis import axis_of
from smb_core.stage.cache import Cache
from smb_core.stage.frames import Steps, occupancy, record, steps
from smb_core.stage.overview_picture import OverviewRequest
from smb_core.stage.window import View, whole_run, window_for
from smb_core.tree import Tree
from tests.helpers import unpacked

everyone = pytest.mark.parametrize(
    ("name", "learner"), [(n, e.name) for n in GAMES for e in Settings(n).roster.values() if not e.wrong]
)
VIEWS = [View(0), View(0, "rounds"), View(70_000, "rounds"), View(10**9, "rounds"), View(69_000, "1000", 123)]


def straight_through(game, learner, index=0):
    """The arm, the loss or revenue, and the charge for moving at every time, from the game's definition."""
    settings, run = game.settings, game.start(learner, index)
    trace = run.advance(run.rounds)
    if settings.game == "pricing":
        days, prices = np.arange(settings.rounds), run.market.grid[run.market.posted]
        windows = np.lib.stride_tricks.sliding_window_view(prices, settings.patience + 1)
        windows = np.where(np.arange(settings.patience + 1) <= game.buyers.patience[:, None], windows, np.inf)
        lowest, values = windows.min(axis=1), game.buyers.values
        given = (prices[days] - lowest) * (prices[days] <= values)
        return run.market.posted[days], lowest * (lowest <= values), np.bincount(days + windows.argmin(axis=1), given)
    before = np.append(trace.arms[0], trace.arms[:-1])
    if settings.game == "map":
        lengths = settings.geometry.distances[before, trace.arms]
    elif settings.metric == "line":
        lengths = abs(trace.arms - before) / settings.arms
    else:
        apart = (trace.arms ^ before).tolist()
        lengths = np.array([2 ** bits.bit_length() if bits else 0 for bits in apart]) / settings.arms
    return trace.arms, trace.losses, settings.move_cost * lengths


@everyone
def test_every_window_shows_the_experiments_first_run(name, learner):
    extra = (
        {"patience": 7, "waiting": "mixed"} if name == "pricing" else {"move_cost": 3, "noise": 0.1, "feedback": "coin"}
    )
    game = new_game(Settings(name, k=8, rounds=80_003, **extra))
    arms, outcomes, charges = straight_through(game, learner)
    checkpoints = record(game, learner, whole_run(game)).checkpoints
    for view in VIEWS:
        window = window_for(game, learner, view)
        frames, times = record(game, learner, window, checkpoints), np.array(window.times)
        assert window.start <= min(view.time, 80_002) < window.stop
        assert np.array_equal(frames.arms, arms[times])
        assert np.array_equal(frames.tree.arm_of_leaf[frames.trails[:, 0]], arms[times])
        assert frames.spans[0, 0] == window.start and frames.spans[-1, 1] == window.stop
        expected = [[outcomes[a:b].sum(), charges[a:b].sum()] for a, b in frames.spans]
        np.testing.assert_allclose(frames.over_spans, expected, atol=1e-7)
        np.testing.assert_allclose(frames.at_frames[:, 0], outcomes[times], atol=1e-7)
        if isinstance(frames.path, Steps):
            held = np.diff(frames.path.times, append=window.stop - window.start)
            assert np.array_equal(
                np.repeat(frames.tree.order[frames.path.arms], held), arms[window.start : window.stop]
            )
        run = game.start(learner)
        run.skip_to(frames.rounds[-1])
        assert np.array_equal(frames.before[-1], run.leaf_probabilities())
        run.advance(1)
        assert not window.stepwise or np.array_equal(frames.after[-1], run.leaf_probabilities())


def test_a_jump_does_not_replay_from_the_start(monkeypatch):
    game = new_game(Settings("bandit", rounds=2_000_000))
    checkpoints = record(game, "smb", whole_run(game)).checkpoints
    kind, played = type(game.start("smb")), []
    advance = kind.advance
    monkeypatch.setattr(kind, "advance", lambda run, count: played.append(count) or advance(run, count))
    record(game, "smb", window_for(game, "smb", View(1_999_000, "rounds")), checkpoints)
    assert sum(played) < 50_000


def test_a_wide_tree_folds():
    game = new_game(Settings("bandit", k=1024, rounds=5000))
    frames, run = record(game, "smb", whole_run(game)), game.start("smb")
    run.skip_to(4999)
    np.testing.assert_allclose(frames.before[-1], run.leaf_probabilities().reshape(256, 4).sum(axis=1))


def test_too_many_moves_become_time_spent():
    arms = np.concatenate((np.tile([1, 5], 5000), np.tile([2, 2, 2, 3], 2500)))
    assert steps(arms) is None
    shares = occupancy(arms, 6)
    assert shares[:100].tolist() == [[0, 0.5, 0, 0, 0, 0.5]] * 100
    assert shares[100:].tolist() == [[0, 0, 0.75, 0.25, 0, 0]] * 100


@pytest.mark.parametrize("name", GAMES)
def test_the_round_to_explain_changes_probabilities_and_is_another_only_if_more_happens_in_it(name):
    game = new_game(Settings(name, rounds=20_000))
    frames, run = record(game, "smb", whole_run(game)), game.start("smb")

    def happenings(round_):
        shown = round_of(game, round_ + 1)
        learns = np.abs(shown.step.p_next / shown.p - 1).max() > 1e-9
        return [learns, shown.leaf != shown.previous_leaf, learns and 1 < shown.level < shown.tree.depth]

    for own, time in zip(frames.rounds[10:-1:25].tolist(), frames.eventful[10:-1:25].tolist(), strict=True):
        explained = run.round_at(time)
        assert happenings(explained)[0] and (explained == own or happenings(explained) > happenings(own))


@pytest.mark.parametrize(
    ("settings", "positions"),
    [
        (Settings("bandit", k=32), np.array([7.5, 8.5, 23.5, 24.5]) / 32),
        (Settings("bandit", k=32, tilt=0.1), np.array([7.5, 8.5]) / 32),
        (Settings(data=LossTable([[0.1, 0.5, 0.1]])), [0.25, 0.875]),  # the first arm owns two leaves
        (Settings("continuum", k=16), np.array([1 / 6, 5 / 6]) - 1 / 32),  # leaf i stands for (i + 1)/16
        (Settings(data=BuyerTable([0.5, 1.0]), k=4), [0.375, 0.875]),
    ],
)
def test_every_tied_best_action_has_a_star(settings, positions):
    stars = axis_of(new_game(settings), Tree(settings.arms))["stars"]
    np.testing.assert_allclose([star["position"] for star in stars if star["best"]], positions)


def test_the_landscape_follows_time():
    game = new_game(Settings("bandit", adversary="switch", k=10, rounds=1000, noise=0.1))
    land = game.landscape(np.array([499, 500]))
    for i, time in enumerate((499, 500)):
        losses = [game.losses.of(np.array([arm]), time)[0] for arm in range(10)]
        np.testing.assert_allclose(land.heights[land.row[i]] + land.shift[i], losses)
    market = new_game(Settings(data=BuyerTable([0.8] * 500 + [0.4] * 500))).landscape(np.array([499, 500]))
    assert [market.actions[market.heights[row].argmax()] for row in market.row] == [0.8, 0.4]
    assert market.heights.max(axis=1).tolist() == [0.8, 0.4]


def whole_window(settings, *pair):
    request = OverviewRequest(cache=Cache(), settings=settings, pair=pair, view=View(0))
    return json.loads(request.picture(lambda share: None))["timeWindow"]


def test_the_stage_prints_money_as_everything_else_does():
    game = new_game(Settings(data=BuyerTable([150] * 50, max_price=150, currency="$"), k=4))
    assert axis_of(game, Tree(4))["ticks"]["labels"] == ["$37.50", "$75.00", "$112.50", "$150.00"]
    assert words.best_actions(game) == "★ The best fixed price: $150.00."


def test_a_wide_landscape_keeps_a_needle_in_view():
    settings = Settings("bandit", adversary="needle", k=4096, rounds=10, seeds=1, learners="smb")
    window = whole_window(settings, "smb")
    expected = np.where(np.arange(1024) == int(0.7 * 1024), 0.2, 0.5)
    np.testing.assert_allclose(unpacked(window["landscape"]["heights"]), expected, rtol=1e-6)
