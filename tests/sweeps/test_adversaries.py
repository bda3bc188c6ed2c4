"""Sweeps against adversaries that react, and against users' own."""

import json
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pandas as pd
import pytest

from smb_core import SMB, InputError, Scaling, Settings, Standings, Tuning, run_experiment, run_sweep
from smb_core.charts import scaling_chart
from smb_core.cli import main
from smb_core.sweeps.running import work_in

SMALL = {"k": 4, "rounds": 400, "seeds": 2, "learners": "smb,exp3"}

# Whoever stays on one arm loses {loss} a round from the second on, and every other arm would have lost nothing.
SPITE = """
class Spite:
    def __init__(self, k):
        self.row = [0.0] * k

    def losses(self):
        return self.row

    def observe(self, arm):
        self.row = [{loss} * (other == arm) for other in range(len(self.row))]
"""


@pytest.fixture
def spite(tmp_path):
    def written(loss):
        (tmp_path / "spite.py").write_text(SPITE.format(loss=loss))
        return f"{tmp_path / 'spite.py'}:Spite"

    return written


@pytest.mark.parametrize("against", ["fixed", "policy"])
@pytest.mark.parametrize("adversary", ["chase", "warm-up"])
def test_every_sweep_gives_the_experiments_regret(adversary, against):
    settings = Settings("bandit", adversary=adversary, **SMALL)
    expected = run_experiment(settings).against(against).finals()["smb"].mean
    scaling = run_sweep(Scaling(settings, values=[100, 400], hold_k=True, against=against))
    tuning = run_sweep(Tuning(settings, [4], [2], against=against))
    standings = run_sweep(Standings(settings, "smb,exp3", against=against))
    assert scaling.curves()["smb"][400].mean == pytest.approx(expected)
    assert tuning.plan.at["smb", 4, 1].estimate(tuning.finished).mean == pytest.approx(expected)
    assert standings.standings()[adversary]["smb"].regret.mean == pytest.approx(expected)
    for result in (scaling, tuning, standings):
        runs = result.runs()
        assert set(runs["against"][runs["adversary"] == adversary]) == {against} == {result.to_dict()["against"]}
        assert ("policy regret" in result.notes[0]) == (against == "policy")
        assert "guarantee does not apply" in repr(result) and "one drawn sequence" not in repr(result)
    assert ("policy regret" in scaling.verdict()) == ("policy regret" in tuning.verdict()) == (against == "policy")
    assert scaling_chart(scaling).layout.yaxis.title.text == {"fixed": "Regret", "policy": "Policy regret"}[against]


def test_a_plan_keeps_its_benchmark_when_your_learners_join_it():
    settings, own = Settings("bandit", adversary="chase", **SMALL), {"Mine": lambda k: SMB(k, 0.01, seed=0)}
    for plan in (Scaling(settings, values=[100], against="policy"), Tuning(settings, [4], [1], against="policy")):
        runs = run_sweep(plan, own=own).runs()
        assert "Mine" in set(runs["learner"]) and set(runs["against"]) == {"policy"}


def test_an_adversary_that_reacts_plays_only_by_name_and_is_never_the_worst_preset():
    plain = run_sweep(Standings(Settings("bandit", **SMALL), "smb"))
    named = run_sweep(Standings(Settings("bandit", adversary="warm-up", memory=50, **SMALL), "smb", against="policy"))
    assert list(named.standings()) == [*plain.standings(), "warm-up"] and "chase" not in named.standings()
    assert plain.finished.keys() < named.finished.keys() and set(named.runs()["memory"].dropna()) == {50}
    worst = named.to_dict()["worst_cases"]
    assert worst == plain.to_dict()["worst_cases"]
    assert worst["smb"]["regret"]["mean"] < named.standings()["warm-up"]["smb"].regret.mean
    moving = run_sweep(Standings(Settings("bandit", adversary="chase", **SMALL), "smb", against="moving"))
    assert "regret as dealt" in repr(moving)


@pytest.mark.parametrize(
    ("negative", "against", "advice"),
    [("switch", "fixed", "the moving benchmark."), ("chase", "fixed", "policy regret."), ("chase", "policy", "")],
)
def test_the_advice_on_negative_regret_suits_the_adversary_that_has_it(negative, against, advice):
    plan = Standings(Settings("bandit", adversary="chase", **SMALL), "smb", against=against)
    finished = {cell.key: {"regret": [-1 if at == negative else 1] * 2} for (_, at), cell in plan.at.items()}
    assert plan.verdict(finished).partition(": try ")[2] == advice


def test_who_wins_where_points_to_the_search_where_there_is_one():
    pointer = "smb-explorer worst-case pricing"
    assert pointer in repr(run_sweep(Standings(Settings(**SMALL), "smb")))
    assert "worst-case" not in repr(run_sweep(Standings(Settings("continuum", **SMALL), "smb")))


def test_a_file_resumes_until_the_adversary_is_edited_and_holds_one_benchmark(spite, tmp_path, capsys):
    def sweep(loss, *more):
        flags = ["--values", "101,201", "--seeds", "2", "--learners", "stay", "--out", str(tmp_path / "sweep.csv")]
        code = main(["sweep", "bandit", "--own-adversary", spite(loss), *flags, *more])
        return code, capsys.readouterr().err, pd.read_csv(tmp_path / "sweep.csv")["regret"].tolist()

    assert sweep(1) == (0, "", [100, 100, 200, 200])
    assert "Resuming with 2 finished cells" in sweep(1)[1]
    assert sweep(0.5) == (0, "", [50, 50, 100, 100])
    code, message, kept = sweep(0.5, "--against", "policy")
    assert code == 2 and "other than this sweep" in message and kept == [50, 50, 100, 100]
    (tmp_path / "sweep.csv").unlink()
    assert sweep(0.5, "--against", "policy")[2] == [0, 0, 0, 0]


def test_a_tuning_file_of_policy_regret_resumes(tmp_path, capsys):
    flags = "--adversary chase --against policy --over tuning --values 4 --rounds 100 --seeds 2 --learners ucb2"
    for _ in range(2):
        assert main(["sweep", "bandit", *flags.split(), "--out", str(tmp_path / "sweep.csv")]) == 0
    assert "Resuming with 2 finished cells" in capsys.readouterr().err  # the one cell, and its fresh seeds


def test_the_command_adds_your_adversary_to_who_wins_where(spite, capsys):
    flags = ["--over", "adversary", "--k", "4", "--rounds", "101", "--seeds", "2", "--learners", "stay", "--json"]
    assert main(["sweep", "map", "--own-adversary", spite(1), *flags]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["standings"]["own-Spite"]["stay"]["regret"]["mean"] == 100
    assert found["worst_cases"]["stay"]["adversary"] != "own-Spite"


def test_your_adversary_travels_to_other_processes(spite):
    plan = Tuning(Settings(own_adversary=spite(1), **SMALL), [4], [1], against="policy")
    with ProcessPoolExecutor(1, get_context("spawn")) as processes:
        assert run_sweep(plan, processes).rows() == run_sweep(plan).rows()


def test_your_adversary_counts_against_the_limit_on_work(spite):
    def plan(against, **source):
        settings = Settings("bandit", learners="smb", seeds=1, rounds=1_000_000, **source)
        return Scaling(settings, "k", [1024], against=against)

    assert work_in(plan("fixed", own_adversary=spite(1))) > 1000 * work_in(plan("fixed"))
    with pytest.raises(InputError, match="the limit is"):  # policy regret plays it again for every arm
        run_sweep(plan("policy", own_adversary=spite(1)), watch=lambda so_far: pytest.fail("It began."))


def test_a_sweep_warns_once_of_an_adversary_that_cannot_be_repeated():
    class Forgetful:
        made = 0

        def __init__(self, k):
            Forgetful.made += 1
            self.row = [1 / Forgetful.made] * k

        def losses(self):
            return self.row

    notes = run_sweep(Standings(Settings(own_adversary=Forgetful, **SMALL), "smb,exp3")).notes
    assert sum("cannot be repeated" in note for note in notes) == 1


def test_your_adversary_does_not_hide_the_preset_of_its_name():
    class Needle:
        def losses(self):
            return [0.5] * 4

    rows = run_sweep(Standings(Settings(own_adversary=Needle, **SMALL), "smb")).digest()[1]
    assert [row["Adversary"] for row in rows if "Needle" in row["Adversary"]] == ["Needle", "Your Needle"]
