from playwright.sync_api import expect

from tests.browser.actions import expect_verdict


def test_the_worst_found_arrives_by_itself_and_opens_in_the_explorer(visit):
    page = visit("compare?game=bandit&k=4&rounds=700&seeds=2")
    expect_verdict(page, "mildest worst found")
    cell = page.get_by_title("Tracker on the worst found")
    # In one step, since the longer search may replace the figure.
    text = cell.evaluate("link => { const text = link.firstChild.textContent; link.click(); return text; }")
    regret = text.lstrip("★≈ ")
    expect(page.locator(".sentence")).to_contain_text(regret)
    assert "rival=tracker" in page.url and "&row=" in page.url
