"""The three pages that compare learners: their controls and sentences against what they played."""

import html
import json
import re
from concurrent.futures import CancelledError
from urllib.parse import parse_qsl

import pytest

from smb_core import BuyerTable, LossTable, Scaling, Settings, Standings, Tuning, run_experiment, run_sweep
from smb_core.own.code import load
from smb_core.support.estimates import Estimate
from smb_core.support.formatting import amount
from smb_core.ui.cache import SHARED
from smb_core.ui.compare.standings import changed_without_data
from smb_core.ui.compare.worst_found import EFFORTS, search, worst_found
from smb_core.ui.state import State, read_address, remember
from smb_core.ui.tab import Tab
from smb_core.worst.result import WorstCase, WorstCases
from tests.ui.test_pages import messages, open_page, ran, settings_of, verdict

LOSSES = Settings(data=LossTable([[0.1, 0.5, 0.9]] * 365), seeds=1)
BUYERS = Settings(data=BuyerTable([0.5] * 365, [7] * 365), k="auto", seeds=1)


def with_upload(title, settings, **views):
    app = open_page("Your data")
    remember(settings, app.session_state["tab"])
    app.switch_page(f"pages/{title}.py")
    app.query_params.update(State(settings, views).link())
    app.session_state["more"] = True
    return ran(app)


def sliders(app):
    (toolbar,) = app.get("bidi_component")
    shown = json.loads(toolbar.proto.bytes)["toolbar"]["sliders"]
    return {slider["name"]: slider["stops"][slider["index"]] for slider in shown}


def said(app):
    return " ".join(messages([*app.markdown, *app.caption])).replace("\u00a0", " ")


def test_after_an_upload_who_wins_where_shows_the_settings_that_it_plays():
    app = with_upload("compare", LOSSES)
    shown = sliders(app)
    assert (shown["k"], shown["rounds"]) == (3, 100_000) and settings_of(app) == LOSSES
    assert verdict(app) == run_sweep(Standings(Settings("bandit", seeds=1, **shown))).verdict()
    app = ran(app.button_group(key="set_size").set_value("64"))
    assert not app.error and (sliders(app)["k"], sliders(app)["rounds"]) == (64, 100_000)


def test_more_offers_nothing_that_the_upload_would_refuse():
    app = with_upload("compare", BUYERS)
    assert app.number_input(key="set_exact_k").value == sliders(app)["k"] == Settings(patience=7, k="auto").arms
    assert app.number_input(key="set_exact_k").value != BUYERS.arms
    assert "set_waiting" not in app.session_state


@pytest.mark.parametrize(
    ("settings", "changes", "is_kept"),
    [
        (LOSSES, {"eta_scale": 2}, True),
        (LOSSES, {"rounds": 1000}, True),
        (LOSSES, {"rounds": 365}, False),  # with the table, that would mean its length and be reset
        (LOSSES, {"k": 64}, False),
        (BUYERS, {"k": 64}, True),
        (BUYERS, {"patience": 5}, False),
    ],
)
def test_a_change_on_who_wins_where_keeps_the_upload_in_play_if_it_can(settings, changes, is_kept):
    after = changed_without_data(State(settings), changes, Tab()).settings
    assert after.replace(data=None) == settings.replace(data=None).replace(**changes)
    assert (after.data == settings.data) == is_kept


@pytest.mark.parametrize(
    ("game", "holder", "horizon", "root", "sizes"),
    [("bandit", "exp3-batched", "T", 20, (32, 8)), ("pricing", "exp3-blocks", "(T/τ̄)", 7, (8, 2))],
)
def test_the_sentence_on_two_sizes_counts_smbs_wins_at_each(game, holder, horizon, root, sizes):
    settings = Settings(game, k=sizes[0], rounds=8000, seeds=1)
    text = said(open_page("Who wins where", game=game, k=sizes[0], rounds=8000, seeds=1))
    assert f"k of about {horizon}^⅓ or more, which is {root} here. SMB beats {settings.roster[holder].label} on" in text
    for k in sizes:
        runs = run_sweep(Standings(settings.replace(k=k), ["smb", holder])).runs()
        regrets = runs.pivot(index="adversary", columns="learner", values="regret")
        wins, worst = (regrets["smb"] < regrets[holder]).sum(), regrets.max()
        cases = f"worst preset {worst['smb']:,.0f} against {worst[holder]:,.0f}"
        assert f"{wins} of {len(regrets)} adversaries at k = {k} ({cases})" in text


def test_with_several_seeds_the_sentence_says_that_it_counts_only_wins_beyond_noise():
    text = said(open_page("Who wins where", game="bandit", k=16, rounds=500, seeds=2))
    assert "SMB beats Batched Exp3 beyond noise on" in text


def test_scaling_shows_k_on_its_slider_or_else_at_its_points():
    link = {"game": "bandit", "k": 5, "seeds": 2, "longest": 4096}
    free, held = open_page("Scaling", **link), open_page("Scaling", hold_k=True, **link)
    assert "k" not in sliders(free) and "from 8 at T = 512 to 16 at T = 4,096." in said(free)
    assert sliders(held)["k"] == 5 and "k follows" not in said(held)
    for app, k in ((free, 16), (held, 5)):
        plan = Scaling(Settings("bandit", k=k, seeds=2), values=[4096], hold_k=True)
        assert verdict(app) == run_sweep(plan).verdict()


@pytest.mark.parametrize("page", ["scaling", "tuning"])
def test_the_other_two_pages_play_the_upload_and_name_their_benchmark(page):
    app = with_upload(page, LOSSES, longest=4096, against="moving")
    assert "k" not in sliders(app) and "regret is against the best fixed arm" in said(app)
    if page == "scaling":
        assert "rounds" not in sliders(app) and verdict(app) == run_sweep(Scaling(LOSSES, values=[4096])).verdict()
    else:
        assert sliders(app)["rounds"] == 365 and verdict(app) == run_sweep(Tuning(LOSSES)).tuning_gain("smb")
        assert "another game" not in said(app)


def test_the_best_cell_opens_against_the_benchmark_of_its_grid():
    app = open_page("Tuning", game="bandit", adversary="switch", rounds=500, seeds=1, learners="smb", against="moving")
    (link,) = (link.proto.query_string for link in app.get("page_link") if "best cell" in link.proto.label)
    assert "adversary=switch" in link and "against" not in link


def columns(app):
    """By heading, each learner's figure and the state that its link opens, or None while it is awaited."""
    (table,) = (part.proto.body for part in app.get("html") if 'class="standings"' in part.proto.body)
    headings = re.findall(r'<th scope="col" class=.*?>(.*?)</th>', table)
    cells = [re.search(r'href="./\?(.*?)".*?">(?:[★≈] )?(.*?)<', cell) for cell in re.findall("<td.*?</td>", table)]
    found = [cell and (cell[2], read_address(dict(parse_qsl(html.unescape(cell[1]))), Tab())[0]) for cell in cells]
    return {heading: found[index :: len(headings)] for index, heading in enumerate(headings)}


def assert_each_opens_on_its_figure(column, learners):
    for name, (figure, state) in zip(learners, column, strict=True):
        assert amount(run_experiment(state.settings).against(state["against"]).finals()[name].mean) == figure


@pytest.mark.parametrize("game", ["map", "pricing"])
def test_the_worst_found_arrives_after_the_table_and_opens_in_the_explorer(game):
    link = {"game": game, "k": 4, "rounds": 600, "seeds": 3}
    app, settings = open_page("Who wins where", **link), Standings(Settings(**link)).settings
    assert all(columns(app)["Worst preset"]) and not any(columns(app)["Worst found"])
    assert "worst found" not in verdict(app) and "worst case" not in verdict(app)
    search(settings, EFFORTS[0], lambda share: None)
    shown = columns(ran(app))
    assert_each_opens_on_its_figure(shown["Worst found"], settings.learners)
    found, presets = ([float(cell[0].replace(",", "")) for cell in shown[f"Worst {of}"]] for of in ("found", "preset"))
    assert all(more >= less for more, less in zip(found, presets, strict=True)) and found != presets
    assert f"'s {amount(min(found))}" in verdict(app).partition("mildest worst found")[2]
    assert "effort 0.1" in said(app) and worst_found(settings).next_effort == 1


def test_a_search_that_was_unlucky_on_new_seeds_gives_way_to_the_worst_preset():
    link = {"game": "bandit", "k": 4, "rounds": 500, "seeds": 2}
    settings = Standings(Settings(**link)).settings
    cases = {name: WorstCase(name, Estimate(0, 1, 2), "", settings) for name in settings.learners}
    SHARED.put(("worst found", settings, EFFORTS[0]), WorstCases(settings, EFFORTS[0], cases, False))
    shown = columns(open_page("Who wins where", **link))
    assert shown["Worst found"] == shown["Worst preset"]


def test_a_search_that_is_called_off_keeps_its_runs(monkeypatch):
    settings = Settings("bandit", k=4, rounds=500, seeds=2, learners="smb")

    def called_off(*arguments, finished, **options):
        finished[f"run {len(finished)}"] = [1.0]
        raise CancelledError

    monkeypatch.setattr("smb_core.ui.compare.worst_found.find_worst_case", called_off)
    for _ in range(2):
        with pytest.raises(CancelledError):
            search(settings, EFFORTS[0], None)
    assert len(SHARED.get(("searched", settings))) == 2 and worst_found(settings).cases is None


def test_a_search_is_not_begun_if_it_is_too_large_and_says_why_if_it_fails(tmp_path):
    code = "class Fragile:\n  def select(self): return 0\n  def update(self, loss): assert loss > 0"
    (tmp_path / "fragile.py").write_text(code)
    for large in (Settings("bandit", rounds=10**7, seeds=100), Settings("bandit", k=2048, rounds=100)):
        assert worst_found(large).next_effort is None and "smb-explorer worst-case" in worst_found(large).caption
    settings = Settings(
        "bandit", k=4, rounds=100, own={"Fragile": load(f"{tmp_path / 'fragile.py'}:Fragile")}, learners="Fragile"
    )
    search(settings, EFFORTS[0], lambda share: None)
    assert worst_found(settings).next_effort is None and "AssertionError" in worst_found(settings).caption


@pytest.mark.parametrize("link", [{"game": "continuum"}, {"game": "bandit", "against": "moving"}])
def test_there_is_no_worst_found_where_nothing_searches(link):
    assert list(columns(open_page("Who wins where", rounds=500, seeds=1, **link)))[-1] == "Worst preset"


def test_the_pages_offer_policy_regret_and_claim_no_guarantee_against_an_adversary_that_reacts():
    link = {"game": "bandit", "adversary": "chase", "k": 4, "rounds": 500, "seeds": 2}
    settings = Settings(**link)
    shown = columns(open_page("Who wins where", against="policy", **link))
    assert list(shown)[-3:] == ["Worst preset", "Worst found", settings.source_label]
    assert_each_opens_on_its_figure(shown[settings.source_label], Standings(settings).settings.learners)

    app = open_page("Scaling", longest=4096, **link)
    app = ran(app.button_group(key="set_against").set_value("policy"))
    assert verdict(app) == run_sweep(Scaling(settings, values=[4096], against="policy")).verdict()
    assert "guarantee does not apply" in said(app) and "guarantee is" not in said(app)

    app = open_page("Tuning", against="policy", learners="smb", **link)
    assert verdict(app).startswith("SMB has policy regret")
    (best,) = (link.proto.query_string for link in app.get("page_link") if "best cell" in link.proto.label)
    assert "against=policy" in best
