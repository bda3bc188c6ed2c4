"""`find_worst_case` and its command."""

import json
import pickle
import signal
import threading
from concurrent.futures import Executor, Future
from itertools import count

import numpy as np
import pytest

from smb_core import (
    BuyerPhases,
    BuyerTable,
    InputError,
    LossTable,
    Places,
    Settings,
    find_worst_case,
    load_experiment,
    run_experiment,
)
from smb_core.cli import main
from smb_core.experiments.links import from_link, to_link
from smb_core.games.base import Game
from smb_core.worst.search import Search

SMALL = {"k": 8, "rounds": 2000, "seeds": 4}
BANDIT = Settings("bandit", learners="smb,tracker", **SMALL)


class Elsewhere(Executor):
    """As on a cluster, a job and its outcome are copies."""

    def __init__(self):
        self.jobs = 0

    def submit(self, function, /, *arguments):
        self.jobs += 1
        function, arguments = pickle.loads(pickle.dumps((function, arguments)))
        future = Future()
        future.set_result(function(*arguments))
        return future


class Trusting:
    """It tries each arm once, and keeps to the best. So its regret can be nearly T."""

    def __init__(self, k):
        self.k, self.seen = k, []

    def select(self):
        return len(self.seen) if len(self.seen) < self.k else self.seen.index(min(self.seen))

    def update(self, loss):
        if len(self.seen) < self.k:
            self.seen.append(loss)


class Lock:
    """It plays arm 0 if, and only if, the first loss of arm 1 is exactly 0.123. No search would guess that."""

    def __init__(self):
        self.first = None

    def select(self):
        return 0 if self.first == 0.123 else 1

    def update(self, loss):
        self.first = loss if self.first is None else self.first


def regret_in(settings):
    return run_experiment(settings).to_dict()["results"][settings.learners[0]]["regret"]


@pytest.mark.parametrize(
    "settings",
    [
        BANDIT.replace(metric="unit", move_cost=0.5, feedback="coin", k=5),
        Settings(places=Places([[0, 0], [1, 0], [0, 2]], names=["A", "B", "C"]), rounds=2000, learners="staircase"),
        Settings("pricing", learners="exp3-epochs,tracker", patience=3, waiting="mixed", **SMALL),
    ],
    ids=["bandit", "map", "pricing"],
)
def test_the_saved_experiment_gives_the_very_figure(settings):
    for name, case in find_worst_case(settings, effort=0.02, presets=False).items():
        saved = load_experiment(case.experiment.encode())
        assert regret_in(saved) == {"mean": case.regret.mean, "stderr": case.regret.stderr}
        given = settings.replace(learners=[name], seeds=saved.seeds)
        assert regret_in(given)["mean"] == case.start.mean
        assert saved == given.replace(data=saved.data)
        numbers = np.append(saved.data.phase_rows, saved.data.starts)
        assert saved.data.rows <= 8 and (numbers == numbers.round(3)).all()
        assert settings.places or from_link(to_link(saved), {}) == (saved, [])


def test_the_figure_comes_from_runs_that_chose_nothing(monkeypatch):
    played, score = [], Game.score
    monkeypatch.setattr(Game, "score", lambda game, name, run, tick: played.append(run) or score(game, name, run, tick))
    case = find_worst_case(BANDIT.replace(learners="smb"), Elsewhere(), effort=0.02)["smb"]
    measured = 2 * case.regret.count
    assert played[-measured:] == 2 * list(range(case.regret.count)) and min(played[:-measured]) >= 1000


def test_the_answer_depends_on_the_seed_alone():
    answer = find_worst_case(BANDIT, effort=0.02, threads=1).to_dict()
    assert find_worst_case(BANDIT, effort=0.02, threads=3).to_dict() == answer
    assert find_worst_case(BANDIT, Elsewhere(), effort=0.02).to_dict() == answer
    other = find_worst_case(BANDIT.replace(seed=1), effort=0.02).to_dict()
    assert other["worst_cases"]["tracker"]["description"] != answer["worst_cases"]["tracker"]["description"]


def test_it_nearly_reaches_a_worst_case_that_is_known():
    settings = Settings("bandit", k=4, rounds=500, seeds=1, own={"mine": Trusting}, learners="mine")
    assert 475 < find_worst_case(settings, effort=0.03, presets=False)["mine"].regret.mean < 503


def test_it_finds_the_late_flip_that_no_preset_has():
    settings = Settings("bandit", k=2, rounds=10_000, move_cost=0, learners="tracker")
    by_hand = regret_in(settings.replace(data=LossTable([[0, 0.01], [1, 0]], starts=[0, 0.9])))["mean"]
    assert find_worst_case(settings, effort=0.1)["tracker"].regret.mean > by_hand


def test_a_preset_wins_if_no_phases_are_worse():
    case = find_worst_case(BANDIT.replace(learners="ucb2"), effort=0.02)["ucb2"]
    assert case.settings == BANDIT.replace(learners="ucb2", adversary="trap")
    assert case.description.endswith("preset “Trap for UCB2”.")


@pytest.mark.parametrize("starts", [None, [0]], ids=["table", "phases"])
def test_the_answer_is_never_below_the_starting_point(starts):
    start = LossTable([[1, 0.123]], starts=starts)
    settings = Settings(data=start, rounds=200, seeds=1, own={"mine": Lock}, learners="mine", move_cost=1000)
    case = find_worst_case(settings, effort=0.01)["mine"]
    assert case.regret.mean >= case.start.mean > 1000


def test_the_answer_is_tidied(monkeypatch):
    """Only the start opens the lock, and its third arm makes no difference. Here the climb cannot change it."""
    monkeypatch.setattr("smb_core.worst.space.Space.changed", lambda space, phases, rng: phases)
    start = LossTable([[1, 0.123, 0.5], [1, 0.123, 0.7], [1, 0.123, 0.9]], starts=[0, 0.3, 0.6])
    settings = Settings(data=start, rounds=100, seeds=1, own={"mine": Lock}, learners="mine", move_cost=1000)
    case = find_worst_case(settings, effort=0.01, presets=False)["mine"]
    assert case.regret == case.start and case.settings.data.rows == 1


def test_each_learner_meets_the_others_worst(monkeypatch):
    """Here the second learner searches for nothing itself, so it can only borrow."""

    def has_climbed(search):
        return search._used > (100 if search.settings.learners == ("a",) else 0)

    monkeypatch.setattr(Search, "has_climbed", property(has_climbed))
    own = {"a": Trusting, "b": Trusting}
    found = find_worst_case(Settings("bandit", k=4, rounds=200, seeds=1, own=own, learners="a,b"), presets=False)
    assert found["b"].regret.mean == found["a"].regret.mean > 150


def test_more_runs_measure_a_learner_whose_runs_vary():
    found = find_worst_case(Settings("bandit", k=2, rounds=50, seeds=2, learners="stay,ucb2"), effort=0.13)
    assert (found["stay"].settings.seeds, found["stay"].regret.count, found["ucb2"].regret.count) == (10, 10, 2)


@pytest.mark.parametrize("how", ["stop", "interrupt"])
def test_a_stop_keeps_the_worst_so_far(how):
    seen = []

    def stop():
        if len(seen) >= 3 and how == "interrupt":
            raise KeyboardInterrupt
        return len(seen) >= 3

    found = find_worst_case(BANDIT.replace(learners="tracker"), watch=seen.append, stop=stop)
    assert found.stopped and "stopped early" in found.notes[1]
    assert found["tracker"].settings == seen[-1].settings != seen[-2].settings
    assert regret_in(found["tracker"].settings)["mean"] == found["tracker"].regret.mean


def test_an_abandoned_search_resumes(monkeypatch):
    monkeypatch.setattr("smb_core.support.parallel._REPORT_SECONDS", 0)
    shares, finished, whole, rest = [], {}, Elsewhere(), Elsewhere()
    answer = find_worst_case(BANDIT, whole, effort=0.02, progress=shares.append).to_dict()
    assert shares == sorted(shares) and 0.7 < shares[-1] <= 1

    def abandon(share):
        if share > 0.5:
            raise LookupError

    with pytest.raises(LookupError):
        find_worst_case(BANDIT, effort=0.02, progress=abandon, finished=finished)
    assert find_worst_case(BANDIT, rest, effort=0.02, finished=finished).to_dict() == answer
    assert rest.jobs < 0.6 * whole.jobs
    other = BANDIT.replace(move_cost=2)
    assert find_worst_case(other, effort=0.01, finished=finished) == find_worst_case(other, effort=0.01)


@pytest.mark.parametrize(
    "settings",
    [
        Settings("bandit", k=2, rounds=1),
        Settings("map", k=2, rounds=3, seeds=1),
        Settings("bandit", k="auto", rounds=300, stretch=True, learners="smb"),
        Settings("pricing", k=2, rounds=2, patience=0),
        Settings(data=BuyerTable([0.5, 0.9], [3, 0]), learners="smb"),
        Settings(data=BuyerPhases(np.full((9, 2), 0.5), starts=np.arange(9) / 9), rounds=50, learners="smb"),
    ],
)
def test_corners(settings):
    for case in find_worst_case(settings, effort=0.01).values():
        assert (case.settings.rounds, case.settings.arms) == (settings.rounds, settings.arms)
        assert regret_in(case.settings)["mean"] == case.regret.mean


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("continuum", "the continuum game has none"),
        ("bandit --adversary chase", "cannot start from an adversary that reacts"),
        ("bandit --effort 0", "effort must be a number from 0.01 to 1,000"),
        ("bandit --effort 1000 --rounds 50000000", "Lower effort or rounds"),
        ("pricing --buyers buyers.csv", "cannot start from prices of up to"),
        ("bandit --save nowhere/worst.toml", "nowhere"),
    ],
)
def test_refusals(line, words, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "buyers.csv").write_text("value\n30\n80\n")
    assert main(["worst-case", *line.split()]) == 2
    printed = capsys.readouterr()
    assert words in printed.err and printed.err.count("\n") == 1 and not printed.out


def test_a_fault_in_a_users_learner_is_reported():
    class Faulty(Trusting):
        def update(self, loss):
            1 / loss

    with pytest.raises(InputError, match="ZeroDivisionError"):
        find_worst_case(Settings("bandit", k=2, rounds=20, own={"mine": Faulty}, learners="mine"), effort=0.01)


def test_the_command_saves_what_it_prints(capsys, tmp_path):
    line = f"worst-case bandit --k 8 --rounds 2000 --learners smb,tracker --effort 0.01 --json --save {tmp_path}/w.toml"
    assert main(line.split()) == 0
    cases = json.loads(capsys.readouterr().out)["worst_cases"]
    for name in ("smb", "tracker"):
        assert (tmp_path / f"w-{name}.toml").read_text() == cases[name]["experiment"]
        assert main(["run", f"{tmp_path}/w-{name}.toml", "--json"]) == 0
        assert json.loads(capsys.readouterr().out)["results"][name]["regret"] == cases[name]["regret"]


def test_an_interrupted_command_prints_the_worst_so_far(capsys, monkeypatch):
    steps, step = count(), Search.step

    def interrupted(search, guests):
        if next(steps) == 2:
            raise KeyboardInterrupt
        step(search, guests)

    monkeypatch.setattr(Search, "step", interrupted)
    assert main(["worst-case", "bandit", "--rounds", "500"]) == 130  # before the third learner has had a turn
    printed = capsys.readouterr().out
    assert "Batched Exp3: Throughout" in printed and "true worst can be higher" in printed and "stopped" in printed


def test_ctrl_c_leaves_no_future_locked():
    """`wait` takes every future's lock in turn. A worker that found one still held would never end."""
    held = set()

    class Watched(threading.Condition):
        def __init__(self):
            super().__init__()
            self.acquire, self.release = self._interrupted, lambda: held.remove(self)

        def _interrupted(self):
            held.add(self)
            signal.raise_signal(signal.SIGINT)

    class Interrupted(Elsewhere):
        def submit(self, function, /, *arguments):
            future = super().submit(function, *arguments)
            future._condition = Watched()
            return future

    assert find_worst_case(BANDIT, Interrupted()).stopped and not held
