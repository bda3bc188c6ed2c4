"""The laps that the stage is sent, against the same run played straight through."""

import pytest

from smb_core import Settings
from smb_core.games import new_game
from smb_core.learners.base import Lap
from smb_core.stage.frames import record
from smb_core.stage.lap_data import laps_between
from smb_core.stage.window import View, window_for
from tests.helpers import laps_of


def sent(settings, learner, view):
    game = new_game(settings)
    window = window_for(game, learner, view)
    return window, laps_between(record(game, learner, window).laps, window.start, window.stop, "round")


@pytest.mark.parametrize("view", [View(0), View(52_000, "10000"), View(90_000, "rounds")])
@pytest.mark.parametrize("given", [{"game": "bandit", "adversary": "switch"}, {"adversary": "shift"}])
def test_every_lap_and_surprise_of_trackers_is_sent(given, view):
    window, laps = sent(Settings(**given), "tracker", view)
    played = [lap for lap in laps_of(Settings(**given)) if lap.stop > window.start and lap.start < window.stop]
    assert [window.start + time for time in laps["varying"]["bounds"]] == [played[0].start, *(x.stop for x in played)]
    surprises = [lap.start for lap in played if lap.surprised and lap.start >= window.start]
    assert [window.start + time for time in laps["varying"]["surprises"]] == surprises


def test_staircases_laps_are_sent_only_when_zoomed_in():
    assert sent(Settings("bandit"), "staircase", View(0))[1] == {"starts": [], "rests": []}
    starts = [lap.start - 2000 for lap in laps_of(Settings("bandit"), "staircase") if 2000 <= lap.start < 3000]
    assert sent(Settings("bandit"), "staircase", View(2500, "1000"))[1] == {"starts": starts, "rests": []}


def test_rests_are_cut_to_the_span_and_the_summary_counts_from_one():
    played = [Lap(1, 0, 1500, ((90, 110), (1490, 1500)), False), Lap(2, 1500, 1530, ((1520, 1530),), True)]
    laps = laps_between(played, 100, 1510, "day")
    assert (laps["starts"], laps["rests"]) == ([1400], [(0, 10), (1390, 1400)])
    assert laps["varying"]["summary"] == "2 laps of 30 to 1,500 days, and 1 surprise: day 1,501"
    assert laps_between(played, 0, 50, "day")["varying"]["summary"] == "1 lap of 1,500 days, and no surprise"
