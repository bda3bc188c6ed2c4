"""The numbers in the Lab's sentences, against the report and against counts made by hand."""

import re

import pytest

from smb_core import run_checks
from smb_core.checks import tracker
from smb_core.learners.laps import least_lessons
from tests.checks.test_checks import checked

SMALL = {"k": 4, "rounds": 100, "games": 200}


def numbers_in(text):
    return [float(number.replace(",", "").replace("−", "-")) for number in re.findall(r"−?\d[\d.,]*(?<![.,])", text)]


def test_the_basis_of_sampled_games():
    # η is 1/√(4·100), and 64 rounds of each game are inspected.
    assert checked(**SMALL).basis == "200 games of 100 rounds on 4 arms with η = 0.05, with 12,800 rounds inspected"


def test_the_basis_of_exact_games():
    # Level 0 leaves one arm for the next round and level 1 leaves two. With two levels each: 4 ways, then 3 times more.
    cases = sum(4 * 3**round_ for round_ in range(5))
    assert checked("smb", method="exact", tiny_game="two-arms").basis == (
        f"every way to play 5 rounds on 2 arms with η = 0.3, {cases} cases in all"
    )


def test_the_basis_of_staircases_lap():
    start = length = 0
    for _ in range(3):
        start += length
        length = int(least_lessons(4, 2, start)) + 4  # with two rests of τ̄ days
    lap = f"lap 3, of {length} days, with 4 prices and τ̄ = 2"
    sampled, exact = (checked("staircase", method=method, games=1000, k=4) for method in ("sampled", "exact"))
    assert sampled.basis == f"1,000 games, each inspected in {lap}"
    assert exact.basis == f"every way to play {lap}, {exact.evidence.rounds_observed} cases in all"


def test_the_basis_counts_the_games_that_tracker_played(monkeypatch):
    played = []

    def play_long(*arguments, misled, real=tracker._play_long):
        played.append(misled)
        return real(*arguments, misled)

    monkeypatch.setattr(tracker, "_play_long", play_long)
    monkeypatch.setattr(tracker, "MOST_GAMES", 7)
    monkeypatch.setattr(tracker, "MOST_LONG_GAMES", 3)
    assert run_checks("tracker", games=10, k=4).basis == (
        "7 games, each inspected in lap 3, with 4 prices and τ̄ = 2, "
        "and 6 games of 100,000 rounds, half of them with a wrong adviser"
    )
    assert sorted(played) == [False] * 3 + [True] * 3


def test_the_table_quotes_the_case_nearest_to_breaking_a_claim():
    report = checked("eager-sampling", **SMALL)
    row = next(row for row in report.digest()[1] if row["Claim"] == "Switch frequency")
    rates = report.evidence.means["switch"].values[0]
    assert rates[1] / 0.25 > rates[0] / 0.5 > 1
    found = report.checks["switching"].comparisons[1]
    assert (row["Verdict"], row["Closest case"], row["Claimed"]) == ("violated", "level 1", "≤ 0.25")
    assert numbers_in(row["Measured"]) == pytest.approx([rates[1], found.low, found.high], rel=1e-3)
