"""A user's adversary, against the built-in ones and the tables that play the same."""

import json
import pickle
import random
from functools import partial

import numpy as np
import pytest

from smb_core import InputError, LossTable, Settings, experiment_to_toml, load_experiment, run_experiment
from smb_core.cli import main
from smb_core.experiments.links import from_link, to_link
from smb_core.experiments.work import work_of
from smb_core.games import new_game
from smb_core.own import adversary
from smb_core.stage.frames import record
from smb_core.stage.window import whole_run


class Chase:
    def __init__(self, k):
        self.k, self.last = k, None

    def losses(self):
        if self.last is None:
            return [0] * self.k
        return [(arm < self.k // 2) == (self.last < self.k // 2) for arm in range(self.k)]

    def observe(self, arm):
        self.last = arm


class Flip:
    calls = 0

    def __init__(self, k, rounds):
        self.row, self.left = np.linspace(0, 1, k), rounds * 0.7

    def losses(self):
        Flip.calls += 1
        self.left -= 1
        if self.left == -1:
            self.row[:] = self.row[::-1]  # in place, so it must have been copied
        return self.row


class Cycling:
    def __init__(self, k):
        self.k, self.arm = k, 0

    def select(self):
        return self.arm

    def update(self, loss):
        self.arm = (self.arm + round(loss)) % self.k


def same_runs(one, other):
    assert one.benchmark == other.benchmark
    for name, found in one.learners.items():
        for measure, curves in found.curves.items():
            assert np.allclose(curves, other.learners[name].curves[measure])


@pytest.mark.parametrize("feedback", ["exact", "coin"])
def test_a_reacting_one_plays_as_the_built_in_chase(feedback):
    common = {"k": 6, "rounds": 2500, "seeds": 2, "feedback": feedback, "own": {"mine": Cycling}}
    own = run_experiment(Settings(own_adversary=Chase, learners="smb,mine", **common))
    built_in = run_experiment(Settings("bandit", adversary="chase", learners="smb,mine", **common))
    same_runs(own, built_in)
    same_runs(own.against("policy"), built_in.against("policy"))
    assert own.settings.source_label == "Your Chase"
    games = [new_game(result.settings) for result in (own, built_in)]
    mine, theirs = (record(game, "smb", whole_run(game)) for game in games)
    assert np.array_equal(mine.notes, theirs.notes)
    assert np.array_equal(mine.dealt.heights[mine.dealt.row], theirs.dealt.heights[theirs.dealt.row])


def test_policy_regret_finds_an_arm_that_is_best_only_if_held():
    class Grateful:
        def __init__(self):
            self.loyal = True

        def losses(self):
            return [0.5, 0.6, 0.25 if self.loyal else 1, 0.25 if self.loyal else 1]

        def observe(self, arm):
            self.loyal = self.loyal and arm >= 2

    result = run_experiment(Settings(own_adversary=Grateful, k=4, rounds=5000, seeds=1, learners="exp3"))
    policy = result.against("policy")
    assert (result.benchmark.action, policy.benchmark.action, policy.benchmark.total) == (0, 2, 1250)
    assert policy.finals()["exp3"].mean - result.finals()["exp3"].mean == pytest.approx(1250)


@pytest.mark.parametrize("game", ["bandit", "map"])
def test_an_oblivious_one_is_played_once_and_stored_by_phase(game):
    Flip.calls = 0
    settings = Settings(game, own_adversary=Flip, k=5, rounds=5000, seeds=2, learners="smb,exp3")
    result = run_experiment(settings)
    assert len(new_game(settings.replace(eta_scale=2)).losses.means) == 2
    assert Flip.calls == 5000
    phases = LossTable([np.linspace(0, 1, 5), np.linspace(1, 0, 5)], starts=[0, 0.7])
    same_runs(result.against("moving"), run_experiment(settings.replace(data=phases)).against("moving"))
    assert not settings.reacts


def test_it_is_given_a_seed_and_on_a_map_the_distances():
    class Near:
        def __init__(self, distances, seed):
            self.place = np.random.default_rng(seed).integers(len(distances))
            self.row = distances[self.place] / distances.max()

        def losses(self):
            return self.row

    best = [new_game(Settings("map", own_adversary=Near, rounds=5, seed=seed)).benchmark for seed in (0, 0, 1, 2, 3)]
    assert best[0] == best[1]
    assert len(set(best)) > 1
    assert {one.total for one in best} == {0}


def test_new_settings_see_a_global_that_has_changed():
    row = np.array([0.0, 1.0])

    class Global:
        def losses(self):
            return TABLES[0]

    TABLES[:] = [row]
    assert new_game(Settings(own_adversary=Global, k=2, rounds=3)).benchmark.action == 0
    TABLES[:] = [row[::-1]]
    assert new_game(Settings(own_adversary=Global, k=2, rounds=3)).benchmark.action == 1


TABLES = []

FAULTY = """
class Mine:
    def __init__(self):
        self.round = 0

    def losses(self):
        self.round += 1
        return [0.5, 0.5] if self.round < 2100 else {bad}

{observe}
"""
OBSERVE = "    def observe(self, arm):\n        pass"


@pytest.mark.parametrize("observe", ["", OBSERVE])
@pytest.mark.parametrize(
    ("bad", "fault"),
    [
        ("[0.5, 1.5]", "losses() gave 1.5 for arm 1, and a loss must be from 0 to 1"),
        ("[float('nan')] * 2", "losses() gave nan for arm 0"),
        ("[0.5, 0.5, 0.5]", "losses() must return 2 numbers, one for each arm; got 3"),
        ("0.5", "must return 2 numbers, one for each arm; got 0.5"),
        ("None", "got None"),
        ("'01'", "got '01'"),
        ("{0: 0.5, 1: 0.5}", "got {0: 0.5, 1: 0.5}"),
        ("1 / 0", "ZeroDivisionError"),
        ("exit(3)", "SystemExit"),
    ],
)
def test_a_fault_names_its_line_and_round(tmp_path, bad, fault, observe):
    (tmp_path / "mine.py").write_text(FAULTY.format(bad=bad, observe=observe))
    settings = Settings(own_adversary=f"{tmp_path}/mine.py:Mine", k=2, rounds=2200, seeds=1, own={"cycling": Cycling})
    for learner in ("smb", "cycling"):
        with pytest.raises(InputError) as caught:
            run_experiment(settings.replace(learners=learner))
        assert str(caught.value).startswith("Mine failed in round 2,100 (mine.py, line 8): ")
        assert fault in str(caught.value)


class NoLosses:
    pass


class FixedLosses:
    def __init__(self):
        self.losses = [0.5] * 16


class WantsMore(Chase):
    def observe(self, arm, loss):
        pass


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"own_adversary": NoLosses}, "NoLosses has no losses. An adversary needs"),
        ({"own_adversary": FixedLosses}, "losses must be a method"),
        ({"own_adversary": WantsMore}, r"failed in round 1 .* It is called as observe\(arm\)"),
        ({"own_adversary": Chase(4)}, "must be a class"),
        ({"own_adversary": "chase"}, "--own-adversary takes FILE.py:NAME"),
        ({"own_adversary": Chase, "game": "pricing"}, "game must be bandit or map"),
        ({"own_adversary": Chase, "adversary": "needle"}, "not both"),
        ({"own_adversary": Chase, "data": LossTable([0, 1])}, "not both"),
        ({"own_adversary": Chase, "rounds": 10**7}, "and so does your own adversary"),
    ],
)
def test_what_cannot_play_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        run_experiment(Settings(**{"rounds": 10} | given))


def test_the_limits_on_policy_regret_and_on_storage(monkeypatch):
    result = run_experiment(Settings(own_adversary=Chase, k=8192, rounds=100, seeds=1, learners="stay"))
    with pytest.raises(InputError, match="once for each of the 8,192 arms"):
        result.against("policy")
    monkeypatch.setattr(adversary, "MAX_STORED_LOSSES", 9)
    with pytest.raises(InputError, match="more than 9 losses to store"):
        new_game(Settings(own_adversary=Flip, k=5, rounds=10))


def test_one_that_does_not_react_counts_once_and_one_that_does_for_each_run():
    common = {"k": 20, "rounds": 1000, "seeds": 3, "learners": "smb,exp3"}
    plain, once = work_of(Settings("bandit", **common)), 1000 * (60 + 2 * 20)
    assert work_of(Settings(own_adversary=Flip, **common), "policy") == plain + once
    assert work_of(Settings(own_adversary=Chase, **common)) == plain + 6 * once
    assert work_of(Settings(own_adversary=Chase, **common), "policy") == plain + 26 * once


def test_runs_take_turns_so_that_a_global_generator_is_repeatable():
    class Global:
        def __init__(self, seed):
            random.seed(seed)

        def losses(self):
            return [random.random(), random.random()]

        def observe(self, arm):
            pass

    settings = Settings(own_adversary=Global, k=2, rounds=10_000, seeds=4, learners="smb")
    same_runs(run_experiment(settings, threads=4), run_experiment(settings, threads=1))


def test_a_factory_is_asked_whether_it_reacts():
    assert Settings(own_adversary=lambda k: Chase(k)).reacts
    assert Settings(own_adversary=partial(Chase)).reacts
    assert not Settings(own_adversary=lambda k, rounds: Flip(k, rounds)).reacts


def test_one_that_ignores_its_seed_gets_a_note():
    class Unseeded:
        def losses(self):
            return np.random.default_rng().random(16)

    (note,) = run_experiment(Settings(own_adversary=Unseeded, rounds=50, learners="smb")).notes
    assert note.startswith("Unseeded gave other losses when it was tried again")
    assert run_experiment(Settings(own_adversary=Chase, rounds=50, learners="smb")).notes == []


def test_it_is_dropped_with_its_game_and_chosen_again():
    settings = Settings("bandit", k=8).replace(own_adversary=Chase)
    assert (settings.adversary, settings.replace(k=4).own_adversary) == ("own-Chase", settings.own_adversary)
    for change in ({"adversary": "needle"}, {"game": "map"}, {"data": LossTable([0, 1])}, {"own_adversary": None}):
        assert settings.replace(**change).own_adversary is None
    assert settings.replace(own_adversary=Flip).adversary == "own-Flip"
    assert pickle.loads(pickle.dumps(settings)) == settings != settings.replace(own_adversary=partial(Chase, k=8))


def test_neither_a_link_nor_a_file_brings_code(tmp_path):
    (tmp_path / "mine.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    settings, spec = Settings(own_adversary=Chase, k=4), f"{tmp_path}/mine.py:Mine"
    link, saved = to_link(settings), experiment_to_toml(settings)
    assert from_link(link, {}, None, settings.own_adversary) == (settings, [])
    assert load_experiment(saved.encode(), own_adversary=Chase) == settings
    opened, (problem,) = from_link(link, {})
    assert "'Chase' is missing" in problem
    assert (opened.own_adversary, opened.k) == (None, 4)
    with pytest.raises(InputError, match="'Chase' is missing"):
        load_experiment(saved.encode())
    (problem,) = from_link({"game": "bandit", "own_adversary": spec}, {})[1]
    assert "cannot bring code" in problem
    with pytest.raises(InputError, match="cannot bring code"):
        load_experiment(f"format = 1\n[settings]\nown_adversary = {json.dumps(spec)}".encode())
    assert not (tmp_path / "ran").exists()


LEARNER = """
class Mine:
    def select(self):
        import helper
        return helper.NUMBER

    def update(self, loss):
        pass
"""
ADVERSARY = """
class Theirs:
    def losses(self):
        import helper
        return [0, helper.NUMBER]

    def observe(self, arm):
        print("seen")
"""


def test_the_command_keeps_folders_apart_and_notices_an_edit(tmp_path, capsys):
    for folder, code, number in (("a", LEARNER, 1), ("b", ADVERSARY, 0.25)):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "main.py").write_text(code)
        (tmp_path / folder / "helper.py").write_text(f"NUMBER = {number}")
    code = ["--own", f"{tmp_path}/a/main.py:Mine", "--own-adversary", f"{tmp_path}/b/main.py:Theirs", "--json"]
    saved = str(tmp_path / "saved.toml")
    assert main(["bandit", "--k", "2", "--rounds", "20", "--against", "policy", "--save", saved, *code]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["against"], found["results"]["Mine"]["regret"]["mean"]) == ("policy", 5)
    before = Settings(own_adversary=code[3]).own_adversary
    (tmp_path / "b" / "helper.py").write_text("NUMBER = 0.5")
    assert before.refreshed() != before
    assert main(["run", saved, *code]) == 0
    assert json.loads(capsys.readouterr().out)["results"]["Mine"]["regret"]["mean"] == 10
    assert main(["run", saved, *code, *code[2:4]]) == 2
    assert "more than once" in capsys.readouterr().err
