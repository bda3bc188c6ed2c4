"""Phases, adversaries that react and attacks, as the server gives them to the stage."""

import threading
from concurrent.futures import CancelledError
from types import SimpleNamespace
from urllib.parse import urlencode

import numpy as np
import pytest

from smb_core import BuyerPhases, BuyerTable, LossTable, Settings, experiment_to_toml, run_experiment
from smb_core.experiments.links import to_link
from smb_core.files.exports import result_tables, snippet
from smb_core.games import new_game
from smb_core.own.code import own_adversary_code
from smb_core.support.estimates import Estimate
from smb_core.support.formatting import amount
from smb_core.ui import own_learners
from smb_core.ui.jobs import Job
from smb_core.ui.stage import attack
from smb_core.ui.tab import Tab
from tests.helpers import unpacked
from tests.stage.sentences import assert_says
from tests.ui.test_answers import SMALL, ask, assert_scores, drawing, menu_in, settings_in
from tests.ui.test_pages import messages
from tests.ui.test_uploads import uploaded

COLLAPSE = SMALL.replace(data=LossTable([[0] * 8, [1, 1, 0, 1, 1, 1, 1, 1]], starts=[0, 0.85]))
SHOP = Settings("pricing", k=4, rounds=2000, patience=3, seeds=2, learners="smb,exp3")
BOOM = SHOP.replace(data=BuyerPhases.from_rows([[0.25, 1, 0.25, 1, 1], [1, 1, 0.5, 0, 0.5]], [0, 0.6]))


def shading(said, name="smb"):
    """A row for each slice of time."""
    grid = said["picture"]["timeWindow"]["framesOf"][name]["shading"]
    return unpacked(grid["losses"]).reshape(-1, grid["bands"]) / 255


def kept(said):
    return (said["attack"] or {}).get("preset") or {"drawn-phases": said["picture"]["editable"]["phases"]}


def test_drawn_phases_keep_their_shape_for_another_horizon_and_k():
    tab = Tab()
    ask(tab=tab, commit=drawing([0] * 8))
    said = ask(tab=tab, commit=drawing(*COLLAPSE.data.losses.tolist(), starts=[0, 0.85]))
    assert settings_in(said) == COLLAPSE and said["picture"]["run"]["scores"]["benchmarks"] == []
    assert [label for label in menu_in(said, "adversary")["values"] if "Your" in label] == ["Your phases"]
    assert_scores(said["picture"]["run"]["scores"], COLLAPSE)
    changed = settings_in(ask(COLLAPSE, commit={"rounds": 500, "k": 4}))
    assert (changed.rounds, changed.data) == (500, LossTable([[0] * 4, [1, 0, 1, 1]], starts=[0, 0.85]))
    assert settings_in(ask(changed, commit={"k": 8})).data.losses[1].tolist() == [1, 1, 0, 0, 1, 1, 1, 1]
    assert "at most 8" in ask(commit=drawing(*[[0, 1]] * 9, starts=[i / 9 for i in range(9)]))["error"]


@pytest.mark.parametrize("game", ["bandit", "map"])
def test_a_preset_with_few_phases_plays_the_same_once_it_is_drawn(game):
    preset = Settings(game, adversary="switch", switches=2, noise=0, k=8, rounds=1000, seeds=1, learners="smb")
    said = ask(preset)
    drawn = new_game(settings_in(ask(preset, commit=kept(said)))).losses
    original = new_game(preset).losses
    np.testing.assert_allclose(drawn.means[drawn.phase], original.means[original.phase], atol=1e-4)
    assert not said["picture"]["editable"]["approximate"]


def test_other_presets_are_offered_as_the_phases_most_like_them():
    drift = ask(SMALL.replace(adversary="drift"))["picture"]["editable"]
    best = np.argmin(drift["phases"]["rows"], axis=1)
    assert drift["approximate"] and len(best) == 6 and (np.diff(best) >= 0).all() and best[0] < best[-1]
    two = ask(SHOP.replace(adversary="two-type", rich_share=0.3, low_value=0.4, rounds=20_000))
    assert two["picture"]["editable"]["phases"] == {"starts": [0], "rows": [[1, 1, 0.4, 0, 0.3]]}
    shift = ask(SHOP.replace(adversary="shift", spread=0.01))["picture"]["editable"]["phases"]
    assert shift["starts"] == [0, 0.5]
    np.testing.assert_allclose(np.array(shift["rows"])[:, [0, 2]], [[0.81, 0.79], [0.41, 0.39]])


@pytest.mark.parametrize(
    "settings",
    [SMALL.replace(adversary="chase"), Settings("continuum", rounds=300), SHOP.replace(data=BuyerTable([0.3, 0.9]))],
)
def test_some_games_cannot_be_drawn_on(settings):
    tab = Tab()
    tab.uploads = {settings.data.digest: settings.data} if settings.data else {}
    said = ask(settings, tab, commit=drawing([0, 1]))
    assert said["picture"]["editable"] is None and said["link"] == urlencode(to_link(settings))


def test_the_losses_behind_a_path():
    np.testing.assert_array_equal(shading(ask(COLLAPSE)), np.repeat(COLLAPSE.data.losses, [170, 30], axis=0))
    needle = SMALL.replace(data=LossTable([np.arange(128) != 77], starts=[0]))
    np.testing.assert_array_equal(shading(ask(needle))[0], np.arange(32) != 77 // 4)
    # At best a price earns about 0.5, and it loses the share of that which it does not.
    np.testing.assert_allclose(shading(ask(BOOM))[[0, -1]], [[0.5, 1, 1, 1], [0.5, 0, 0.25, 0]], atol=0.08)


def test_on_a_map_they_stand_in_the_order_of_its_tree():
    settings = Settings("map", k=8, rounds=400, seeds=1, data=LossTable([np.arange(8) / 7], starts=[0]))
    said = ask(settings)
    arms = said["picture"]["run"]["map"]["arms"]
    assert arms != sorted(arms)
    np.testing.assert_allclose(shading(said)[0], np.array(arms) / 7, atol=0.01)


def test_chase_follows_each_learner():
    said = ask(SMALL.replace(adversary="chase"), more="&zoom=rounds&at=500&bound=true")
    run, window = said["picture"]["run"], said["picture"]["timeWindow"]
    for name, frames in window["framesOf"].items():
        previous = unpacked(frames["trails"]).reshape(len(window["times"]), -1)[:, 1]
        expected = np.arange(8) // 4 == previous[:, None] // 4
        own = unpacked(frames["landscape"]["heights"]).reshape(-1, 8)[frames["landscape"]["row"]]
        np.testing.assert_array_equal(own, expected)
        np.testing.assert_array_equal(shading(said, name), expected)
        assert not run["axes"][name]["stars"]
    assert "regret" not in run["bound"] and run["scores"]["benchmarks"] == ["policy"] and "★" not in run["best"]


def test_policy_regret_is_charted_and_exported():
    chase = SMALL.replace(adversary="chase")
    picture = ask(chase, commit={"against": "policy"})["picture"]
    assert_scores(picture["run"]["scores"], chase, "policy")
    assert "policy regret. SMB's guarantee does not apply" in picture["timeWindow"]["sentences"]["exp3"][-1]
    result = run_experiment(chase)
    assert "best_action" not in result_tables(result)["summary"]
    assert set(result_tables(result.against("policy"))["curves"]["against"]) == {"policy"}


@pytest.mark.parametrize("settings", [COLLAPSE, BOOM, COLLAPSE.replace(game="map", data=COLLAPSE.data, rounds=99)])
def test_the_exported_code_holds_the_phases(settings):
    names = {}
    exec(snippet(settings), names)
    assert names["settings"] == settings


def test_the_market_and_your_data_take_phases_of_buyers():
    days = ask(BOOM, page="market", more="&day=1200")["picture"]["days"]
    values = {buyer["day"]: buyer["value"] for buyer in days["sellers"]["smb"]["buyers"]}
    assert {value for day, value in values.items() if day < 1200} == {0.25}
    assert {value for day, value in values.items() if day >= 1200} == {0.5, 1}
    app = uploaded("Saved experiment", "boom.toml", experiment_to_toml(BOOM).encode())
    assert "after day 1,200" in " ".join(messages(app.markdown)) and app.button(key="use_data")


MINE = """
class Mine:
    def __init__(self, k):
        self.k, self.last = k, 0

    def losses(self):
        return [{loss} * (arm == self.last) for arm in range(self.k)]

    def observe(self, arm):
        self.last = arm
"""


def test_a_users_adversary_is_in_the_menu_and_its_faults_are_messages(tmp_path, monkeypatch):
    file, short = tmp_path / "mine.py", SMALL.replace(rounds=200)
    file.write_text(MINE.format(loss=1))
    monkeypatch.setattr(own_learners, "_ADVERSARY", {})
    own_learners.add_own_adversary(own_adversary_code(f"{file}:Mine"))
    mine = short.replace(own_adversary=f"{file}:Mine")
    said = ask(short, commit={"adversary": menu_in(ask(short), "adversary")["values"]["Mine"]})
    assert_scores(said["picture"]["run"]["scores"], mine)
    assert "Mine" in menu_in(ask(said["link"], commit={"adversary": "needle"}), "adversary")["values"]
    assert "Mine" not in menu_in(ask(SHOP), "adversary")["values"]
    names = {}
    exec(snippet(mine), names)
    assert names["settings"] == mine

    for loss, cause in (("7.5", "7.5"), ("nothing", "line 7"), ("(((", "mine.py")):
        file.write_text(MINE.format(loss=loss))
        error = ask(said["link"])["error"]
        assert cause in error and "Traceback" not in error


@pytest.mark.parametrize("name", ["own", "own_adversary"])
def test_a_browser_cannot_bring_code(tmp_path, name):
    file = tmp_path / "mine.py"
    file.write_text(f"open({str(tmp_path / 'ran')!r}, 'w').close()")
    change = {name: {"x": f"{file}:X"} if name == "own" else f"{file}:X"}
    assert "cannot be set from a browser" in ask(commit=change)["error"]
    assert not (tmp_path / "ran").exists()


TINY = Settings("bandit", k=4, rounds=400, seeds=4, learners="smb,exp3")
PRESS = {"id": "1", "learner": "exp3"}


@pytest.fixture
def short_search(monkeypatch):
    monkeypatch.setattr(attack, "_affordable_effort", lambda alone: 0.1)


@pytest.mark.parametrize(
    ("start", "named"),
    [(TINY, "“Two distant valleys”"), (TINY.replace(data=LossTable([[0, 1, 1, 1]], starts=[0])), "your drawing")],
)
def test_an_attack_ends_on_phases_and_compares_them_with_its_start(short_search, start, named):
    tab = Tab()
    while (said := ask(start, tab, attack=PRESS))["attack"]["running"]:
        pass
    assert said["attack"]["found"] and settings_in(said) == start
    said = ask(start, tab, commit=kept(said))
    after, before = (run_experiment(one).finals()["exp3"].mean for one in (settings_in(said), start))
    sentence = said["attack"]["sentence"]
    assert_says(sentence, "Worst found for Exp3: regret {} on new seeds, against {} on " + named, after, before)
    assert after > before and amount(after) in ask(said["link"], tab)["attack"]["sentence"]
    assert not ask(start, tab)["attack"]["sentence"]  # as after Back


def attacked(start, tab, learner, press="one"):
    while (said := ask(start, tab, attack={"id": press, "learner": learner}))["attack"]["running"]:
        pass
    return ask(start, tab, commit=kept(said))


def test_an_attack_is_never_below_a_preset(short_search):
    start = Settings("bandit", adversary="switch", k=8, rounds=1000, seeds=2, learners="smb,ucb2")
    trap, said = start.replace(adversary="trap"), attacked(start, Tab(), "ucb2")
    assert settings_in(said) == trap
    after, before = (run_experiment(one).finals()["ucb2"].mean for one in (trap, start))
    words = "Worst found for UCB2: regret {} on new seeds, against {} on “Abrupt switch”."
    assert_says(said["attack"]["sentence"], words, after, before)
    assert "Both are against the best fixed arm." in said["attack"]["sentence"]


def test_a_second_attack_does_not_call_the_first_a_drawing(short_search):
    tab = Tab()
    first = settings_in(attacked(TINY, tab, "exp3"))
    assert "on the last attack's phases" in attacked(first, tab, "smb", "two")["attack"]["sentence"]


@pytest.mark.parametrize(
    ("found", "said"),
    [(101, "Worst found for Exp3: regret 101 on new seeds, within noise of 100"), (50, "Nothing worse was found")],
)
def test_the_new_seeds_may_contradict_the_search(found, said):
    pressed = attack.Attack(PRESS, TINY)
    pressed._before = Estimate.of(np.array([98.0, 100, 102]))
    assert pressed._verdict(Estimate.of(found + np.array([-2.0, 0, 2]))).startswith(said)


@pytest.mark.parametrize("ending", [{}, {"attack": PRESS, "commit": {"k": 8}}, {"page": "round"}])
def test_a_search_ends_when_its_tab_moves_on(monkeypatch, ending):
    started, ended = threading.Event(), threading.Event()

    def endless(alone, progress, **_):
        started.set()
        try:
            while not ended.wait(0.005):
                progress(0.5)
        except CancelledError:
            ended.set()
            raise

    monkeypatch.setattr(attack, "find_worst_case", endless)
    monkeypatch.setattr(attack._SEARCHES, "_forgotten_seconds", 600)
    tab = Tab()
    assert ask(TINY, tab, attack=PRESS)["attack"]["running"] and started.wait(60)
    assert not ask(TINY, tab, **ending)["attack"]["running"]
    try:
        assert ended.wait(30)
    finally:
        ended.set()


def test_a_slow_picture_is_not_overtaken_by_the_search(monkeypatch):
    monkeypatch.setattr(attack._SEARCHES, "collect", lambda *_: Job())
    pressed, tab = attack.Attack(PRESS, TINY), Tab()

    def least_shown(least, awaits_picture):
        found = TINY.replace(data=LossTable([[least, 1, 1, 1]], starts=[0]))
        pressed._worst, pressed.awaits_picture = SimpleNamespace(settings=found), awaits_picture
        return pressed.follow(TINY, tab).data.losses.min()

    assert [least_shown(0.1, False), least_shown(0.2, True), least_shown(0.3, False)] == [0.1, 0.1, 0.3]


def test_an_attack_keeps_to_the_limit_on_work(monkeypatch):
    alone = TINY.replace(learners="exp3")
    limit = attack.work_of_search(alone) // 3
    monkeypatch.setattr(attack, "MAX_APP_WORK", limit)
    assert limit / 2 < attack.work_of_search(alone, attack._affordable_effort(alone)) <= limit
    monkeypatch.setattr(attack, "MAX_APP_WORK", 1000)
    tab = Tab()
    while (said := ask(TINY, tab, attack=PRESS))["attack"]["running"]:
        pass
    assert "too much work" in said["error"] and not said["attack"]["found"] and said["picture"]
