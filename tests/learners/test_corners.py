"""Every learner, the wrong ones too, at seeded choices among the ends of every setting's range."""

import zlib

import numpy as np
import pytest

from smb_core import Settings, run_experiment
from smb_core.fields import Choice, Flag
from smb_core.games import GAMES, new_game
from smb_core.learners.run import Run
from smb_core.pricing.calendar import calendar

CORNERS = 6  # for each learner in each game
# The longest horizon would take too long, and 512 is the patience from which a first lap is no longer than the wait.
ENDS = {"rounds": [1, 2, 1000], "k": [2, 3, 65_536], "patience": [0, 1, 512, 1000], "seeds": [1]}


def corner(game, learner, rng):
    adversary = str(rng.choice(list(GAMES[game].catalogue)))
    given = {}
    for name, field in Settings(game, adversary=adversary).fields.items():
        if name in ENDS:
            ends = [min(end, field.high) for end in ENDS[name]]
        elif name in ("game", "adversary", "learners"):
            continue
        elif isinstance(field, Choice):
            ends = list(field.options)
        elif isinstance(field, Flag):
            ends = [False, True]
        else:
            ends = [field.low, field.high]
        given[name] = ends[rng.integers(len(ends))]
    del given[rng.choice(["eta", "eta_scale"])]
    return Settings(game, adversary=adversary, learners=[learner], **given)


@pytest.fixture(autouse=True)
def fail_instead_of_hanging(monkeypatch):
    """A loop that plays up to some round never ends once it asks for no more rounds."""
    advance = Run.advance

    def onward(run, count):
        assert count > 0
        return advance(run, count)

    monkeypatch.setattr(Run, "advance", onward)


def assert_sound(settings):
    (name,) = settings.learners
    result = run_experiment(settings)
    curves = result.learners[name].curves
    assert all(np.isfinite(curve).all() for curve in curves.values()), settings
    np.testing.assert_allclose(curves["regret"], sum(curves[part] for part in settings.rules.parts), atol=1e-6)
    assert (np.abs(curves["regret"]) <= settings.rules.trivial_bounds(settings, result.times)["regret"] + 1e-6).all()
    run = new_game(settings).start(name)
    arms = run.advance(run.rounds).arms
    assert 0 <= arms.min() <= arms.max() < run.tree.arms, settings
    assert run.leaf_probabilities().min() >= 0 and run.leaf_probabilities().sum() == pytest.approx(1), settings
    assert settings.roster[name].label in result.show().html
    if settings.rules.sells:
        assert calendar(new_game(settings).start(name), settings.rounds, 30).visits[-1].day == settings.rounds


@pytest.mark.parametrize(("game", "name"), [(game, name) for game in GAMES for name in Settings(game).roster])
def test_it_plays_to_the_end_and_can_be_shown(game, name):
    rng = np.random.default_rng(zlib.crc32(f"{game} {name}".encode()))
    for _ in range(CORNERS):
        assert_sound(corner(game, name, rng))


@pytest.mark.parametrize("name", ["staircase", "tracker", "staircase-no-rotation", "staircase-no-rests"])
@pytest.mark.parametrize("patience", [0, 1, 511, 512, 1000])
def test_a_lap_ends_on_the_day_that_it_names(name, patience):
    settings = Settings(rounds=1000, seeds=1, patience=patience, learners=name)
    run = new_game(settings.replace(rounds=50_000)).start(name)
    for number in (1, 2, 3):
        lap = run.learner.lap()
        assert (lap.number, lap.start) == (number, run.played)
        run.skip_to(lap.stop - 1)
        assert run.learner.lap() == lap
        run.advance(1)
    assert_sound(settings)
