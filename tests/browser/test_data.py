import json

import pandas as pd
from playwright.sync_api import expect

from smb_core import Settings, load_experiment, read_losses, run_experiment
from smb_core.cli import main
from tests.browser.actions import download, expect_verdict, pick, press, serious_faults
from tests.browser.driver import settle
from tests.helpers import ROOT, without_intervals

NAME = "=<b>x</b>*y*</script>"
LOSSES = f"Spring term\nday;{NAME};[b](c)\n" + "".join(f"{day};2,5;{3 + day % 3}\n" for day in range(1, 301))


def upload(page, source, name, content):
    page.get_by_text(source, exact=True).click()
    settle(page)
    page.locator("input[type=file]").set_input_files({"name": name, "mimeType": "text/plain", "buffer": content})
    settle(page)


def enter(page, role, name, text):
    page.get_by_role(role, name=name).fill(text)
    page.keyboard.press("Enter")
    settle(page)


def test_from_a_messy_file_to_everything_one_can_take_away(visit, tmp_path):
    page = visit("data")
    upload(page, "Losses from a file", "a*b*.csv", LOSSES.encode("utf-16"))
    expect(page.get_by_test_id("stAlert")).to_contain_text(f"Row 3, column 2 ('{NAME}'): '2,5' is outside")
    page.get_by_text("Rescale to [0, 1]", exact=True).click()
    expect(page.get_by_text("300 rounds of 2 arms").first).to_be_visible()
    press(page, "Open in the Explorer")
    expected = run_experiment(Settings(data=read_losses(LOSSES.encode(), rescale=True), learners="smb,exp3"))
    expect_verdict(page, without_intervals(expected.verdict))
    expect(page.get_by_text("a*b*.csv: 300 rows")).to_be_visible()
    expect(page.locator(".key")).to_contain_text(NAME)
    assert download(page, "Save as PNG", tmp_path).read_bytes().startswith(b"\x89PNG")

    press(page, "Take it away")
    expect(page.get_by_text("A link cannot carry your uploaded data")).to_be_visible()
    summary, saved, exported = (
        download(page, name, tmp_path) for name in ("Summary", "Saved experiment", "Page for a class")
    )
    page.get_by_text("Figures for a paper").click()
    page.get_by_test_id("stPopoverBody").get_by_text("Switches", exact=True).click()
    expect(page.locator(".st-key-chart_switches .legend")).to_contain_text("SMB")
    pick(page, "images", "SVG")
    page.locator(".st-key-chart_switches").hover()
    with page.expect_download() as image:
        page.locator(".st-key-chart_switches .modebar-btn").first.click()
    assert image.value.path().read_bytes().startswith(b"<svg")
    settle(page)
    expect(page.locator(".st-key-chart_switches")).to_be_visible()
    assert pd.read_csv(summary)["best_action"][0] == "'" + NAME
    assert run_experiment(load_experiment(saved)).to_dict() == expected.to_dict()

    sent, page = page.url, page.context.new_page()
    page.goto(sent)
    expect(page.get_by_test_id("stAlert")).to_contain_text("a link cannot carry")
    press(page, "Your data", "link")
    upload(page, "Saved experiment", saved.name, saved.read_bytes())
    press(page, "Open in the Explorer")
    expect_verdict(page, without_intervals(expected.verdict))

    page.goto(exported.as_uri())
    expect_verdict(page, without_intervals(expected.verdict))
    expect(page.locator(".key")).to_contain_text(NAME)
    page.close()


class Replies:
    """The server's messages to a page, which can be held back as on a busy machine."""

    def __init__(self, page):
        self.held = None
        page.route_web_socket("**/stream", self.connect)

    def connect(self, socket):
        self.socket = socket
        socket.connect_to_server().on_message(self.receive)

    def receive(self, message):
        if self.held is None or b"upload_file" in message:  # the address to send a file to
            self.socket.send(message)
        else:
            self.held.append(message)

    def release(self):
        while self.held:
            self.socket.send(self.held.pop(0))
        self.held = None


def test_a_replaced_upload_is_played_as_its_controls_and_its_preview_say(page, visit):
    replies = Replies(page)
    visit("data")
    upload(page, "Losses from a file", "old.csv", b"a,b\n0.1,0.9\n0.2,0.8\n")
    page.get_by_text("Higher is better", exact=True).click()
    expect(page.get_by_text("Higher counted as better")).to_be_visible()
    settle(page)
    # The new file arrives, with the old options, before the browser hears that the old file's controls are gone.
    replies.held = []
    with page.expect_response(lambda response: response.request.method == "PUT"):
        new = {"name": "new.csv", "mimeType": "text/plain", "buffer": b"left,b\n0.1,0.9\n0.2,0.8\n"}
        page.locator("input[type=file]").set_input_files(new)
    while not replies.held:  # until the server has answered the new file
        page.evaluate("new Promise(requestAnimationFrame)")
    replies.release()
    expect(page.get_by_text("Played 'left'")).to_contain_text("Lower counted as better")
    expect(page.get_by_label("Higher is better", exact=True)).not_to_be_checked()
    press(page, "Open in the Explorer")
    expect(page.locator(".key")).to_contain_text("best fixed arm: left")
    expect(page.get_by_text("Played 'left', 'b' as arms. Nothing was left out. Lower counted")).to_be_visible()
    # The same numbers beside another column: the caption follows the file.
    press(page, "Your data", "link")
    upload(page, "Losses from a file", "new.csv", b"day,left,b\n1,0.1,0.9\n2,0.2,0.8\n")
    expect(page.get_by_text("Not played: 'day'")).to_be_visible()
    press(page, "Open in the Explorer")
    expect(page.get_by_text("new.csv: 2 rows. Played 'left', 'b' as arms. Not played: 'day'")).to_be_visible()


def test_an_upload_and_its_options_stay_until_it_is_removed(visit):
    page = visit("data")
    upload(page, "Buyers from a file", "old.xls", (ROOT / "tests/files/libreoffice/losses.xls").read_bytes())
    expect(page.get_by_test_id("stAlert")).to_contain_text("Save it as .xlsx")
    upload(page, "Buyers from a file", "survey.csv", b'wtp,people\n"$1,200.50",1\n$80,20\n$950,10\n')
    expect(page.get_by_test_id("stAlert")).to_contain_text("name it with “Count column”")
    enter(page, "textbox", "Count column", "people")
    enter(page, "spinbutton", "Max price", "1600")
    press(page, "Open in the Explorer")
    expect(page.locator(".key")).to_contain_text("best fixed price: $950.00")
    expect_verdict(page, "regret $")

    page.go_back()
    expect(page.get_by_text("survey.csv")).to_be_visible()
    expect(page.get_by_text("31 buyers, with values").first).to_be_visible()
    expect(page.get_by_role("spinbutton", name="Max price")).to_have_value("1600")
    assert serious_faults(page) == []
    enter(page, "spinbutton", "Max price", "")
    expect(page.get_by_text("$1,200.50, is the top price")).to_be_visible()
    enter(page, "textbox", "Count column", "none")
    page.reload()
    expect(page.get_by_text("3 buyers, with values").first).to_be_visible()
    press(page, "Remove")
    expect(page.get_by_text("survey.csv")).to_have_count(0)
    expect(page.get_by_role("button", name="Open in the Explorer")).to_have_count(0)


def test_the_page_for_a_class_plays_from_disk(page, tmp_path, capsys):
    path, requests = tmp_path / "class.html", []
    assert main(["continuum", "--rounds", "2401", "--html", str(path), "--json"]) == 0
    regret = json.loads(capsys.readouterr().out)["results"]["smb"]["regret"]["mean"]
    page.on("request", lambda request: request.url.startswith("data:") or requests.append(request.url))
    page.goto(path.as_uri())
    expect_verdict(page, f"{regret:,.0f}")
    expect(page.get_by_role("img")).to_have_count(5)
    page.get_by_role("combobox", name="Rival").select_option(label="Batched Exp3")
    expect(page.get_by_role("img", name="Batched Exp3's tree")).to_be_in_viewport(ratio=1)
    page.get_by_role("button", name="Round by round").click()
    page.get_by_role("button", name="Step back").click()
    expect_verdict(page, "Round 2,400: SMB")
    assert serious_faults(page) == []
    assert requests == [path.as_uri()]
