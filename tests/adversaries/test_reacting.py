"""`chase` and `warm-up`, against their definitions written out in plain Python."""

import numpy as np
import pytest

from smb_core import Settings, run_experiment
from smb_core.games import new_game
from smb_core.learners.run import CHUNK
from smb_core.stage.frames import record
from smb_core.stage.window import ROUNDS, View, sample_times, whole_run, window_for


def chase(k, past):
    if not past:
        return [0.0] * k
    return [float((arm < k // 2) == (past[-1] < k // 2)) for arm in range(k)]


def warm_up(k, past, memory):
    valley = [min(0.8, 0.2 + 2 * abs((arm + 0.5) / k - 0.7)) for arm in range(k)]
    return [valley[arm] if past[-memory:] == [arm] * memory else 1.0 for arm in range(k)]


CASES = [
    ({"adversary": "chase"}, chase),
    ({"adversary": "warm-up"}, lambda k, past: warm_up(k, past, 5)),
    ({"adversary": "warm-up", "memory": 1}, lambda k, past: warm_up(k, past, 1)),
]


def dealt(rule, k, arms):
    return np.array([rule(k, arms[max(0, t - 5) : t]) for t in range(len(arms))])


def arms_of(game, learner, index=0):
    return np.concatenate([trace.arms for trace in game.start(learner, index).chunks()]).tolist()


@pytest.mark.parametrize(("chosen", "rule"), CASES)
@pytest.mark.parametrize(("k", "rounds"), [(2, 3), (7, 1001), (4, CHUNK + 500)])
def test_both_regrets_against_the_definitions(chosen, rule, k, rounds):
    settings = Settings("bandit", k=k, rounds=rounds, seeds=2, learners="smb", metric="unit", **chosen)
    result, game = run_experiment(settings), new_game(settings)
    policy = result.against("policy")
    held = np.array([dealt(rule, k, [arm] * rounds)[:, arm] for arm in range(k)]).cumsum(axis=1)
    best_policy = held[np.argmin(held[:, -1].round(6))]
    for index in range(2):
        arms = arms_of(game, "smb", index)
        table = dealt(rule, k, arms)
        paid = (table[np.arange(rounds), arms] + (np.diff(arms, prepend=arms[0]) != 0)).cumsum()
        best = table[:, np.argmin(table.sum(axis=0).round(6))].cumsum()
        assert np.allclose(result.learners["smb"].curves["regret"][index], (paid - best)[result.times - 1])
        assert np.allclose(policy.learners["smb"].curves["regret"][index], (paid - best_policy)[result.times - 1])
    assert policy.benchmark.total == pytest.approx(best_policy[-1])
    assert policy.against("fixed").benchmark == result.benchmark
    assert policy.against("fixed").finals() == result.against("moving").finals() == result.finals()
    one = game.curves_against(game.score("smb", 1, lambda share: None), "smb", "policy")
    assert np.allclose(one["loss_regret"], policy.learners["smb"].curves["loss_regret"][1])


# Means and standard errors from an independent prototype: as dealt, and policy regret.
FIGURES = {
    "chase": {
        "smb": (61_240, 1826, 2397, 17),
        "exp3": (66_262, 38, 16_214, 32),
        "exp3-batched": (53_794, 694, 1357, 9),
        "tracker": (54_276, 679, 298, 50),
    },
    "warm-up": {
        "smb": (-4139, 1299, 44_809, 1724),
        "exp3": (65_535, 199, 144_593, 199),
        "exp3-batched": (-21_238, 986, 43_118, 946),
        "tracker": (203, 43, 8398, 1845),
    },
}


@pytest.mark.parametrize("adversary", FIGURES)
def test_the_reference_figures(adversary):
    result = run_experiment(Settings("bandit", adversary=adversary, k=64, learners=list(FIGURES[adversary])))
    for name, figures in FIGURES[adversary].items():
        for against, (mean, stderr) in zip(("fixed", "policy"), (figures[:2], figures[2:]), strict=True):
            found = result.against(against).finals()[name]
            assert abs(found.mean - mean) < 4 * np.hypot(found.stderr, stderr)


def test_no_guarantee_is_claimed_and_the_verdict_says_why():
    result = run_experiment(Settings("bandit", adversary="warm-up", k=64, seeds=3, learners="smb"))
    assert list(result.smb_bounds()) == list(result.against("policy").smb_bounds()) == ["movement"]
    assert result.learners["smb"].final("movement").mean < result.smb_bounds()["movement"][-1]
    assert result.finals()["smb"].mean < 0
    assert "try policy regret" in result.verdict
    assert "fixed in advance" in result.verdict
    assert result.against("policy").to_dict()["against"] == "policy"


def test_policy_regret_is_the_usual_one_if_the_losses_are_fixed():
    result = run_experiment(Settings("bandit", adversary="switch", rounds=500, seeds=2))
    assert result.benchmarks == ("fixed", "moving")
    assert result.against("policy").to_dict() == result.to_dict()


@pytest.mark.parametrize(("chosen", "rule"), CASES[:2])
def test_the_stage_shows_the_losses_that_its_run_was_dealt(chosen, rule):
    rounds = 2 * CHUNK + 300
    game = new_game(Settings("bandit", k=4, rounds=rounds, **chosen))
    arms = arms_of(game, "smb")
    table, whole = dealt(rule, 4, arms), whole_run(game)
    known = record(game, "smb", whole).checkpoints
    assert known
    for window in (whole, window_for(game, "smb", View(rounds - 1, ROUNDS))):
        frames, times = record(game, "smb", window, known), np.array(window.times)
        assert np.allclose(frames.landscape.heights[frames.landscape.row], table[times])
        assert np.allclose(frames.dealt.heights[frames.dealt.row], table[sample_times(window, 4).ravel()])
        assert np.allclose(frames.at_frames[:, 0], table[times, np.array(arms)[times]])


def test_a_checkpoint_keeps_what_the_adversary_remembers():
    game = new_game(Settings("bandit", adversary="warm-up", k=2, rounds=30))
    run = game.start("stay")
    run.advance(10)
    resumed = game.start("stay")
    resumed.resume(run.checkpoint())
    assert resumed.advance(3).losses.tolist() == run.advance(3).losses.tolist() != [1, 1, 1]
