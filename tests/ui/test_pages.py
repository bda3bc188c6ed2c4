"""Every page under Streamlit's AppTest."""

import html
import re
from urllib.parse import urlencode

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from smb_core import Settings, Standings, run_experiment
from smb_core.experiments.presets import PRESETS, opening_of
from smb_core.games import GAMES
from smb_core.ui.page import PAGES
from tests.helpers import ROOT
from tests.ui.test_answers import ask

QUICK = {"rounds": 2000, "seeds": 2, "lab_games": 100, "longest": 4096}


STAGE_PAGES = {"Explorer": "overview", "Market": "market", "One round": "round"}


def open_page(title="Explorer", more=False, **link):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    if title != "Explorer":
        app.switch_page(PAGES[title])
    app.query_params.update({name: str(value) for name, value in link.items()})
    app.session_state["more"] = more
    return ran(app)


def ran(element):
    app = element.run()
    assert not app.exception
    return app


def verdict(app):
    (found,) = re.findall(r'class="verdict".*?>(.*)</p>', "\n".join(part.proto.body for part in app.get("html")))
    return html.unescape(found).replace("\u00a0", " ")


def messages(elements):
    return [re.sub(r"\\(.)", r"\1", element.value).replace("\u2060", "") for element in elements]


def settings_of(app):
    return app.session_state["state"].settings


def test_bare_pages_open_on_settings_that_show_their_point():
    assert "SMB is ahead" in verdict(open_page("Scaling"))
    assert settings_of(open_page("Market")) == opening_of("pricing")
    assert settings_of(open_page("Market", seller="exp3")) == Settings()
    assert settings_of(open_page("Lab", lab_games=30)) == settings_of(open_page("Explorer"))


# Presenting alternates as on a chessboard, so that every page and every game meets both modes.
@pytest.mark.parametrize(
    ("title", "game", "present"),
    [(title, game, (row + column) % 2 == 1) for row, title in enumerate(PAGES) for column, game in enumerate(GAMES)],
)
def test_every_page_opens_in_every_game(title, game, present):
    app = open_page(title, more=True, game=game, present=present, **QUICK)
    assert not app.error and not app.sidebar.children
    assert app.get("bidi_component") or title == "Your data"


@pytest.mark.parametrize("title", ["Explorer", "One round", "Market", "Scaling", "Tuning"])
@pytest.mark.parametrize(
    "link",
    [
        {"game": "bandit", "k": 2, "rounds": 1, "seeds": 1, "learners": "exp3"},
        {"game": "bandit", "k": 1024, "eta_scale": 10_000, "bound": True, "metric": "unit", "by_hand": True},
        {"game": "continuum", "k": 3, "stretch": True, "lipschitz": 256, "span": 1, "start": 99_999},
        {"game": "bandit", "row": "0,0,0", "measure": "loss_regret", "over": "k"},
        {"patience": 0, "k": 1000, "day": 10**7, "round": 10**7, "over": "patience"},
        {"patience": 1000, "rounds": 5000, "seeds": 1, "learners": "smb,exp3-epochs", "seller": "exp3-epochs"},
    ],
)
def test_settings_at_their_ends(title, link):
    assert not open_page(title, more=True, **QUICK | link).error
    for zoom in ("run", "rounds") if title in STAGE_PAGES else ():
        said = ask(urlencode(QUICK | link | {"zoom": zoom, "lazy-chart": "fairness"}), page=STAGE_PAGES[title])
        assert said["picture"] or said["error"].startswith("The run is too short for SMB to learn from any round.")


@pytest.mark.parametrize(("game", "name"), [(game, name) for game in GAMES for name in GAMES[game].catalogue])
def test_every_adversarys_parameters_have_controls(game, name):
    app = open_page("One round", more=True, game=game, adversary=name, **QUICK)
    for field in GAMES[game].catalogue[name].parameters:
        value = int(field.high) if field.whole else float(field.high)
        app = ran(app.slider(key=f"set_{name}_{field.name}").set_value(value))
        assert getattr(app.session_state["state"].settings, field.name) == value


def test_a_change_reaches_the_address_and_leaves_the_clock_where_it_was():
    app = ran(open_page("Market", more=True, at=77, **QUICK).select_slider(key="set_seeds").set_value(3))
    said = ask(urlencode({name: "".join(value) for name, value in app.query_params.items()}), page="market")
    assert (said["picture"]["run"]["seeds"], said["picture"]["time"]) == (3, 76)


def test_a_rival_from_another_game_gets_a_message():
    assert messages(open_page(rival="exp3-batched", **QUICK).error) == [
        "Batched Exp3 does not play this game, so it cannot be the rival."
    ]


def test_presets():
    app = ran(open_page("One round", more=True, **QUICK).selectbox(key="preset").select("SMB beats Exp3: two valleys"))
    assert settings_of(app) == PRESETS["SMB beats Exp3: two valleys"]


def test_a_mangled_address_gets_one_message_and_keeps_the_rest():
    app = open_page(k="[x](y)", **QUICK)
    assert messages(app.error) == ["k must be a whole number from 2 to 65,536, or auto; got '[x](y)'."]
    assert settings_of(app) == Settings(rounds=2000, seeds=2)


@pytest.mark.parametrize("title", ["Scaling", "Tuning"])
def test_too_much_work_is_refused_with_the_controls_still_there(title):
    app = open_page(title, more=True, rounds=10**7, seeds=1000)
    assert "the limit is" in messages(app.error)[0]
    assert app.select_slider(key="set_seeds").value == 1000


def test_a_link_without_its_data_says_so():
    assert "a link cannot carry" in messages(open_page(data="0123", **QUICK).error)[0]


@pytest.mark.parametrize(
    ("source", "text", "control"),
    [
        ("Losses from a file", "round,arm,reward\n1,a,1\n2,b,0\n3,b,1\n", "A log of pulls"),
        ("Losses from a file", "arm,t1,t2,t3\na,0,1,0\nb,1,0,1\n", "Arms in rows"),
        ("Losses from a file", "day,a,b\n1,0,1\n2,1,0\n3,1,1\n", "Arms"),
        ("Buyers from a file", "x,y\n5.5,2\n1.5,7\n3.5,3\n", "Value column"),
        ("Buyers from a file", "value,wait\n0.5,2\n0.1,7\n", "Patience column"),
    ],
)
def test_advice_on_an_upload_names_a_control_on_the_page(source, text, control):
    app = ran(open_page("Your data").button_group(key="source").set_value(source))
    app = ran(app.file_uploader[0].set_value(("mine.csv", text.encode(), "text/csv")))
    said = " ".join(messages([*app.error, *app.markdown[1:]]))
    assert f"“{control}”" in said and "--" not in said and "_" not in said
    assert control in [widget.label for widget in (*app.toggle, *app.text_input)]


def test_who_wins_where_opens_in_the_papers_range_and_says_what_changes_below_it():
    app = open_page("Who wins where")
    assert settings_of(app).arms == 64 and Settings("bandit").arms == 16
    worst = {}
    for k in (64, 16):
        regrets = [
            run_experiment(Settings("bandit", k=k, adversary=name, learners="smb,exp3-batched")).summary()["regret"]
            for name in Standings(Settings("bandit")).adversaries
        ]
        worst[k] = np.max(regrets, axis=0)
    assert worst[64][0] < worst[64][1] and worst[16][0] > worst[16][1]
    (sentence,) = (text for text in messages(app.markdown) if "The paper's claim" in text)
    for k, (smb, holding) in worst.items():
        assert f"at k = {k} (worst preset {smb:,.0f} against {holding:,.0f})" in sentence.replace("\u00a0", " ")


def test_who_wins_where_has_a_button_for_the_smaller_size():
    app = open_page("Who wins where", game="bandit", k=64, rounds=100_000, seeds=1)
    assert settings_of(ran(app.button_group(key="set_size").set_value("16"))).arms == 16
