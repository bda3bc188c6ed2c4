"""The page Your data."""

import json

import numpy as np
import pytest

from smb_core import BuyerTable, LossTable, Places, Settings, experiment_to_toml
from smb_core.charts.data import buyers_chart, losses_chart, places_chart
from smb_core.experiments.links import PROFILE_NAME, to_link
from tests.helpers import ROOT
from tests.ui.test_answers import ask
from tests.ui.test_pages import messages, open_page, ran, settings_of

ROADS = b",a,*b*,c\na,0,3,5\n*b*,3,0,4\nc,5,4,0\n"


def uploaded(source, name, content):
    app = ran(open_page("Your data").button_group(key="source").set_value(source))
    return ran(app.file_uploader[0].set_value((name, content, "text/plain")))


def test_a_table_of_distances_is_previewed_and_takes_losses_by_name():
    app = uploaded("Places from a file", "roads.csv", ROADS)
    assert "approximate" in " ".join(messages(app.markdown)) and app.button(key="use_data")
    (trace,) = json.loads(app.get("plotly_chart")[0].proto.spec)["data"]
    assert trace["text"] == ["a", "*b*", "c"]
    app = ran(app.file_uploader[1].set_value(("losses.csv", b"c,a,d\n0.1,0.2,0.4\n", "text/csv")))
    assert "The place '*b*' has no column" in messages(app.error)[0]
    app = ran(app.file_uploader[1].set_value(("losses.csv", b"c,a,*b*\n0.1,0.2,0.4\n", "text/csv")))
    assert not app.error and "1 round of 3 arms" in " ".join(messages(app.markdown))
    opening = " ".join(part.proto.body for part in ran(app.button(key="use_data").click()).get("html"))
    assert all(part in opening for part in ("game=map", "rounds=100000", "&data=", "&places="))


def switch(app, label):
    return next(toggle for toggle in app.toggle if toggle.label == label)


def test_the_losses_outlast_an_error_in_their_places():
    app = uploaded("Places from a file", "towns.csv", b"name,x,y\na,0,0\nb,3,0\nc,3,4\n")
    app = ran(app.file_uploader[1].set_value(("sales.csv", b"a,b,c\n0.1,0.2,0.4\n", "text/csv")))
    app = ran(switch(app, "Higher is better").set_value(True))
    app = ran(switch(app, "Read as distances").set_value(True))
    assert "must be square" in messages(app.error)[0] and "“From column”" in messages(app.error)[0]
    assert switch(app, "Higher is better").value and "use_data" not in [button.key for button in app.button]
    app = ran(switch(app, "Read as distances").set_value(False))
    assert app.dataframe[1].value.to_numpy().tolist() == [[0.9, 0.8, 0.6]]


def test_the_preview_has_the_first_rows_and_the_last():
    rows = "".join(f"{row / 100},0\n" for row in range(2, 31))
    table = uploaded("Losses from a file", "ramp.csv", f"a,b\n{rows}".encode()).dataframe[0].value
    assert table["0: a"].to_dict() == {row: row / 100 for row in (2, 3, 4, 5, 27, 28, 29, 30)}


def test_the_pictures_hold_every_number():
    losses = np.random.default_rng(0).random((800, 3))
    (cells,) = losses_chart(LossTable(losses)).data
    assert cells.z == pytest.approx((losses[::2] + losses[1::2]).T / 2)
    assert cells.colorbar.title.text == "Mean loss" and (cells.x[0], cells.x[-1]) == (0.5, 800.5)
    (bars,) = buyers_chart(BuyerTable([1, 1.5, 80], max_price=80)).data
    assert {x: y for x, y in zip(bars.x, bars.y, strict=True) if y} == {1: 2, 79: 1}


def test_an_old_saved_experiment_names_no_flag():
    saved = (ROOT / "tests" / "stored" / "format-1-places.toml").read_bytes()
    said = " ".join(messages(uploaded("Saved experiment", "old.toml", saved).markdown[1:]))
    assert b"--rewards" in saved and "Lower counted as better." in said and "--" not in said


def test_a_saved_experiment_shows_its_places():
    saved = experiment_to_toml(Settings(places=Places([[0, 0], [1, 2]], reading=["As it was read."])))
    said = " ".join(messages(uploaded("Saved experiment", "saved.toml", saved.encode()).markdown))
    assert "2 places" in said and "As it was read." in said and "approximate" not in said


def test_the_preview_has_north_up_and_keeps_names_as_text():
    (trace,) = places_chart(Places(degrees=[[0, 0], [1, 0], [0, 2]], names=["<b>", "north", "east"])).data
    assert trace.text[0] == "&lt;b&gt;"
    offsets = np.column_stack((trace.x, trace.y))[1:] - (trace.x[0], trace.y[0])
    assert np.degrees(offsets) == pytest.approx(np.array([[0, 1], [2, 0]]), abs=0.02)


def test_the_preview_leaves_out_a_name_that_would_cover_another():
    (trace,) = places_chart(Places([[0, 0], [0.1, 0], [0, 5]], names=["a", "b", "c"])).data
    assert [template.strip() for template in trace.texttemplate] == ["%{text}", "", "%{text}"]


def opened_upload():
    app = uploaded("Losses from a file", "week.csv", b"a,b\n0.1,0.2\n0.4,0.3\n")
    tab = ran(app.button(key="use_data").click()).session_state["tab"]
    (table,) = tab.tables_for("bandit")
    return app, tab, Settings(data=table)


def test_a_file_that_is_removed_leaves_the_menu_and_the_experiment():
    app, tab, settings = opened_upload()
    app.query_params.update(to_link(settings))
    assert settings_of(ran(app)).data == settings.data
    app = ran(app.file_uploader[0].set_value(None))
    assert not (tab.files or tab.listed or settings_of(app).data)


def test_a_table_that_leaves_the_menu_takes_its_file_along():
    _, tab, settings = opened_upload()
    drawn = settings.replace(data=LossTable([[0, 1]], name=PROFILE_NAME))
    ask(drawn, tab)
    ask(settings, tab, commit={"remove": "adversary"})
    assert not tab.files and tab.tables_for("bandit") == [drawn.data]


def test_a_change_says_that_a_restart_has_lost_the_upload():
    restarted = open_page(**to_link(opened_upload()[2]))
    assert restarted.error and not restarted.toast
    del restarted.query_params["data"]
    assert "this is built-in data" in ran(restarted).toast[0].value and not restarted.error
