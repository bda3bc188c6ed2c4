"""Links that carry a long row of losses."""

import json
from urllib.parse import parse_qsl, urlencode

import numpy as np
import pytest

from smb_core import LossTable, Settings
from smb_core.experiments.links import PROFILE_NAME, from_link, to_link
from smb_core.fields import Choice, Choices, Number, Text
from smb_core.stage.toolbar_data import toolbar_for
from smb_core.support.number_lists import format_numbers, parse_numbers
from smb_core.ui.state import State
from smb_core.ui.views import VIEW_FIELDS
from tests.test_stored import STORED, regrets

DRAWN = np.random.default_rng(0).random(1024).round(4)


def profile(losses, **settings):
    return Settings("bandit", data=LossTable(losses, name=PROFILE_NAME), **settings)


def test_the_manuals_example():
    assert parse_numbers("pF3AH0BOI") == parse_numbers("0.6,0.2,0.5") == [0.6, 0.2, 0.5]


@pytest.mark.parametrize(
    "numbers",
    [
        [float(f"{steps}e-4") for steps in range(10_001)],
        DRAWN.tolist(),
        [1 / 3, *DRAWN[:99], 5e-324, 0.12345, np.nextafter(0.5, 1), np.nextafter(1, 0)],
        np.random.default_rng(1).random(300).tolist(),
        np.random.default_rng(2).random(300).round(5).tolist(),
    ],
)
def test_numbers_come_back_exactly_and_never_take_more_room_than_with_commas(numbers):
    text = format_numbers(numbers)
    assert parse_numbers(text) == numbers
    assert len(urlencode({"row": text})) <= len(urlencode({"row": ",".join(map(str, numbers))}))


def longest(field):
    if isinstance(field, Number):
        return int(field.high) if field.whole else field.low + (field.high - field.low) / 3
    if isinstance(field, Choice):
        return max(field.options, key=len)
    if isinstance(field, Choices):
        return tuple(field.options)
    return "exp3-batched" if isinstance(field, Text) else False


def test_the_longest_link_with_drawn_losses_is_under_8000_characters():
    settings = profile(DRAWN, rounds=10**6, eta_scale=1 / 3, rival_eta_scale=1 / 3, move_cost=1 / 3, seed=2**53 - 1)
    settings = settings.replace(learners=list(settings.roster))
    pin = toolbar_for(settings)["pin"]["link"]
    views = {name: longest(field) for name, field in VIEW_FIELDS.items()} | {"pin": pin}
    query = urlencode(State(settings, views).link(position=True))
    assert len(f"Referer: https://teaching.mathematics.example.edu/courses/bandits/compare?{query}") < 8000
    assert from_link(dict(parse_qsl(dict(parse_qsl(query))["pin"])), {}) == (settings, [])


@pytest.mark.parametrize("stored", json.loads((STORED / "links-packed.json").read_text()))
def test_a_stored_row_gives_the_same_numbers_packed_and_with_commas(stored):
    link = dict(parse_qsl(stored["query"]))
    settings, problems = from_link(link, {})
    assert not problems and link.items() <= to_link(settings).items()
    assert settings.data.losses[0].tolist() == [float(loss) for loss in stored["row"].split(",")]
    assert from_link(link | {"row": stored["row"]}, {}) == (settings, [])
    assert regrets(settings) == pytest.approx(stored["regret"], rel=1e-9)


@pytest.mark.parametrize("row", ["p", "pF", "pF3AH", "pF3A", "pF3AH0BO!", "pF3AnEQ", "pF3D__z_g", "pé", "0.5,nan", ""])
def test_a_mangled_row_gives_one_message(row):
    settings, (problem,) = from_link({"seeds": "3", "row": row}, {})
    assert problem.startswith("row must be") and settings.seeds == 3


@pytest.mark.parametrize("lost", range(1, 10))
def test_a_link_that_was_cut_short_says_so(lost):
    link = to_link(profile(DRAWN))
    _, problems = from_link(link | {"row": link["row"][:-lost]}, {})
    assert len(problems) == 1
