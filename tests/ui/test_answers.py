"""The server's side of the live stage."""

import json
import threading
from concurrent.futures import CancelledError, ThreadPoolExecutor
from urllib.parse import parse_qsl, quote, urlencode

import numpy as np
import pytest
from scipy import stats

from smb_core import BuyerTable, LossTable, Places, Settings, run_experiment
from smb_core.experiments.fairness import fairness_of
from smb_core.experiments.links import PROFILE_NAME, from_link, to_link
from smb_core.games import new_game
from smb_core.games.losses import LossGame
from smb_core.support.formatting import amount
from smb_core.ui.cache import BoundedCache, cached
from smb_core.ui.jobs import Job, Jobs
from smb_core.ui.stage.answers import answer
from smb_core.ui.state import remember
from smb_core.ui.tab import Tab
from smb_core.ui.views import VIEW_FIELDS
from tests.helpers import unpacked

SMALL = Settings("bandit", k=8, rounds=3000, seeds=3, learners="smb,exp3")


def position_in(address, page):
    """The browser's part, for well-formed addresses. tests/js/address.test.js has the real one."""
    link = dict(parse_qsl(address))
    at, draw = link.get("day" if page == "market" and "day" in link else "at"), link.get("round")
    anchor = int(link.get("start", 1)) - 1
    shown = int(at) if at else anchor + int(link.get("span", 0))
    zoom = "rounds" if link.get("zoom") == "rounds" else link.get("span", "run")
    return {"time": shown - 1 if shown else None, "draw": draw and int(draw), "zoom": zoom, "anchor": anchor}


def ask(address=SMALL, tab=None, more="", **given):
    address = urlencode(to_link(address)) if isinstance(address, Settings) else address
    usual = {"id": "1", "page": "overview", "address": address + more, "commit": {}, "draft": {}}
    request = json.dumps(usual | {"position": position_in(address + more, given.get("page"))} | given)
    tab = tab or Tab()
    while (said := json.loads(answer(request, tab)))["progress"]:
        pass
    if said["gameInstead"] and "commit" not in given:  # as the browser does
        return ask(address, tab, more, commit={"game": said["gameInstead"]}, **given)
    return said


def drawing(*rows, starts=(0,)):
    return {"drawn-phases": {"rows": rows, "starts": starts}}


def settings_in(said):
    settings, problems = from_link({k: v for k, v in parse_qsl(said["link"]) if k not in VIEW_FIELDS}, {})
    assert not problems
    return settings


def assert_scores(scores, settings, against="fixed"):
    result = run_experiment(settings).against(against)
    for learner in scores["learners"]:
        expected = result.learners[learner["name"]].curves["regret"].mean(axis=0)
        assert np.array_equal(unpacked(learner["curves"]["regret"]["mean"]), expected)


def test_the_empty_address_opens_on_two_valleys_and_any_other_keeps_its_meaning():
    bare, other = ask(""), ask("present=true")
    assert settings_in(bare) == Settings("bandit", adversary="two-valleys", k=32, learners="smb,exp3")
    assert settings_in(other) == Settings()


def test_pricing_opens_where_smb_learns_and_drops_cost_exp3_more_than_they_win():
    said = ask("", commit={"game": "pricing"})
    settings, window = settings_in(said), said["picture"]["timeWindow"]
    last = unpacked(window["framesOf"]["smb"]["before"])[-settings.arms :]
    assert last.max() > 0.5 and 0 <= settings.value - (last.argmax() + 1) / settings.arms < 1 / settings.arms
    given, won = (run_experiment(settings).learners["exp3"].final(part).mean for part in ("discounts", "waiting_sales"))
    assert given > 2 * won
    assert window["sentences"]["exp3"][-1].endswith(f"cost it {given:,.0f} in discounts, and win {won:,.0f} in sales.")


def test_the_sentence_says_when_waiting_helps_exp3():
    settings = Settings(adversary="bell", patience=10, rounds=20_000, seeds=2)
    found = run_experiment(settings).learners["exp3"]
    assert found.final("waiting_sales").mean > found.final("discounts").mean
    assert "At Exp3's prices waiting helps" in ask(settings)["picture"]["timeWindow"]["sentences"]["exp3"][-1]


def test_a_game_comes_back_with_its_settings_pin_rival_and_drawn_landscape():
    drawn = ask(commit=drawing([0.1, 0.5, 0.3, 0.9]) | {"rival": "ucb2"})
    bandit = ask(drawn["link"], commit={"pin": drawn["toolbar"]["pin"]["link"]})["link"]
    pricing = ask(bandit, commit={"game": "pricing", "rounds": 500, "patience": 2, "present": True})["link"]
    assert not {"pin", "row", "rival"} & dict(parse_qsl(pricing)).keys()
    back = ask(pricing, commit={"game": "bandit", "left": bandit})["link"]
    assert dict(parse_qsl(back)) == dict(parse_qsl(bandit)) | {"present": "true"}
    lost = ask(pricing, commit={"game": "bandit", "left": "game=bandit&rounds=500&data=0123"})
    assert "a link cannot carry" in lost["error"] and settings_in(lost) == Settings("bandit", rounds=500)


def menu_in(said, name):
    (menu,) = (one for one in said["toolbar"]["choices"] if one["name"] == name)
    return menu | {"values": {option["label"]: option["value"] for option in menu["options"]}}


@pytest.mark.parametrize(
    ("start", "kind", "table", "menu", "built_in"),
    [
        (SMALL, "data", LossTable([[0.1, 0.5], [0.2, 0.3]], name="mine.csv"), "adversary", "needle"),
        (SMALL, "data", LossTable([0.1, 0.5, 0.3], name=PROFILE_NAME), "adversary", "needle"),
        (Settings(rounds=300, seeds=2), "data", BuyerTable([0.3, 0.9]), "adversary", "bell"),
        (Settings("map", rounds=300, seeds=2), "places", Places([[0, 0], [3, 1], [5, 5]]), "layout", "ring"),
    ],
)
def test_a_table_stays_in_its_menu_until_it_is_removed(start, kind, table, menu, built_in):
    tab, settings = Tab(), start.replace(**{kind: table}).replace(rounds=300)
    remember(settings, tab)
    away = ask(settings, tab, commit={menu: built_in})
    offered = menu_in(away, menu)
    assert (offered["value"], offered["removable"]) == (built_in, False)
    assert table.name not in menu_in(ask("game=continuum&rounds=50", tab), "adversary")["values"]

    back = ask(away["link"], tab, commit={menu: offered["values"][table.name]})
    assert getattr(from_link(dict(parse_qsl(back["link"])), tab.uploads)[0], kind) == table
    assert menu_in(back, menu)["removable"]
    removed = ask(back["link"], tab, commit={"remove": menu})
    assert getattr(settings_in(removed), kind) is None and table.name not in menu_in(removed, menu)["values"]
    assert table.name in menu_in(ask(back["link"], tab), menu)["values"]  # as after Back


def test_only_earlier_versions_of_a_table_are_ever_dropped():
    tab = Tab()
    files = [LossTable([[0, 1], [1, 0]], name=f"{number}.csv") for number in range(6)]
    versions = [LossTable([[0, 1], [number / 10, 0]], name="edited.csv") for number in range(6)]
    for table in (*files, *versions):
        remember(Settings(data=table), tab)
    assert tab.tables_for("bandit") == [*files, versions[-1]]
    assert set(tab.uploads.values()) == {*files, *versions[2:]}


def test_a_rival_in_a_link_plays_until_it_is_taken_out():
    said = ask("game=bandit&rounds=500&rival=ucb2")
    assert said["picture"]["rival"] == "ucb2" and "ucb2" in settings_in(said).learners
    assert ask(said["link"], commit={"learners": ["smb", "exp3"]})["picture"]["rival"] == "exp3"


def test_a_time_between_two_frames_gets_a_frame_of_its_own():
    window = ask(more="&at=1234")["picture"]["timeWindow"]
    assert window["sentences"]["exp3"][window["times"].index(1233)].startswith("Round 1,234: SMB ")


@pytest.mark.parametrize("game", ["bandit", "continuum", "pricing"])
def test_fairness_is_the_mean_of_all_runs_with_its_interval(game):
    settings = Settings(game, k=4, rounds=4000, seeds=3, learners="smb,smb-no-rebalancing")
    sent = ask(settings, commit={"lazy-chart": "fairness"})["picture"]["fairness"]
    assert list(sent) == list(settings.learners)
    runs = np.array([fairness_of(new_game(settings), "smb", index, lambda share: None)[-1] for index in range(3)])
    np.testing.assert_allclose(unpacked(sent["smb"]["ratios"]["mean"])[-4:], runs.mean(axis=0))
    reach = stats.t.ppf(0.975, 2) * stats.sem(runs)
    np.testing.assert_allclose(unpacked(sent["smb"]["ratios"]["reach"])[-4:], reach, rtol=1e-5)


def test_a_learner_that_is_never_random_has_no_fairness():
    assert ask(more="&rival=ucb2&lazy-chart=fairness")["picture"]["fairness"]["ucb2"] is None


@pytest.mark.parametrize(
    "change",
    [{"k": 16}, {"eta_scale": 2}, {"rival_eta_scale": 2}, {"move_cost": 0}, {"rounds": 2000}, {"adversary": "drift"}],
)
def test_a_draft_is_previewed_from_one_run_and_a_commit_gets_them_all(change):
    start = SMALL.replace(seed=11)
    ask(start)  # so that whatever is wrongly reused is there to be
    draft = ask(start, draft=change)
    assert draft["picture"]["preview"] and settings_in(draft) == start
    assert_scores(draft["picture"]["run"]["scores"], start.replace(seeds=1, **change))
    done = ask(start, commit=change)
    assert not done["picture"]["preview"] and settings_in(done) == start.replace(**change)
    assert_scores(done["picture"]["run"]["scores"], start.replace(**change))


def test_each_span_has_its_own_path():
    windows = [ask(more=f"&span=100&start={start}")["picture"]["timeWindow"] for start in (1, 1235)]
    assert [(window["start"], window["stop"]) for window in windows] == [(0, 100), (1234, 1334)]
    assert windows[0]["framesOf"]["exp3"]["steps"] != windows[1]["framesOf"]["exp3"]["steps"]


def test_tables_that_differ_in_one_number_have_their_own_pictures():
    tab, tables = Tab(), [LossTable([[0.1, 0.5], [0.2, last]]) for last in (0.3, 0.9)]
    tab.uploads = {table.digest: table for table in tables}
    for table in tables:
        settings = Settings(data=table, rounds=500, seeds=2)
        assert_scores(ask(settings, tab)["picture"]["run"]["scores"], settings)


def test_a_pin_stays_until_the_game_changes():
    pin = "&pin=" + quote(ask()["toolbar"]["pin"]["link"], safe="")
    said = ask(more=pin, commit={"eta_scale": 4})
    assert_scores(said["picture"]["pinned"], SMALL)
    shown, pinned = ([one["short"] for one in said["toolbar"]["pin"][name]] for name in ("shown", "pinned"))
    assert (shown, pinned) == ([None, "k 8", "η 4×", "cost 1×", "T 3k"], [None, "k 8", "η 1×", "cost 1×", "T 3k"])
    assert "pin=" not in ask(more=pin, commit={"game": "continuum", "rounds": 100})["link"]
    broken = ask(more="&pin=k%3D0")
    assert "pinned result cannot be shown. k must be" in broken["error"] and broken["picture"]["pinned"] is None


def test_drawn_losses_become_a_profile_that_follows_k():
    drawn = settings_in(ask(commit=drawing([0.0, 0.2, 0.4, 0.6, 0.6, 0.4, 0.2, 0.0])))
    assert (drawn.rounds, drawn.data.losses[0, 1]) == (3000, 0.2)
    assert settings_in(ask(drawn, commit={"k": 4})).data.losses.tolist() == [[0.1, 0.5, 0.5, 0.1]]


def test_a_new_rival_joins_the_learners():
    said = ask(commit={"rival": "exp3-batched"})
    assert list(said["picture"]["timeWindow"]["framesOf"]) == ["smb", "exp3-batched"]
    assert settings_in(said).learners == ("smb", "exp3", "exp3-batched")


def test_refusals_leave_the_controls():
    said = ask("rounds=10000000&seeds=1000")
    assert "the limit is" in said["error"] and said["picture"] is None and len(said["toolbar"]["sliders"]) == 4
    said = ask(commit={"k": 1})
    assert said["error"].endswith("The change was not made.") and settings_in(said) == SMALL


def test_thirty_tabs_on_one_link_cost_one_computation(monkeypatch):
    runs, score = [], LossGame.score
    monkeypatch.setattr(LossGame, "score", lambda game, *run: runs.append(run[:2]) or score(game, *run))
    with ThreadPoolExecutor(30) as pool:
        answers = list(pool.map(ask, [SMALL.replace(seed=12, rounds=100_000)] * 30))
    assert sorted(runs) == [(name, index) for name in ("exp3", "smb") for index in range(3)]
    assert all(said == answers[0] for said in answers)


def test_thirty_tabs_dragging_each_get_their_own_result():
    def drag(seed):
        tab, start = Tab(), SMALL.replace(seed=seed)
        ask(start, tab, draft={"eta_scale": 4})
        return ask(start, tab, commit={"eta_scale": 2})

    with ThreadPoolExecutor(30) as pool:
        for seed, said in enumerate(pool.map(drag, range(30))):
            assert_scores(said["picture"]["run"]["scores"], SMALL.replace(seed=seed, eta_scale=2))


def test_slow_work_reports_its_progress_and_ends_once_nobody_wants_it():
    jobs, started = Jobs(), threading.Event()

    def endless(report):
        while True:
            report(0.25)
            started.set()

    job = jobs.collect("a", "slow", endless, True, 0)
    assert isinstance(job, Job) and started.wait(30) and job.share == 0.25
    assert jobs.collect("b", "slow", endless, True, 0) is job
    assert jobs.collect("a", "quick", lambda report: 7, False, 30) == 7
    assert jobs.collect("b", "slow", endless, True, 0.2) is job
    jobs.collect("b", "quick", lambda report: 7, False, 30)
    assert isinstance(job.future.exception(30), CancelledError)


def test_work_that_was_interrupted_is_done_by_the_next_to_ask():
    with pytest.raises(ZeroDivisionError):
        cached("interrupted", lambda: 1 / 0)
    assert cached("interrupted", lambda: 5) == 5


def test_the_cache_stays_within_its_bytes():
    cache = BoundedCache(1_000_000)
    for key in range(20):
        cache.put(key, LossTable(np.zeros((10_000, 2))))
    cache.put("too large", np.zeros(200_000))
    assert [key for key in [*range(20), "too large"] if cache.get(key) is not None] == [15, 16, 17, 18, 19]
    assert cache.size <= 1_000_000


def test_the_moving_benchmark_changes_the_curves_the_pinned_result_the_sentences_and_the_bound():
    settings = SMALL.replace(adversary="switch", learners="smb,ucb2")
    pinned = settings.replace(adversary="drift")
    more = f"&bound=true&pin={quote(urlencode(to_link(pinned)))}"
    fixed, said = ask(settings, more=more)["picture"], ask(settings, more=more, commit={"against": "moving"})
    moving = said["picture"]
    assert "against=moving" in said["link"]
    assert_scores(fixed["run"]["scores"], settings)
    assert_scores(fixed["pinned"], pinned)
    assert_scores(moving["run"]["scores"], settings, "moving")
    assert_scores(moving["pinned"], pinned, "moving")
    assert (list(moving["run"]["bound"]), len(fixed["run"]["bound"])) == (["movement"], 3)
    for picture in (fixed, moving):
        smb, ucb2 = (unpacked(one["curves"]["regret"]["mean"]) for one in picture["run"]["scores"]["learners"])
        sentences = picture["timeWindow"]["sentences"]["ucb2"][-len(smb) :]
        for sentence, *regrets in zip(sentences, smb, ucb2, strict=True):
            assert all(amount(regret) in sentence for regret in regrets)
            assert sentence.lower().endswith("try the moving benchmark.") == (min(regrets) < 0)
            assert sentence.endswith("against the moving benchmark.") == (picture is moving)


def test_the_market_follows_the_benchmark_and_a_steady_game_ignores_it():
    shift = Settings(adversary="shift", rounds=3000, seeds=2, learners="smb,exp3")
    assert_scores(ask(shift, more="&against=moving", page="market")["picture"]["run"]["scores"], shift, "moving")
    fixed, moving = (ask(more=f"&bound=true&against={against}")["picture"] for against in ("fixed", "moving"))
    assert (fixed["run"], fixed["timeWindow"]) == (moving["run"], moving["timeWindow"])
    assert not fixed["run"]["scores"]["benchmarks"]
