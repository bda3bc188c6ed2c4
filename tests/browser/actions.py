"""What a user does, and what a user sees."""

from playwright.sync_api import expect

from tests.browser.driver import settle


def press(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()
    settle(page)


def pick(page, control, label):
    """One of a row of buttons, or a switch."""
    page.locator(f".st-key-set_{control}").get_by_text(label, exact=True).click()
    settle(page)


def slide(page, control, key="ArrowRight"):
    page.locator(f".st-key-set_{control}").get_by_role("slider").press(key)
    settle(page)


def select(page, key, label):
    box = page.locator(f".st-key-{key}").get_by_role("combobox")
    box.scroll_into_view_if_needed()
    page.wait_for_timeout(200)  # a list that opens while the sidebar scrolls closes again
    box.click()
    page.get_by_role("option", name=label, exact=True).click()
    settle(page)


def download(page, name, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name=name).first.click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def verdict(page):
    return page.locator(".verdict").inner_text().replace("\u00a0", " ")


def expect_verdict(page, text):
    expect(page.locator(".verdict")).to_contain_text(text)


def trees(page):
    return page.locator("canvas.tree").evaluate_all("all => all.map(canvas => canvas.toDataURL())")


def drawn(page, chart):
    return page.locator(f".st-key-chart_{chart} .cartesianlayer").inner_html()
