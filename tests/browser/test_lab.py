import pandas as pd
from playwright.sync_api import expect

from smb_core import run_checks
from tests.browser.actions import download, pick, press
from tests.browser.driver import settle


def claim(page, title):
    return page.get_by_role("group", name="The claims").get_by_role("button", name=title)


def look_of(box):
    return box.evaluate("box => ['borderStyle', 'backgroundColor'].map(name => getComputedStyle(box)[name])")


def test_breaking_smb_snaps_a_link_and_a_lemma_opens(visit, tmp_path):
    page = visit("lab")
    findings = page.locator(".st-key-findings")
    expect(findings.get_by_role("status")).to_have_text("All 14 claims hold.")
    expect(page.get_by_role("slider", name="Learning rate")).to_be_in_viewport()
    expect(page.get_by_role("slider", name="Arms")).to_have_count(1)

    press(page, "The checks' games")
    pick(page, "lab_method", "Exact")
    page.keyboard.press("Escape")
    pick(page, "lab_variant", "No rebalancing")
    expect(page.get_by_role("img", name="The proof snaps from the update to balance")).to_be_in_viewport(ratio=0.9)
    holds, loose, violated = (
        claim(page, title) for title in ("Switch frequency", "Truncation rate", "Inverse weights")
    )
    expect(loose).to_have_accessible_name("Lemma 9's proof Truncation rate: holds, without support")
    assert len({tuple(look_of(box)) for box in (holds, loose, violated)}) == 3

    holds.press("Enter")
    expect(page.locator(".st-key-chart_switching .point").last).to_be_visible()
    expect(holds).to_be_focused()
    press(page, "The update")
    expect(findings).to_contain_text("Changed here")
    assert not page.locator(".katex-error").count()
    page.go_back()
    settle(page)
    expect(holds).to_have_attribute("aria-pressed", "true")

    expected = pd.DataFrame(run_checks("no-rebalancing", method="exact").rows())
    saved = pd.read_csv(download(page, "Numbers as CSV", tmp_path), keep_default_na=False)
    pd.testing.assert_frame_equal(saved.drop(columns="relation"), expected.drop(columns="relation"))  # "=" is escaped
    press(page, "Watch it on the stage", "link")
    expect(page.get_by_role("img", name="No rebalancing's tree at round 2,001")).to_be_visible()


def test_an_old_link_opens_on_its_checks_and_a_phone_shows_the_claim_that_is_pressed(page, visit):
    page.set_viewport_size({"width": 390, "height": 800})
    visit("lab?lab_variant=eager-sampling&lab_method=exact")
    expect(claim(page, "Lemma 8 Switch frequency: violated")).to_be_in_viewport()
    claim(page, "Variance").click()  # a part, which opens its lemma
    expect(page.locator(".st-key-chart_second_moment")).to_be_in_viewport()
