"""Links and saved experiments. The files in stored/ are what users keep: add to them, never change them."""

import json
import pickle
from urllib.parse import parse_qsl

import pytest

from smb_core import (
    BuyerTable,
    InputError,
    LossTable,
    Places,
    Scaling,
    Settings,
    Standings,
    experiment_to_toml,
    load_experiment,
    run_experiment,
    run_sweep,
)
from smb_core.experiments.links import PROFILE_NAME, from_link, to_link
from smb_core.files.sweep_file import load_finished, sweep_csv
from smb_core.games import GAMES
from tests.helpers import ROOT

STORED = ROOT / "tests" / "stored"
AWKWARD = ["=1+1", '"""', "a\\b\r\nc", "</script>"]
EVERY_KIND = [
    *(Settings(game, adversary=name) for game in GAMES for name in GAMES[game].catalogue),
    Settings(eta=1 / 3, seed=2**53 - 1, stretch=True, k="auto", epoch_prices=5, learners="exp3-epochs"),
    Settings(data=LossTable([1 / 3, 1e-7, 1], name=PROFILE_NAME), rounds=50),
    Settings(data=LossTable([[0.1, 1 / 3, 0, 1]] * 2, AWKWARD, "é.csv", ["A note."])),
    Settings(data=BuyerTable([29.9, 1 / 3], [2, 0], 30, "€"), patience=5),
    Settings(data=BuyerTable([0.5]), waiting="mixed"),
    Settings(places=Places([[0, 1 / 3], [-1e-7, 5]])),
    Settings(places=Places(degrees=[[48.85, 2.35], [-33.9, 151.2]], names=["'''", ""]), adversary="needle"),
    Settings(
        places=Places(distances=[[0, 1, 2, 1 / 3], [1, 0, 2, 3], [2, 2, 0, 0], [9, 3, 0, 0]], names=AWKWARD),
        data=LossTable([[0.1, 1 / 3, 0, 1]] * 2, AWKWARD[::-1]),
    ),
]


@pytest.mark.parametrize("settings", EVERY_KIND)
def test_round_trips(settings):
    assert load_experiment(experiment_to_toml(settings).encode()) == settings
    known = {own.digest: own for own in (settings.data, settings.places) if own}
    known = {digest: own for digest, own in known.items() if digest in to_link(settings).values()}
    assert from_link(to_link(settings), known) == (settings, [])


def regrets(settings):
    return {name: found.final().mean for name, found in run_experiment(settings).learners.items()}


LINKS = [link for path in sorted(STORED.rglob("links.json")) for link in json.loads(path.read_text())]
EXPERIMENTS = {
    str((path.parent / name).relative_to(STORED)): expected
    for path in sorted(STORED.rglob("experiments.json"))
    for name, expected in json.loads(path.read_text()).items()
}


@pytest.mark.parametrize("stored", LINKS)
def test_stored_links_open_whole_with_the_same_numbers(stored):
    link = dict(parse_qsl(stored["query"]))
    settings, problems = from_link(link, {})
    assert not problems
    assert link.items() <= to_link(settings).items()
    assert regrets(settings) == pytest.approx(stored["regret"], rel=1e-9)


@pytest.mark.parametrize(("name", "expected"), EXPERIMENTS.items())
def test_stored_experiments_open_with_the_same_numbers(name, expected):
    assert regrets(load_experiment(STORED / name)) == pytest.approx(expected, rel=1e-9)


def test_pickled_settings_and_results_open_whole():
    folder = STORED / "a95d647"
    for name, settings in pickle.loads((folder / "settings.pickle").read_bytes()).items():
        assert settings == load_experiment(folder / name) == settings.replace(seed=0)
        assert regrets(settings) == pytest.approx(EXPERIMENTS[f"a95d647/{name}"], rel=1e-9)
    result = pickle.loads((folder / "result.pickle").read_bytes())
    fresh = run_experiment(load_experiment(folder / "points.toml"))
    assert result.verdict == fresh.verdict
    assert result.summary().to_string() == fresh.summary().to_string()


def test_stored_phases_keep_their_digests_and_their_compressed_form():
    digests = [load_experiment(STORED / "phases-1" / f"{name}.toml").data.digest for name in ("losses", "buyers")]
    assert digests == ["15cd2c16d0bcb117", "873e9afad08a4699"]  # by which sweeps know them
    link = {
        "row": "zeJztzs0NQFAUROHTg4iIiOhBAQpQgAIUoIBXgLJtLSzE3zze5FvfOweyxdKVh_PgyrXFoJg1QLVsW-X0PaAu-I9qTAuoC-JSD3YU"
        "qAvu1_T2BlAX7Gs7ix0893sFfVi8bg",
        "starts": ",".join(str(phase / 8) for phase in range(8)),
    }
    rows = [[0 if arm == 30 * phase else 0.5 + phase / 20 for arm in range(256)] for phase in range(8)]
    assert from_link(link, {})[0].data.losses.tolist() == rows


def test_stored_places_open_whole_with_the_same_numbers():
    settings = load_experiment(STORED / "format-1-places.toml")
    assert settings.places.names == ("Leeds", "York", "Bath", "New Town")
    assert settings.places.digest == "fe4373e856e542ed"  # by which links and sweeps know them
    expected = {"smb": 458.5254426161216, "exp3": 859.500848781504, "tracker": 35.00837846282021}
    assert regrets(settings) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("game", GAMES)
def test_stored_sweeps_resume_whole_with_the_same_keys_and_numbers(game):
    plan, path = (
        Scaling(Settings(game, seeds=2, learners="smb,exp3"), values=[300, 900]),
        STORED / f"sweep-1-{game}.csv",
    )
    finished, fresh = load_finished(plan, path), run_sweep(plan)
    assert finished.keys() == fresh.finished.keys()
    assert all(finished[key]["regret"] == pytest.approx(fresh.finished[key]["regret"], rel=1e-9) for key in finished)
    assert (sweep_csv(fresh).splitlines()[0] + ",").startswith(path.read_text().splitlines()[0] + ",")


def test_half_a_table_from_before_the_sellers_trap_resumes_whole():
    plan = Standings(Settings("pricing", rounds=2000, seeds=2), "smb,ucb2")
    path = STORED / "sweep-1-pricing-standings.csv"
    finished = load_finished(plan, path)
    assert len(finished) == 8  # and one more is cut short
    resumed, fresh = run_sweep(plan, finished=finished), run_sweep(plan)
    for old, new in zip(path.read_text().splitlines(), sweep_csv(resumed).splitlines(), strict=False):
        assert new.startswith(old)
    assert resumed.standings() == fresh.standings() and "trap" in resumed.standings()


def test_another_cost_of_moving_is_another_sweep():
    plan = Scaling(Settings("bandit", seeds=2, learners="smb,exp3", move_cost=2), values=[300, 900])
    with pytest.raises(InputError, match="other than this sweep"):
        load_finished(plan, STORED / "sweep-1-bandit.csv")
    assert set(run_sweep(plan).runs()["move_cost"]) == {2}


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({"k": "banana"}, "k must be a whole number from 2 to 65,536"),
        ({"eta_scale": "nan"}, "eta_scale must be a number from 0.001 to 10,000"),
        ({"rounds": "9" * 5000}, "rounds must be"),
        ({"game": "chess", "slope": "2"}, "game must be one of pricing, bandit, continuum"),
        ({"colour": "red"}, "'colour' is not a setting"),
        ({"self": "1"}, "'self' is not a setting"),
        ({"v": "2"}, "v must be 1"),
        ({"row": "0.5,7"}, "row must be"),
        ({"data": "abc"}, "a link cannot carry"),
        ({"eta": "0.1", "eta_scale": "2"}, "not both"),
    ],
)
def test_a_mangled_link_gives_one_message_and_keeps_the_rest(bad, message):
    settings, (problem,) = from_link({"seeds": "3"} | bad, {})
    assert message in problem
    assert settings.seeds == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2", "not valid TOML"),
        ("format = 1 # é", "not UTF-8"),
        ("", "needs format = 1"),
        ("format = 2\nlater = 1\n[settings]", "upgrade"),
        ("format = 1\nsettings = 3", "wrong type"),
        ("format = 1\n[settings]\nk = -1", "k must be"),
        ("format = 1\n[settings]\neta = nan", "eta must be"),
        ("format = 1\n[settings]\ngame = [1]", "game must be"),
        ("format = 1\n[settings]\nkk = 4", "'kk' is not a setting"),
        ("format = 1\n[settings]\n[data]\nkind = 'losses'", "losses in .data. is missing"),
        ("format = 1\n[settings]\n[data]\nkind = 'losses'\nlosses = '0,x'", "rows of numbers"),
        ("format = 1\n[settings]\n[data]\nkind = 'losses'\nlosses = '0,2'", "row 1, column 2 has 2"),
        ("format = 1\n[settings]\n[data]\nkind = 'buyers'\nvalues = '0,1'", "values must be a list"),
        ("format = 1\n[settings]\nplaces = 'towns.csv'", r"its own .places. table"),
        ("format = 1\n[settings]\n[places]", "Give one of points, degrees and distances"),
        ("format = 1\n[settings]\n[places]\npoints = '0,x'", "points in .places. must be rows of numbers"),
        ("format = 1\n[settings]\n[places]\nx = '0'", "does not belong in .places."),
    ],
)
def test_bad_saved_experiments(text, message):
    with pytest.raises(InputError, match=message):
        load_experiment(text.encode("cp1252"))
