import re

import pytest
from playwright.sync_api import expect

from smb_core import Settings, run_experiment
from smb_core.experiments.one_round import round_of
from smb_core.games import new_game
from smb_core.tree import marginals
from tests.browser.actions import drawn, expect_verdict, pick, press, select, slide, trees, verdict
from tests.browser.driver import settle


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_verdict_and_the_trees_are_on_the_first_screen(page, visit, scheme):
    page.emulate_media(color_scheme=scheme)
    visit()
    assert verdict(page) == run_experiment(Settings()).verdict
    for part in (page.locator(".verdict"), *page.locator("canvas.tree").all()):
        expect(part).to_be_in_viewport(ratio=1)
    corner = page.locator("canvas.tree").first.evaluate(
        "c => c.getContext('2d').getImageData(0, c.height - 1, 1, 1).data[0]"
    )
    assert (corner > 128) == (scheme == "light")
    assert "patience=20" in page.url


def test_each_control_changes_the_picture(visit):
    page = visit("?rounds=20000")
    changes = [
        (True, slide, "k"),
        (True, slide, "eta_scale"),
        (True, press, "Paper's rate"),
        (True, slide, "patience", "ArrowLeft"),
        (True, slide, "rounds"),
        (False, slide, "seeds"),
        (True, select, "set_adversary", "Two-type market"),
        (True, pick, "waiting", "None"),
        (False, pick, "learners", "Exp3 in epochs"),
        (True, pick, "game", "Bandit"),
        (False, pick, "metric", "Unit"),
        (False, pick, "bound", "Show SMB's bound"),
        (True, pick, "game", "Interval"),
        (True, slide, "lipschitz"),
        (True, select, "preset", "Two equal arms, stretched"),
    ]
    for changes_trees, act, *arguments in changes:
        before = trees(page), drawn(page, "regret"), page.url
        act(page, *arguments)
        assert (trees(page) != before[0]) == changes_trees, arguments
        assert drawn(page, "regret") != before[1], arguments
        assert page.url != before[2]
    before = trees(page), drawn(page, "paths")
    pick(page, "rival", "vs Batched Exp3")
    pick(page, "span", "200 rounds")
    assert [now == then for now, then in zip(trees(page), before[0], strict=True)] == [True, False]
    assert drawn(page, "paths") != before[1]


def test_play_pause_step_scrub_and_keys(visit):
    page = visit("?game=bandit&rounds=2401")
    clock, at_end = page.locator(".clock"), trees(page)
    page.get_by_role("button", name="Play").click()
    expect(clock).not_to_have_text(re.compile("Round (1|2,401) of"))
    page.get_by_role("button", name="Pause").click()
    paused = trees(page)
    page.wait_for_timeout(300)
    assert at_end != paused == trees(page)
    page.get_by_role("slider", name="Position").fill("100")
    expect(clock).to_have_text("Round 1,001 of 2,401")
    for key, round_ in (("ArrowRight", "1,011"), ("Shift+ArrowLeft", "911"), ("Home", "1"), ("End", "2,401")):
        page.locator(".player").press(key)
        expect(clock).to_have_text(f"Round {round_} of 2,401")
    assert trees(page) == at_end
    page.locator(".player").press("+")
    expect(page.get_by_role("combobox", name="Speed")).to_have_value("60")


def test_round_by_round_from_any_point_shows_the_runs_own_numbers(visit):
    page = visit("?game=bandit&k=6&rounds=2401")
    clock, scrubber = page.locator(".clock"), page.get_by_role("slider", name="Position")
    scrubber.fill("100")
    page.get_by_role("button", name="Round by round").click()
    page.get_by_role("button", name="Round by round", pressed=True).wait_for()
    expect(clock).to_have_text("Round 1,001 of 2,401")
    for end, step, round_ in (("199", "Step forward", "1,161"), ("0", "Step back", "1,120")):  # into the next stretch
        scrubber.fill(end)
        page.get_by_role("button", name=step).click()
        expect(clock).to_have_text(f"Round {round_} of 2,401")
    shown = round_of(new_game(Settings("bandit", k=6, rounds=2401)), 1120)
    expect(page.locator(".played").first).to_have_text(f"arm {shown.tree.arm_of_leaf[shown.leaf]}")
    expect(page.locator(".status").first).to_contain_text(f"= {shown.level}:")
    page.locator("canvas.tree").first.hover(position={"x": 120, "y": 85})
    expect(page.locator(".tip").first).to_contain_text("Level 2: arms 0 to 1")
    expect(page.locator(".tip").first).to_contain_text(f"{marginals(shown.p, 2)[0]:#.12g}")
    press(page, "Explain this round")
    expect_verdict(page, f"Leaf {shown.leaf} is played")
    assert "round=1120" in page.url
    page.go_back()
    expect(clock).to_have_text("Round 1,120 of 2,401")
    page.get_by_role("button", name="Step back").press(" ")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()


def test_changing_the_game_during_playback_changes_nothing_else(visit):
    page = visit("?rounds=20000")
    page.get_by_role("button", name="Round by round").click()
    page.locator(".player").press("Home")
    page.get_by_role("combobox", name="Speed").select_option("60")
    page.get_by_role("button", name="Play").click()
    pick(page, "game", "Bandit")
    expect(page.locator(".clock")).to_contain_text(re.compile(r"Round \d,\d+ of"))
    press(page, "One round", "link")
    expect(page.get_by_test_id("stAlert")).to_have_count(0)
    assert "game=bandit" in page.url


def test_a_wide_tree_folds_and_truncation_shows(visit):
    page = visit("?game=bandit&k=1024&rounds=2000&eta_scale=4")
    expect(page.locator(".status").first).to_contain_text("Folded below level 2")
    expect(page.locator(".truncated").first).to_be_visible()
    expect(page.locator(".truncated").last).to_be_hidden()


def test_settings_carry_across_pages_reloads_and_back(visit):
    page = visit("?rounds=5000")
    opening = verdict(page)
    slide(page, "k")
    changed = verdict(page)
    press(page, "Market", "link")
    press(page, "Explorer", "link")
    page.reload()
    settle(page)
    assert verdict(page) == changed != opening
    for _ in range(3):
        page.go_back()
        settle(page)
    assert verdict(page) == opening


def test_presentation_mode_has_larger_type_and_fewer_controls(visit):
    page = visit("?rounds=5000")

    def measure():
        size = page.locator(".clock").evaluate("e => parseFloat(getComputedStyle(e).fontSize)")
        return size, -page.get_by_test_id("stSidebar").locator("[class*=st-key-set_]").count()

    before = measure()
    pick(page, "present", "Present")
    assert all(now > then for now, then in zip(measure(), before, strict=True))
    expect(page.locator("canvas.tree").first).to_be_in_viewport(ratio=1)
