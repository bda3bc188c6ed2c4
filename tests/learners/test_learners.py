"""The public classes, and the contract that every learner on the roster keeps."""

import copy
import math
import pickle
from functools import partial

import numpy as np
import pytest
from scipy import stats
from scipy.special import softmax

from smb_core import SMB, Exp3, InputError, LossTable, Settings, Staircase, Tracker, run_experiment
from smb_core.adversaries.environment import BanditRun
from smb_core.adversaries.sequence import cycling
from smb_core.experiments.verdict import lesson_of_staying
from smb_core.games import GAMES, new_game
from smb_core.learners import exp3
from smb_core.learners.batched import BatchedExp3
from smb_core.support.estimates import Estimate

both = pytest.mark.parametrize("kind", [SMB, Exp3])
public = pytest.mark.parametrize(
    "make",
    [partial(SMB, eta=0.01), partial(Exp3, eta=0.01), Staircase, Tracker],
    ids=["SMB", "Exp3", "Staircase", "Tracker"],
)
everyone = pytest.mark.parametrize(
    ("game", "name"),
    [(game, name) for game in GAMES for name, e in Settings(game).roster.items() if not (e.wrong or e.baseline)],
)


def play(learner, losses):
    arms = []
    for row in losses:
        arms.append(learner.select())
        learner.update(row[arms[-1]])
    return arms


@public
@pytest.mark.parametrize(("k", "rounds"), [(6, 700), (5000, 25_000)])  # the second has laps longer than a look ahead
def test_class_and_compiled_loop_play_the_same_game(make, k, rounds):
    losses = np.random.default_rng(0).random((700, k))
    run, learner = BanditRun(make(k, seed=3), cycling(losses, rounds)), make(k, seed=3)
    assert play(learner, (losses[t % 700] for t in range(rounds))) == run.advance(rounds).arms.tolist()
    assert np.array_equal(learner.probabilities, run.learner.probabilities)


@public
def test_a_pickle_from_any_moment_plays_on_alike(make):
    losses = np.random.default_rng(0).random((200, 4))
    learner, arms = make(4, seed=0), []
    for row in losses:
        learner = pickle.loads(pickle.dumps(learner))
        arms.append(learner.select())
        learner = pickle.loads(pickle.dumps(learner))
        learner.update(row[arms[-1]])
    assert arms == play(make(4, seed=0), losses)


@public
def test_a_copy_plays_on_alike(make):
    losses = np.random.default_rng(0).random((50, 4))
    learner = make(4, seed=0)
    play(learner, losses)
    assert play(copy.deepcopy(learner), losses) == play(learner, losses)


@public
def test_calls_must_alternate_and_a_refused_loss_loses_nothing(make):
    learner = make(4, seed=0)
    with pytest.raises(InputError, match="before select"):
        learner.update(0.5)
    learner.select()
    with pytest.raises(InputError, match="twice"):
        learner.select()
    for loss in (-0.1, 1.5, math.nan, "0.5", None):
        with pytest.raises(InputError, match="loss must be a number from 0 to 1"):
            learner.update(loss)
    learner.update(1)
    assert learner.probabilities.sum() == pytest.approx(1)


@both
@pytest.mark.parametrize(
    "change", [{"k": 1}, {"k": 2.5}, {"k": 10**9}, {"eta": -1}, {"eta": math.nan}, {"eta": math.inf}, {"seed": -1}]
)
def test_bad_arguments_name_the_field_and_range(kind, change):
    with pytest.raises(InputError, match=f"^{next(iter(change))} must be a .* from .* to "):
        kind(**{"k": 4, "eta": 0.1, "seed": 0} | change)


def test_exp3_is_the_softmax_of_its_estimates():
    rng = np.random.default_rng(0)
    learner, totals = Exp3(5, 0.05, seed=0), np.zeros(5)
    for u in np.random.Generator(np.random.SFC64(0)).random((500, 2))[:, 0]:
        p = softmax(-0.05 * totals)
        np.testing.assert_allclose(learner.probabilities, p, rtol=1e-6)
        arm, loss = learner.select(), rng.random()
        assert arm == np.searchsorted(np.cumsum(p), u)
        totals[arm] += loss / learner.probabilities[arm]
        learner.update(loss)


@pytest.mark.parametrize("eta", [0.01, 1, 1e6])
def test_exp3_stays_a_distribution_long_after_plain_weights_underflow(eta):
    run = BanditRun(Exp3(3, eta, seed=0), cycling(np.array([[1, 0.9, 1]]), 500_000))
    assert run.advance(500_000).arms.max() <= 2
    assert run.learner.probabilities.sum() == pytest.approx(1)


def test_exp3_brings_back_an_arm_whose_weight_underflowed():
    state = exp3.new_state(2, 1.0)
    exp3.learn(state, 0, 1 / 2000, 1.0, 0.0)
    assert exp3.arm_probabilities(state)[0] == 0
    exp3.learn(state, 1, 1 / 2000, 1.0, 0.0)
    np.testing.assert_allclose(exp3.arm_probabilities(state), [0.5, 0.5])


def test_batched_exp3_is_exp3_on_batch_means():
    losses = np.random.default_rng(0).random((60, 3))
    learner, totals = BatchedExp3(3, 0.2, seed=0, length=7), np.zeros(3)
    for start in range(0, 56, 7):
        p = softmax(-0.2 * totals)
        np.testing.assert_allclose(learner.probabilities, p)
        (arm,) = set(play(learner, losses[start : start + 7]))
        totals[arm] += losses[start : start + 7, arm].mean() / p[arm]


@everyone
def test_a_run_is_the_same_in_any_pieces(game, name):
    built = new_game(Settings(game, k=6, rounds=3000))
    whole, pieces = built.start(name), built.start(name)
    arms = whole.advance(whole.rounds).arms
    parts = [pieces.advance(count).arms for count in (1, 0, 7, 2, pieces.rounds)]
    assert np.array_equal(arms, np.concatenate(parts))
    assert 0 <= arms.min() <= arms.max() < whole.tree.arms
    assert whole.learner.probabilities.sum() == pytest.approx(1)


@everyone
def test_every_learner_learns_an_easy_game(game, name):
    easy = {"adversary": "one-value", "value": 1, "patience": 1} if GAMES[game].sells else {"adversary": "valley"}
    built = new_game(Settings(game, k=4, rounds=200_000, **easy))
    run = built.start(name)
    trace = run.advance(run.rounds)
    actions = built.actions(run.tree.arms)
    assert abs(actions[np.bincount(trace.arms[-len(trace.arms) // 2 :]).argmax()] - built.benchmark.action) < 0.2


@pytest.mark.parametrize("game", GAMES)
def test_stay_holds_one_arm_that_is_drawn_uniformly(game):
    played = new_game(Settings(game, k=3, rounds=60))
    paths = [set(played.start("stay", index).advance(60).arms.tolist()) for index in range(300)]
    assert {len(path) for path in paths} == {1}
    assert stats.chisquare(np.bincount([min(path) for path in paths])).pvalue > 0.001


def test_stay_gives_way_to_a_users_learner_of_its_name():
    class Last:
        def select(self):
            return 1

        def update(self, loss):
            pass

    settings = Settings(data=LossTable([1, 0]), rounds=50, own={"first": Last, "stay": Last})
    assert settings.learners[-2:] == ("first", "stay")
    assert run_experiment(settings.replace(learners="stay")).finals()["stay"].mean == 0


def test_the_verdict_gives_the_lesson_of_staying_only_where_it_wins():
    lesson = "Stay never moves, yet wins: here, looking costs more than it gains."
    settings = Settings("bandit", adversary="equal", rounds=5000, learners="smb,exp3,stay")
    assert run_experiment(settings).verdict.endswith(lesson)
    assert lesson not in run_experiment(settings.replace(adversary="needle", rounds=50_000)).verdict
    close = {"stay": Estimate.of(np.array([5.0, 9, 13])), "smb": Estimate.of(np.array([6.0, 10, 14]))}
    assert lesson_of_staying(close, settings) == ""
