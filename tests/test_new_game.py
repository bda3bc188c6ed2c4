"""A game is its own file and one line. No other code knows it by its name."""

import ast
import json
import re

import numpy as np
import pytest

from smb_core import Places, Settings, Standings, experiment_to_toml, load_experiment, run_experiment, run_sweep
from smb_core.cli import main
from smb_core.experiments.links import from_link, to_link
from smb_core.games import GAME, GAMES, new_game, register
from smb_core.ui.page import PAGES
from tests.helpers import ROOT
from tests.new_games import Atlas, Bazaar, LiftGame
from tests.site.reading import Stored
from tests.ui.test_answers import ask, assert_scores
from tests.ui.test_pages import QUICK, open_page

SMALL = {"k": 8, "rounds": 2000, "seeds": 2}
newcomers = pytest.mark.parametrize("game", [LiftGame.name, Atlas.name, Bazaar.name])


@pytest.fixture(autouse=True)
def registered():
    for game in (LiftGame, Atlas, Bazaar):
        register(game)
    yield
    for game in (LiftGame, Atlas, Bazaar):
        del GAMES[game.name], GAME.options[game.name]


def test_the_library_plays_it_by_its_own_rule():
    settings = Settings("lift", door=0.5, **SMALL).replace(seeds=1)
    arms = new_game(settings).start("smb").advance(2000).arms
    rides = np.abs(np.diff(arms))
    expected = 0.6 * arms.sum() / 7 + 0.5 * np.count_nonzero(rides) + rides.sum() / 8
    assert run_experiment(settings).learners["smb"].final().mean == pytest.approx(expected)


@pytest.mark.parametrize("game", [Atlas, Bazaar])
def test_a_bare_subclass_plays_as_its_parent_does(game):
    mine, parents = (Settings(name, learners="smb,tracker", **SMALL) for name in (game.name, game.__base__.name))
    assert run_experiment(mine).to_dict()["results"] == run_experiment(parents).to_dict()["results"]


def test_places_stay_with_a_game_that_has_them():
    assert Settings("atlas").replace(places=Places([[0, 0], [1, 2]])).game == "atlas"


@newcomers
def test_it_is_saved_linked_and_swept(game):
    settings = Settings(game, **SMALL)
    assert load_experiment(experiment_to_toml(settings).encode()) == settings
    assert from_link(to_link(settings), {}) == (settings, [])
    assert run_sweep(Standings(settings, "smb,exp3")).standings().keys() == settings.rules.catalogue.keys()


@newcomers
def test_the_command_plays_it(game, capsys):
    assert main([game, "--k", "8", "--rounds", "2000", "--seeds", "2", "--json"]) == 0
    assert (
        json.loads(capsys.readouterr().out)["results"] == run_experiment(Settings(game, **SMALL)).to_dict()["results"]
    )


@newcomers
def test_the_stage_shows_it(game):
    settings = Settings(game, **SMALL)
    assert_scores(ask(settings)["picture"]["run"]["scores"], settings)
    assert ask(settings, page="round")["picture"]["total"] == settings.rounds
    assert ask(settings, page="market")["link"].count("game=bazaar") == settings.rules.sells


def test_its_own_slider_covers_its_range_in_even_steps():
    (door,) = (slider for slider in ask(Settings("lift", **SMALL))["toolbar"]["sliders"] if slider["name"] == "door")
    assert door["stops"] == pytest.approx(np.linspace(0, 1, 21)) and door["stops"][door["index"]] == 0.25


@pytest.mark.parametrize("title", PAGES)
def test_every_page_opens_on_it(title):
    assert not open_page(title, more=True, game="lift", **QUICK).error


def test_a_site_holds_it(tmp_path):
    flags = "--games lift --k 8 --rounds 500 --no-tour --threads 1"
    assert main(["site", str(tmp_path), *flags.split()]) == 0
    assert {(link["game"], link["k"]) for link in Stored.site(tmp_path).links} == {("lift", "8")}


def _names_in(node):
    parts = node.elts if isinstance(node, ast.Tuple | ast.List | ast.Set) else [node]
    return [part.value for part in parts if isinstance(part, ast.Constant)]


def asking_by_name(source, names):
    """The lines of Python that compare with a game's name, or keep a table by such names."""
    lines = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Compare):
            asked = [name for side in (node.left, *node.comparators) for name in _names_in(side)]
        elif isinstance(node, ast.MatchValue):
            asked = _names_in(node.value)
        elif isinstance(node, ast.Dict):
            keys = [name for key in node.keys for name in _names_in(key)]
            asked = keys if len(names.intersection(keys)) > 1 else []  # one alone is a payload's key
        else:
            continue
        if names.intersection(asked):
            lines.append(node.lineno)
    return lines


def asking_by_name_in_javascript(source, names):
    name = f'"({"|".join(names)})"'
    asking = re.compile(rf"[=!]==? {name}|{name} [=!]=|case {name}|{name}[^\]]*\]\.includes")
    return [number for number, line in enumerate(source.splitlines(), 1) if asking.search(line)]


def test_the_check_knows_each_way_to_ask():
    python = 'a = game == "map"\nb = game not in (None, "map")\nc = {"map": 1, "bandit": 2}\nd = Settings("map")'
    assert asking_by_name(python, {"map", "bandit"}) == [1, 2, 3]
    assert asking_by_name('match game:\n case "map": pass', {"map"}) == [2]
    javascript = 'a = game !== "map";\nb = ["map", "x"].includes(game);\nc = new Surface(parent, "map");'
    assert asking_by_name_in_javascript(javascript, {"map"}) == [1, 2]


def test_no_code_asks_for_a_game_by_its_name():
    found = []
    for folder in ("smb_core", "pages"):
        for pattern, asking in (("*.py", asking_by_name), ("*.js", asking_by_name_in_javascript)):
            for path in (ROOT / folder).rglob(pattern):
                found += [f"{path}:{line}" for line in asking(path.read_text(encoding="utf-8"), set(GAMES))]
    assert not found, "Let the game answer, through a member of `Game`."
