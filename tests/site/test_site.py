"""The static site, against what the app answers."""

from argparse import ArgumentParser
from urllib.parse import parse_qsl

import pytest

from smb_core import Settings, experiment_to_toml
from smb_core.cli import main
from smb_core.cli import site as command
from smb_core.experiments.links import to_link
from smb_core.experiments.presets import opening_of
from smb_core.games import GAMES
from smb_core.site import build
from smb_core.site.contents import Contents, Plan
from smb_core.site.folder import SiteFolder
from smb_core.site.grid import grid_around, with_linked
from smb_core.site.scenes import SceneData
from smb_core.tour.outline import explorer_links
from tests import payload_types
from tests.site.built import PATH
from tests.site.reading import Stored, assert_controls_agree
from tests.ui.test_answers import ask

TINY = "--no-tour --threads 1 --games bandit --rounds 20 --seeds 1 --k 4 --eta-scale 1 --move-cost 1 --adversary valley"
MINE = """
class Mine:
    def __init__(self, k): pass
    def select(self): return 1
    def update(self, loss): pass

class Ramp:
    def __init__(self, k): self.k = k
    def losses(self): return [arm / self.k for arm in range(self.k)]

class Faulty(Mine):
    def update(self, loss): raise ValueError("no")
"""


def site(folder, flags):
    return main(["site", str(folder), *flags.split()])


def snapshot(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def small(web_space):
    return Stored.site(web_space / PATH)


def test_it_opens_on_the_bandit_game_as_the_app_does(small):
    assert small.contents["games"]["value"] == small.links[0]["game"] == "bandit"


def test_every_picture_of_every_game_is_the_apps(small):
    assert {link["game"] for link in small.links} == set(GAMES)
    seen = set()
    for link, scene in small.scenes():
        for against, rival, picture in small.pictures(scene):
            assert picture == ask(f"{link}&against={against}&rival={rival}")["picture"]
            seen.add((against, rival))
    assert {("moving", "exp3"), ("fixed", "exp3-blocks")} <= seen


def test_the_close_views_of_each_opening_are_the_apps(small):
    for game, number in small.contents["openings"].items():
        link, scene = small.scenes()[number]
        pages = {view["page"] for view in scene["closeViews"]}
        assert pages == {"overview", "round", *{"pricing": ["market"], "continuum": []}.get(game, ["proof"])}
        rounds = [view for view in scene["closeViews"] if view["page"] == "round"]
        for view in [view for view in scene["closeViews"] if view not in rounds] + rounds[::25]:
            place = f"round={view['draw']}" if view["draw"] else f"at={view['opensAt'] + 1}&zoom=rounds"
            for against, rival, picture in small.pictures(scene, view):
                views = "" if view["draw"] else f"&against={against}&rival={rival}"
                assert picture == ask(f"{link}&{place}{views}", page=view["page"])["picture"]


def test_it_holds_the_proof_for_each_opening_at_every_eta(small):
    held = [entry for entry in small.contents["scenes"] if entry["hasProof"]]
    assert [tuple(entry["settings"][name] for name in ("game", "k", "eta_scale")) for entry in held] == [
        (game, "8", scale) for game in ("bandit", "map") for scale in "14"
    ]
    for entry, (_, scene) in zip(small.contents["scenes"], small.scenes(), strict=True):
        assert entry["hasProof"] == any(view["page"] == "proof" for view in scene["closeViews"])


def test_only_what_the_grid_holds_is_offered_and_each_slider_stands_at_its_scene(small):
    assert not payload_types.faults(small.contents, Contents)
    *in_grids, (_, only_linked) = small.scenes()
    for link, scene in in_grids:
        assert not payload_types.faults(scene, SceneData)
        stops = {one["name"]: one["stops"] for one in scene["toolbar"]["sliders"]}
        assert stops == {"k": [8, 16], "eta_scale": [1, 4]} and not scene["toolbar"]["choices"]
        assert_controls_agree(link, scene)
    assert not only_linked["toolbar"]["sliders"]


@pytest.fixture(scope="module")
def grids():
    parser = ArgumentParser()
    command.add_commands(parser.add_subparsers())
    return command._grids(parser.parse_args(["site", "unused"]), {}, {})


def test_the_default_grid_has_every_game_and_adversary_with_live_sliders(grids):
    assert sum(len(set(grid.scenes)) for grid in grids) >= 1000
    assert {grid.scenes[0].game for grid in grids} == set(GAMES)
    for grid in grids:
        rules, offers = grid.scenes[0].rules, grid.offers(grid.controls[0])
        assert set(offers["adversary"]) == set(rules.catalogue)
        assert all(len(offers[name]) > 1 for name in {"k", "eta_scale", "move_cost", "patience"} & set(rules.sliders))


def test_each_link_of_the_tour_has_its_scene_with_the_grids_sliders_if_only_the_players_differ(grids):
    links = list(explorer_links())
    held = [scene for batch in Plan(*with_linked(grids, build.tour_scenes())).batches() for scene in batch]
    held_links = [to_link(scene.settings) for scene in held]
    in_grids, with_sliders = {settings for grid in grids for settings in grid.scenes}, 0
    assert len(links) > 40
    for link in (dict(parse_qsl(link)) for link in links):
        (scene,) = (scene for scene, its in zip(held, held_links, strict=True) if its.items() <= link.items())
        if scene.settings.replace(learners=opening_of(link["game"]).learners) in in_grids:
            assert len(scene.offers["k"]) > 1 and len(scene.offers["eta_scale"]) > 1
            with_sliders += 1
    assert with_sliders >= 5


def test_it_opens_on_a_saved_experiments_benchmark_and_rival(tmp_path):
    settings = Settings("bandit", adversary="switch", learners="smb,exp3,ucb2")
    (tmp_path / "mine.toml").write_text(experiment_to_toml(settings, against="moving", rival="ucb2"))
    assert site(tmp_path / "public", f"{TINY} --experiment {tmp_path / 'mine.toml'}") == 0
    assert Stored.site(tmp_path / "public").contents["views"] == {"against": "moving", "rival": "ucb2"}


def test_a_lecturers_table_and_learner(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(MINE)
    (tmp_path / "losses.csv").write_text("a,b,c\n" + "0.9,0.1,0.5\n" * 30)
    assert site("public", f"{TINY} --own mine.py:Mine --losses losses.csv") == 0
    stored = Stored.site(tmp_path / "public")
    (_, own), (_, built_in) = stored.scenes()
    for scene in (own, built_in):
        assert [one["label"] for one in scene["toolbar"]["choices"][0]["options"]] == ["losses.csv", "One valley"]
    menus = [scene["toolbar"]["choices"][0] for scene in (own, built_in)]
    assert [menu["value"] for menu in menus] == [option["value"] for option in menus[0]["options"]]
    assert own["rival"] == "Mine" and not menus[0]["removable"]
    assert all(picture["run"]["axes"]["smb"]["firsts"][-1] == "c" for *_, picture in stored.pictures(own))

    before = snapshot(tmp_path / "public")
    assert site("public", f"{TINY} --own mine.py:Faulty") == 2
    assert snapshot(tmp_path / "public") == before


def test_it_opens_on_a_lecturers_adversary_and_holds_policy_regret_where_one_reacts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text(MINE)
    assert site("public", f"{TINY},chase --own-adversary mine.py:Ramp") == 0
    stored = Stored.site(tmp_path / "public")
    assert [link["adversary"] for link in stored.links] == ["own-Ramp", "valley", "chase"]
    assert [entry["hasProof"] for entry in stored.contents["scenes"]] == [True, False, False]
    link, scene = stored.scenes()[-1]
    assert {against: picture for against, _, picture in stored.pictures(scene)} == {
        against: ask(f"{link}&against={against}")["picture"] for against in ("fixed", "policy")
    }


def test_a_table_that_needs_an_option_gets_advice_for_a_site(tmp_path, capsys):
    (tmp_path / "large.csv").write_text("a,b\n" + "3.5,7.2\n4.5,2.1\n" * 5)
    assert site(tmp_path / "public", f"{TINY} --losses {tmp_path / 'large.csv'}") == 2
    assert "with --save FILE.toml, and that file to --experiment" in capsys.readouterr().err


def test_an_interrupted_build_leaves_the_earlier_site_and_a_finished_one_replaces_nothing_else(tmp_path):
    def grids(k):
        return [grid_around(Settings("bandit", k=k, rounds=20, seeds=1), {"move_cost": [1, 2]}, (), 2)]

    def interrupt(share):
        if share:
            assert snapshot(tmp_path).items() > before.items()  # new scenes are there, and nothing old has changed
            raise KeyboardInterrupt

    def add(*names):
        for name in names:
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text("mine")
        return {tmp_path / name: b"mine" for name in names}

    others = add("CNAME", ".htaccess", "Thumbs.db", "scenes/Thumbs.db")
    build.build_site(SiteFolder(tmp_path), grids(4), False, None, 1, lambda share: None)
    others |= add("syllabus.pdf", ".git/HEAD", "scenes/notes.txt", ".mine.partial")
    before = snapshot(tmp_path)
    with pytest.raises(KeyboardInterrupt):
        build.build_site(SiteFolder(tmp_path), grids(8), False, None, 1, interrupt)
    assert snapshot(tmp_path) == before

    old = Stored.site(tmp_path).contents["scenes"][0]["files"][0]
    build.build_site(SiteFolder(tmp_path), grids(8), False, None, 1, lambda share: None)
    new = Stored.site(tmp_path)
    assert [len(list(new.pictures(scene))) for _, scene in new.scenes()] == [2, 2]
    assert not (tmp_path / "scenes" / old).exists()
    assert snapshot(tmp_path).items() > others.items()


@pytest.mark.parametrize("name", ["notes.txt", "index.html", "scenes/act-one.txt", "scenes", ".git/HEAD"])
def test_a_folder_with_anything_else_is_refused(tmp_path, capsys, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    assert site(tmp_path, TINY) == 2
    assert "no part of an earlier site" in capsys.readouterr().err
    assert snapshot(tmp_path) == {tmp_path / name: b"mine"}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--k 8,1", "k must be a whole number"),
        ("--k auto", "--k takes numbers"),
        ("--games chess", "game must be"),
        ("--games bandit --patience 5", "--patience has no slider"),
        ("--adversary needle", "names nothing for the pricing game"),
        ("--source example.org", "must begin with https://"),
        ("--losses missing.csv", "Cannot read"),
    ],
)
def test_a_bad_grid_is_refused_before_anything_is_written(tmp_path, capsys, flags, cause):
    assert site(tmp_path / "public", flags) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "public").exists()
