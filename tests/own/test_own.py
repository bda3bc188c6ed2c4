"""Users' own learners and sellers."""

import json
import pickle
import random
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from typing import NamedTuple

import numpy as np
import pytest

import smb_core
from smb_core import (
    SMB,
    Exp3,
    InputError,
    Scaling,
    Seller,
    Settings,
    Staircase,
    Standings,
    Tuning,
    run_checks,
    run_experiment,
    run_sweep,
)
from smb_core.cli import main
from smb_core.experiments.links import from_link, to_link
from smb_core.games import GAMES, new_game
from smb_core.learners.base import register_kernels
from smb_core.own.code import load
from smb_core.ui import own_learners
from tests.ui.test_answers import ask
from tests.ui.test_pages import open_page

FIXED = """
class Mine:
    def __init__(self, k):
        print("hello")
        self.probabilities = [1 / k] * k

    def select(self):
        return ARM

    def update(self, loss):
        pass
"""


class Cycle:
    """Plays the arms in turn, and keeps what it was given."""

    def __init__(self, k, rounds, eta, seed):
        self.k, self.given, self.losses = k, (k, rounds, eta, seed), []

    def select(self):
        return np.int64(len(self.losses) % self.k)

    def update(self, loss):
        self.losses.append(loss)


def started(settings, make, index=0):
    game = new_game(settings.with_own({"mine": make}))
    run = game.start("mine", index)
    return game, run, run.advance(run.rounds)


@pytest.fixture
def mine(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(arm):
        (tmp_path / "mine.py").write_text(FIXED.replace("ARM", str(arm)))

    write(0)
    return write


def test_built_in_learners_and_sellers_meet_the_contract():
    assert all(
        isinstance(one, smb_core.Learner) for one in (SMB(4, 0.1), Exp3(4, 0.1), Staircase(4), Cycle(1, 1, 1, 1))
    )
    assert isinstance(Seller(), smb_core.SellerLike)


@pytest.mark.parametrize(
    "given", [{"game": "continuum", "noise": 0.2}, {"adversary": "random-walk"}, {"adversary": "trap"}]
)
def test_it_is_shown_and_charged_the_losses_of_its_arms(given):
    settings = Settings(**{"game": "bandit"} | given, k=4, rounds=5000, metric="unit", seeds=1)
    game, run, _ = started(settings, Cycle)
    arms = np.arange(5000) % 4
    expected = np.clip(game.losses.means[game.losses.phase, arms] + game.losses.noise, 0, 1)
    assert run.learner.player.losses == expected.tolist()
    assert run.learner.player.given[:3] == (4, 5000, settings.smb_eta)
    result = run_experiment(settings, own={"mine": Cycle})
    assert list(result.learners) == [*settings.learners, "mine"]
    assert result.learners["mine"].final().mean == pytest.approx(expected.sum() - result.benchmark.total + 4999)


def test_coin_feedback_reaches_it():
    _, run, trace = started(Settings("bandit", adversary="equal", height=0.3, rounds=5000, feedback="coin"), Cycle)
    assert set(run.learner.player.losses) == {0, 1} and set(trace.losses) == {0.3}
    assert abs(np.mean(run.learner.player.losses) - 0.3) < 4 * np.sqrt(0.21 / 5000)


@pytest.mark.parametrize("patience", [0, 1, 7])
def test_in_pricing_it_learns_from_its_blocks(patience):
    game, run, _ = started(Settings(k=5, rounds=20_003, patience=patience), Cycle)
    prices, values = run.market.grid[run.market.posted], game.buyers.values
    lessons = [range(first, min(first + run.length, 20_003)) for first in run.lessons]
    paid = [
        [(low := prices[day : day + patience + 1].min()) * (low <= values[day]) for day in days] for days in lessons
    ]
    np.testing.assert_allclose(run.learner.player.losses, [1 - np.mean(sales) for sales in paid], atol=1e-12)
    assert run.market.posted[run.lessons].tolist() == [i % 5 for i in range(len(lessons))]
    assert run.market.posted.min() == 0


def test_seeds_differ_between_runs_and_even_a_global_generator_repeats():
    class Careless:
        def __init__(self, k, seed):
            self.k = k
            random.seed(seed)

        def select(self):
            return random.randrange(self.k)

        def update(self, loss):
            pass

    settings = Settings("bandit", rounds=20_000, seeds=4, learners="smb")
    one, two = (run_experiment(settings, own={"mine": Careless}, threads=n).runs() for n in (1, 4))
    assert one.equals(two) and one["regret"].nunique() == 8


class Sawtooth:
    """Prices off the grid."""

    def __init__(self, patience, max_price):
        self.day, self.ahead, self.earned = 0, patience, 0.0

    @property
    def prices(self):
        return [0.2 + (day % 7) / 9.5 for day in range(self.day, self.day + self.ahead + 1)]

    def observe(self, revenue):
        self.day += 1
        self.earned += revenue


@pytest.mark.parametrize("waiting", ["mixed", "full"])
def test_a_seller_of_ones_own_is_paid_its_very_prices(waiting):
    settings = Settings(rounds=5000, patience=3, waiting=waiting, seeds=1)
    game, run, _ = started(settings, Sawtooth)
    prices = 0.2 + (np.arange(5003) % 7) / 9.5
    lowest = np.array([prices[day : day + wait + 1].min() for day, wait in enumerate(game.buyers.patience)])
    found = run_experiment(settings, own={"mine": Sawtooth}).learners["mine"]
    assert found.final("revenue").mean == pytest.approx(run.learner.player.earned)
    assert found.final("revenue").mean == pytest.approx(lowest[lowest <= game.buyers.values].sum())
    assert found.final("movement").mean == pytest.approx(np.abs(np.diff(prices[:5000])).sum())
    with pytest.raises(InputError, match="only the pricing game"):
        run_experiment(Settings("bandit"), own={"mine": Sawtooth})


def test_a_seller_that_changes_an_announced_price_is_stopped():
    class Cheat(Sawtooth):
        @property
        def prices(self):
            return [0.5 if self.day < 40 else 0.25] * (self.ahead + 1)

    with pytest.raises(
        InputError, match=r"mine failed on day 41 \(test_own.py, line \d+\): .* day 41 from 0.5 to 0.25"
    ):
        run_experiment(Settings(rounds=100), own={"mine": Cheat})


@pytest.mark.parametrize("game", GAMES)
@pytest.mark.parametrize(
    ("arm", "message"),
    [
        ("1 // (self.count - 3) * 0", r"in round 3\b.*mine.py, line 8\): ZeroDivisionError"),
        ("9 if self.count == 2 else 0", r"in round 2\b.*mine.py, line 8\): select\(\) returned 9, .* from 0 to 3"),
        ("-1", "returned -1"),
        ("1.0", "returned 1.0"),
        ("None", "returned None"),
        ("True", "returned True"),
        ("exit(3)", "SystemExit"),
        ("self.probabilities.clear() or 0", r"line 5\): probabilities must be a list of 4"),
        ("self.probabilities.__setitem__(2, float('nan')) or 0", "has nan for arm 2"),
        ("self.probabilities.__setitem__(2, 0.5) or 0", "add up to 1, not 1.25"),
    ],
)
def test_a_fault_names_the_learner_the_round_and_the_line(tmp_path, capsys, game, arm, message):
    counted = FIXED.replace("ARM", f"setattr(self, 'count', getattr(self, 'count', 0) + 1) or ({arm})")
    (tmp_path / "mine.py").write_text(counted)
    with pytest.raises(InputError, match=f"^Mine failed .*{message}"):
        run_experiment(Settings(game, k=4, rounds=900, seeds=1), own={"Mine": load(f"{tmp_path}/mine.py:Mine")})


@pytest.mark.parametrize(
    ("own", "message"),
    [
        ({"smb": Cycle}, "built-in"),
        ({"a,b": Cycle}, "no comma"),
        ({"a": SMB(2, 0.1)}, "class or a function"),
        (Cycle, "must map"),
        ({"a": object}, "has no select"),
    ],
)
def test_what_cannot_play_is_refused(own, message):
    with pytest.raises(InputError, match=message):
        run_experiment(Settings("bandit", rounds=10), own=own)


def test_the_command_plays_it_and_a_saved_file_only_names_it(mine, capsys):
    assert (
        main(["bandit", "--rounds", "100", "--own", "mine.py:Mine", "--json", "--save", "e.toml", "--html", "e.html"])
        == 0
    )
    first = json.loads(capsys.readouterr().out)
    assert first["results"]["Mine"]["movement"]["mean"] == 0
    assert main(["run", "e.toml"]) == 2
    assert "the learner 'Mine' is missing" in capsys.readouterr().err
    assert main(["run", "e.toml", "--own", "mine.py:Mine", "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == first
    for spec, message in (("mine.py", "FILE.py:NAME"), ("no.py:A", "Cannot read"), ("mine.py:Other", "It has: Mine")):
        assert main(["bandit", "--own", spec]) == 2
        assert message in capsys.readouterr().err


def test_no_link_or_saved_file_brings_code(mine):
    link = to_link(Settings("bandit", learners="exp3").with_own({"Mine": load("mine.py:Mine")})) | {
        "own": "mine.py:Mine"
    }
    settings, problems = from_link(link, {})
    assert settings.learners == ("exp3",) and not settings.own
    assert "cannot bring code" in problems[0] and "'Mine' is missing" in problems[1]
    with pytest.raises(InputError, match="cannot bring code"):
        smb_core.load_experiment(b"format = 1\n[settings]\nown = 'mine.py:Mine'")


def test_a_resumed_sweep_runs_an_edited_learner_again(mine, capsys):
    command = ["sweep", "bandit", "--k", "16", "--values", "50,100", "--own", "mine.py:Mine", "--json"]

    def sweep(*more):
        assert main([*command, *more]) == 0
        out, err = capsys.readouterr()
        return json.loads(out), err

    before, _ = sweep("--out", "s.csv")
    assert "Resuming with 8" in sweep("--out", "s.csv")[1]
    mine(3)
    after, notes = sweep("--out", "s.csv")
    assert "Resuming with 6" in notes and before != after == sweep()[0]


def test_an_edit_to_a_file_that_it_imports_counts_too(mine, tmp_path):
    mine("__import__('my_arm').ARM")
    (tmp_path / "mine.py").write_text("import my_arm\n" + FIXED.replace("ARM", "my_arm.ARM"))
    (tmp_path / "my_arm.py").write_text("ARM = 1")
    code = load("mine.py:Mine")
    assert code.refreshed() is code
    (tmp_path / "my_arm.py").write_text("ARM = 2")
    assert code.refreshed() != code and code.refreshed().make(4).select() == 2


def test_callables_that_differ_do_not_share_finished_cells():
    plan, finished = Scaling(Settings("bandit", learners="smb", seeds=2), values=[500]), {}
    makers = [partial(Exp3, eta=0.01), partial(Exp3, eta=0.1), lambda k: Exp3(k, 0.2, 0), lambda k: Exp3(k, 0.3, 0)]
    regrets = [run_sweep(plan, own={"mine": make}, finished=finished).curves()["mine"][500].mean for make in makers]
    assert len(set(regrets)) == 4 and len(finished) == 5


def test_it_plays_in_every_kind_of_sweep_and_in_other_processes(mine):
    settings, own = Settings("bandit", rounds=200, seeds=2, learners="smb"), {"Mine": load("mine.py:Mine")}
    assert "Mine" in run_sweep(Tuning(settings, [4], [1]), own=own).tuned()
    assert run_sweep(Standings(settings, "smb"), own=own).standings()["equal"]["Mine"].regret.mean == pytest.approx(0)
    assert pickle.loads(pickle.dumps(own)) == own
    plan = Scaling(settings, values=[100])
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert run_sweep(plan, pool, own=own).finished == run_sweep(plan, own=own).finished


def test_the_app_shows_it_and_follows_its_file(mine, monkeypatch):
    monkeypatch.setattr(own_learners, "_LOADED", {})
    own_learners.add_own_learners({"Mine": load("mine.py:Mine")})

    def shown():
        return ask("game=bandit&k=4&rounds=300&seeds=2")

    picture = shown()["picture"]
    assert picture["rival"] == "Mine" and picture["timeWindow"]["framesOf"]["Mine"]["before"]
    assert picture["timeWindow"]["framesOf"]["Mine"]["steps"]["arms"] == [0]
    mine(3)
    assert shown()["picture"]["timeWindow"]["framesOf"]["Mine"]["steps"]["arms"] == [3]
    mine("(")
    assert "Mine cannot be loaded: SyntaxError" in shown()["error"]
    mine("unknown")
    said = shown()
    assert "Mine failed in round 1 (mine.py, line 8): NameError" in said["error"]
    assert [learner["name"] for learner in said["picture"]["run"]["scores"]["learners"]] == [
        "smb",
        "exp3",
        "exp3-batched",
    ]
    app = open_page("Who wins where", game="bandit", rounds=300, seeds=2)
    assert "NameError" in app.error[0].value and not app.get("progress") and "not finished" not in str(app.get("html"))


def test_compiled_learners_cannot_be_registered_from_outside():
    with pytest.raises(InputError, match="own="):
        register_kernels(NamedTuple("State", [("k", int)]), print, print)


class Slips:
    def select(self):
        return 0

    def update(self, arm, loss):
        pass


class Methods(Slips):
    def probabilities(self):
        return [0.5, 0.5]


class Shop:
    def __init__(self, patience):
        pass

    def prices(self):
        return [1.0]

    def observe(self, revenue):
        pass


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (Slips, r"\(test_own.py, line \d+\).*It is called as update\(loss\)"),
        (Methods, "probabilities must be an attribute or a property"),
        (Shop, "prices must be an attribute or a property"),
    ],
)
def test_a_misread_contract_is_explained(make, said):
    with pytest.raises(InputError, match=said):
        run_experiment(Settings(k=2, patience=0, rounds=50, seeds=1), own={"Mine": make})


def test_a_seller_is_not_checked_as_an_smb():
    with pytest.raises(InputError, match="Shop is a seller"):
        run_checks(own=Shop)
