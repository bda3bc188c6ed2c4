"""The Lab's lemmas under Streamlit's AppTest."""

import json
import re
from types import SimpleNamespace

import pytest

from smb_core import run_checks
from smb_core.own.code import own_code
from smb_core.ui import lemmas, own_learners
from smb_core.ui.jobs import Job
from tests.checks.test_checks import checked
from tests.checks.test_own_checks import PATH
from tests.checks.test_sentences import SMALL, numbers_in
from tests.ui.test_pages import messages, open_page, ran, verdict


@pytest.fixture(autouse=True)
def wait_for_the_checks(monkeypatch):
    monkeypatch.setattr(lemmas, "_WAIT_SECONDS", 120)
    monkeypatch.setattr(lemmas, "_PAUSE_SECONDS", -120)  # no stage is asking here


def open_lab(**given):
    return open_page("Lab", **{f"lab_{name}": value for name, value in given.items()})


def diagram_in(app):
    return json.loads(app.get("bidi_component")[-1].proto.bytes)


@pytest.mark.parametrize(
    "given",
    [
        {"variant": "no-rebalancing", "games": 1000},
        {"variant": "uniform-mixing", "method": "exact", "tiny_game": "two-arms"},
        {"variant": "eager-sampling", "method": "exact", "tree": "map"},
        {"variant": "no-rotation", "games": 1000, "k": 4},
        {"variant": "tracker-no-rotation", "method": "exact", "seed": 3},
        {"profile": "needle", "eta_scale": 2, **SMALL},
    ],
    ids=str,
)
def test_a_link_opens_on_the_checks_that_it_names(given):
    app, report = open_lab(**given), checked(**given)
    shown = {node["name"]: node["verdict"] for node in diagram_in(app)["nodes"]}
    assert verdict(app) == report.headline and report.basis in messages(app.caption)[0]
    assert {name: shown[name] for name in report.checks} == {name: one.verdict for name, one in report.checks.items()}
    assert ("all_blocks" in shown) == ("all_blocks" in report.checks)
    assert len(app.get("plotly_chart")) == (not report.passed)


def test_a_links_tree_is_used_only_where_it_applies():
    assert verdict(open_lab(variant="no-rests", method="exact", tree="map")).startswith("Caught by clean lessons")


def test_each_claim_opens_with_its_own_measure_and_bound():
    report = checked("eager-sampling", **SMALL)
    for name, check in report.checks.items():
        app = open_lab(variant="eager-sampling", claim=name, **SMALL)
        text, found = " ".join(messages(app.markdown)), check.closest
        assert diagram_in(app)["opened"] == name and report.claim(name).words in text and app.get("plotly_chart")
        measured, relation, claimed = re.search(r"Measured.*?: (.*), claimed\s(.)\s(\S+):", text).groups()
        assert (relation, numbers_in(claimed)) == (found.relation, pytest.approx([found.claimed], rel=1e-3))
        interval = [found.low, found.high] if found.low < found.high else []
        assert numbers_in(measured) == pytest.approx([found.measured, *interval], rel=1e-3)


def test_a_users_learner_is_checked_even_under_a_variants_name(monkeypatch, tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(PATH.read_text(encoding="utf-8").replace("-2 * self.eta", "-self.eta"), encoding="utf-8")
    own = own_code({"no-rests": f"{path}:PlainSMB"})
    monkeypatch.setattr(own_learners, "_LOADED", dict(own))
    app = open_lab(own="no-rests", games=10)
    assert verdict(app) == run_checks(own=own, games=10).headline and "It first departs" in verdict(app)
    assert diagram_in(app)["opened"] == "update" and list(app.table[0].value)[-1] == "Yours"
    app = ran(app.button_group(key="set_lab_variant").set_value("eager-sampling"))
    assert verdict(app).startswith("Caught by switch frequency") and "10,000 games" in messages(app.caption)[0]
    assert "is missing" in messages(open_lab(own="Gone", method="exact").error)[0]


def test_the_claims_can_be_read_when_the_checks_cannot_run():
    app = open_lab(k=6, claim="update")
    assert messages(app.error) == ["k must be a power of two from 2 to 64; got 6."] and app.latex
    assert {node["verdict"] for node in diagram_in(app)["nodes"]} == {"not checked", None}


def test_nothing_is_concluded_while_the_checks_run(monkeypatch):
    monkeypatch.setattr(lemmas, "_report_so_far", lambda given: (checked("smb", games=30), Job()))
    app = open_lab()
    shown = diagram_in(app)
    assert shown["busy"] and {node["verdict"] for node in shown["nodes"]} == {"holds", "checking", "unchanged", None}
    assert "so far 30 games" in messages(app.caption)[0] and not app.button


def test_the_checks_wait_while_the_stage_is_asking(monkeypatch):
    clock, tab = SimpleNamespace(now=100.0), SimpleNamespace(last_asked=100.0)
    began = []
    monkeypatch.setattr(lemmas, "_PAUSE_SECONDS", 0.5)

    def sleep(seconds):
        clock.now += seconds
        tab.last_asked = min(clock.now, 103.0)  # a drag of three seconds

    monkeypatch.setattr(lemmas, "time", SimpleNamespace(monotonic=lambda: clock.now, sleep=sleep))
    monkeypatch.setattr(lemmas, "run_checks", lambda **given: began.append(clock.now))
    lemmas._check("a key", {}, tab, lambda share: None)
    assert began == [pytest.approx(103.5, abs=0.06)]
