"""What the Market is sent, against the first run played straight through."""

from urllib.parse import parse_qsl

import numpy as np
import pytest

from smb_core import Settings, run_experiment
from smb_core.experiments.presets import opening_of
from smb_core.games import new_game
from smb_core.support.formatting import amount
from tests.ui.test_answers import SMALL, ask, settings_in

SHOP = Settings(k=8, patience=4, waiting="mixed", rounds=70_000, seeds=2, learners="smb,exp3")


def market(address=SHOP, more="", **given):
    return ask(address, more=more, page="market", **given)


def prices_of(settings, seller):
    run = new_game(settings).start(seller)
    run.skip_to()
    return run.market.grid[run.market.posted].tolist()


@pytest.mark.parametrize("seller", ["exp3", "exp3-epochs", "staircase", "ucb2"])
@pytest.mark.parametrize("day", [1, 66_000, 70_000])
def test_both_sellers_meet_the_same_buyers_who_do_as_the_rules_say(seller, day, monkeypatch):
    monkeypatch.setattr("smb_core.stage.picture._LONG_RUN", 0)  # so that it starts from a checkpoint
    picture, buyers = market(more=f"&day={day}&seller={seller}")["picture"], new_game(SHOP).buyers
    days = picture["days"]
    assert picture["time"] == day - 1 and days["start"] < day <= days["stop"]
    assert list(days["sellers"]) == ["smb", seller]
    for name, sent in days["sellers"].items():
        prices = prices_of(SHOP, name)
        assert sent["prices"] == prices[days["first"] : sent["announced"][-1] + 1]
        assert [buyer["day"] for buyer in sent["buyers"]] == list(range(days["first"], days["stop"]))
        for buyer in sent["buyers"]:
            value, seen = buyers.values[buyer["day"]], prices[buyer["day"] :][: buyers.patience[buyer["day"]] + 1]
            kind = "bought" if min(seen) == seen[0] else "discount" if seen[0] <= value else "won"
            sale = (
                (kind, min(seen), buyer["day"] + seen.index(min(seen))) if min(seen) <= value else ("left", None, None)
            )
            assert (buyer["value"], buyer["kind"], buyer["paid"], buyer["on"]) == (value, *sale)


def test_the_buyers_add_up_to_the_results_books():
    settings = SHOP.replace(patience=20, rounds=41, seeds=1)  # as many days as are in view
    sent, found = (
        market(settings, "&day=1")["picture"]["days"]["sellers"]["exp3"],
        run_experiment(settings).learners["exp3"],
    )
    given = sum(buyer["asked"] - buyer["paid"] for buyer in sent["buyers"] if buyer["kind"] == "discount")
    won = sum(buyer["paid"] for buyer in sent["buyers"] if buyer["kind"] == "won")
    assert given > 0 and won > 0
    assert (given, won) == pytest.approx((sent["discounts"]["amount"], sent["won"]["amount"]))
    books = (amount(found.final(part).mean) for part in ("revenue", "discounts", "waiting_sales"))
    assert sent["readouts"][-1] == "buyers in view: revenue {} · discounts {} · won {}".format(*books)


def test_with_no_day_it_opens_while_a_drop_is_ahead():
    picture, prices = market()["picture"], prices_of(SHOP, "smb")
    for day in (picture["time"], *picture["days"]["beforeDrops"]):
        assert (np.diff(prices[day : day + SHOP.patience + 1]) < 0).any()


def test_a_drag_of_the_patience_shows_today_at_once():
    position = {"time": 499, "of": SHOP.rounds, "zoom": "rounds", "anchor": 0}
    picture = market(draft={"patience": 9}, position=position)["picture"]
    sent = picture["days"]["sellers"]["exp3"]
    assert picture["preview"] and sent["buyers"][-1]["day"] == 499
    assert sent["prices"] == prices_of(SHOP.replace(patience=9), "exp3")[picture["days"]["first"] : 509]


def test_another_games_address_gets_no_picture_but_a_game_to_turn_to():
    said = market(SMALL, commit={})
    assert (said["picture"], said["gameInstead"], settings_in(said)) == (None, "pricing", SMALL)
    assert settings_in(market(SMALL)) == opening_of("pricing").replace(seeds=SMALL.seeds)
    left = market(more="&seller=exp3", commit={"game": "bandit"})
    assert left["picture"] is None and "seller" not in dict(parse_qsl(left["link"]))
