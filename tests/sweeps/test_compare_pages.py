"""The three pages that compare learners: their controls and sentences against what they played."""

import json

import pytest

from smb_core import BuyerTable, LossTable, Scaling, Settings, Standings, Tuning, run_sweep
from smb_core.ui.compare.standings import changed_without_data
from smb_core.ui.state import State, remember
from smb_core.ui.tab import Tab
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
