"""The page for a class."""

import pytest

from smb_core import LossTable, Settings, run_experiment
from smb_core.cli import main
from smb_core.site.class_page import class_grid, class_page, sliders_of
from tests.site.reading import Stored, assert_controls_agree
from tests.ui.test_answers import ask


def test_its_sliders_open_on_the_result_and_every_scene_is_the_apps(tmp_path):
    path, flags = tmp_path / "class.html", "--k 6 --rounds 300 --seeds 2 --eta 0.01 --learners smb,ucb2"
    assert main(["bandit", *flags.split(), "--html", str(path), "--sliders", "k,move-cost"]) == 0
    stored = Stored(path.read_text(encoding="utf-8"))
    assert (stored.links[0]["k"], {link["eta"] for link in stored.links}) == ("6", {"0.01"})
    for link, scene in stored.scenes():
        stops = {one["name"]: one["stops"] for one in scene["toolbar"]["sliders"]}
        assert stops == {"k": [4, 6, 8, 16, 32, 64], "move_cost": [0, 1, 5]}
        assert_controls_agree(link, scene)
        assert [picture for *_, picture in stored.pictures(scene)] == [ask(link)["picture"]]


@pytest.mark.parametrize(
    ("settings", "against", "words"),
    [
        (Settings("bandit", adversary="chase", k=4), "policy", "In policy regret: "),
        (Settings(data=LossTable([[0, 1], [1, 0]], starts=[0, 0.6])), "moving", "Against the moving benchmark: "),
    ],
)
def test_it_opens_on_the_results_benchmark_against_phases_and_an_adversary_that_reacts(settings, against, words):
    page = class_page(run_experiment(settings.replace(rounds=300, seeds=2, learners="smb,exp3")).against(against))
    ((link, scene),) = (stored := Stored(page)).scenes()
    assert stored.contents["views"] == {"against": against} and words in page
    assert {name: picture for name, _, picture in stored.pictures(scene)} == {
        name: ask(f"{link}&against={name}")["picture"] for name in ("fixed", against)
    }


def test_with_fixed_settings_it_is_under_a_megabyte():
    assert len(run_experiment(Settings("bandit", k=32, seeds=2)).show().html.encode()) < 10**6


def test_no_name_can_end_its_script():
    name = "</script><!--"
    page = class_page(run_experiment(Settings(data=LossTable([[0, 1]], [name, "b"], name=name), rounds=50)))
    assert name not in page
    ((_, scene),) = (stored := Stored(page)).scenes()
    assert next(stored.pictures(scene))[2]["run"]["axes"]["smb"]["firsts"] == [name, "b"]


def test_a_table_fixes_k_and_the_papers_k_does_not_follow_another_slider():
    assert sliders_of(Settings(data=LossTable([[0, 1]] * 9))) == ["eta_scale", "move_cost", "rounds"]
    assert len({scene.arms for scene in class_grid(Settings("continuum"), ["rounds"]).scenes}) == 1


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--sliders k", "goes with --html"),
        ("--html c.html --sliders seed", "must be among k, eta_scale"),
        ("--html c.html --sliders k,eta_scale,move_cost,rounds", "at most 3 sliders"),
    ],
)
def test_bad_sliders_are_refused(tmp_path, monkeypatch, capsys, flags, cause):
    monkeypatch.chdir(tmp_path)
    assert main(["bandit", *flags.split()]) == 2
    assert cause in capsys.readouterr().err
