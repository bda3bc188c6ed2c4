"""Whatever was asked before, the answer is the one that an empty cache gives."""

from dataclasses import replace

import pytest

from smb_core import Settings
from smb_core.stage.overview_picture import OverviewRequest
from smb_core.stage.window import View
from smb_core.ui import cache
from tests.ui.test_answers import ask

SMALL = Settings("bandit", k=8, rounds=1500, seeds=2)
REQUEST = OverviewRequest(
    cache=cache.SHARED,
    settings=SMALL,
    pair=("smb", "exp3"),
    view=View(0, "100"),
    pinned=SMALL.replace(k=4),
    fairness=True,
)


def assert_no_trace_of(first, second, look):
    cache.SHARED._entries.clear()
    expected = look(second)
    cache.SHARED._entries.clear()
    assert look(first) != expected
    assert look(second) == expected


@pytest.mark.parametrize(
    "change",
    [
        {"pair": ("smb", "exp3-batched")},
        {"view": View(700, "100")},
        {"view": View(0, "rounds")},
        {"bound": True},
        {"pinned": SMALL.replace(k=2)},
        {"preview": True},
        *(
            {"settings": SMALL.replace(**{name: value})}
            for name, value in {"eta_scale": 2, "rival_eta_scale": 2, "move_cost": 3, "seed": 1, "seeds": 3}.items()
        ),
    ],
    ids=range(11),
)
def test_the_stages_pictures(change):
    assert_no_trace_of(REQUEST, replace(REQUEST, **change), lambda request: request.picture(lambda share: None))


@pytest.mark.parametrize(
    ("page", "second"),
    [
        *(("market", change) for change in ("day=900", "seller=ucb2", "patience=2", "eta_scale=2", "seeds=3")),
        *(("round", change) for change in ("round=9", "by_hand=1", "eta_scale=2", "seed=1")),
    ],
)
def test_the_market_and_one_round(page, second):
    first = "rounds=2000&seeds=2&patience=1&day=100&round=5"
    assert_no_trace_of(first, f"{first}&{second}", lambda address: ask(address, page=page)["picture"])
