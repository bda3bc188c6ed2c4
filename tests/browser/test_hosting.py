"""The commands and the nginx recipe of docs/hosting.md, with only their ports changed."""

import re
import shlex
import shutil
import subprocess
import sys
from contextlib import contextmanager
from http.client import HTTPConnection
from urllib.parse import parse_qsl, urlencode, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

from smb_core import LossTable, Settings, load_experiment, run_experiment
from smb_core.experiments.links import PROFILE_NAME, from_link, to_link
from tests.browser import driver
from tests.browser.actions import download, every_page, expect_verdict, link, path_of, press, turn
from tests.browser.test_data import upload
from tests.helpers import ROOT, missing, without_intervals

MANUAL = (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
(RECIPE,) = re.findall(r"^```nginx\n(.*?)^```", MANUAL, re.MULTILINE | re.DOTALL)
AT_THE_ROOT, UNDER_A_PATH = re.findall(rf"^smb-explorer (.*{driver.PUBLIC_NAME}.*)", MANUAL, re.MULTILINE)
(NEW_LOCATION,) = re.findall(r"change `(location .*?)` to `(location .*?)`", MANUAL)
# In place of Debian's nginx.conf, which writes to folders that only root may use.
AROUND_THE_RECIPE = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {}
http {
    access_log off;
    client_body_temp_path body; proxy_temp_path proxy;
    fastcgi_temp_path fastcgi; scgi_temp_path scgi; uwsgi_temp_path uwsgi;
    include recipe.conf;
}
"""
SMALL = Settings("bandit", k=8, rounds=2000, seeds=2, learners="smb,exp3")
DRAWN = SMALL.replace(data=LossTable(np.random.default_rng(0).random(1024).round(4), name=PROFILE_NAME), rounds=2000)


def replaced(text, old, new):
    assert text.count(old) == 1, old
    return text.replace(old, new)


@contextmanager
def hosted(flags, recipe, folder):
    """The public address of the app behind nginx."""
    nginx = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin") or missing("nginx is not installed")
    with driver.server([sys.executable, "-m", "smb_core.cli", *shlex.split(flags)]) as (app, _):
        port = driver.free_port()
        recipe = replaced(replaced(recipe, "listen 80;", f"listen 127.0.0.1:{port};"), "http://127.0.0.1:8501", app)
        (folder / "recipe.conf").write_text(recipe)
        (folder / "nginx.conf").write_text(AROUND_THE_RECIPE)
        process = subprocess.Popen([nginx, "-p", folder, "-c", folder / "nginx.conf", "-e", "stderr"])
        try:
            driver.wait_for_port(port, process)
            yield f"http://{driver.PUBLIC_NAME}:{port}"
        finally:
            process.terminate()
            process.wait()


@pytest.fixture(scope="module")
def root(browser, tmp_path_factory):
    with hosted(AT_THE_ROOT, RECIPE, tmp_path_factory.mktemp("nginx")) as site:
        yield f"{site}/"


@pytest.fixture(scope="module")
def under_a_path(browser, tmp_path_factory):
    with hosted(UNDER_A_PATH, replaced(RECIPE, *NEW_LOCATION), tmp_path_factory.mktemp("nginx")) as site:
        yield f"{site}/courses/smb/"


@pytest.fixture(params=["root", "under_a_path"])
def site(request):
    return request.getfixturevalue(request.param)


def expect_result(page, settings):
    expect_verdict(page, without_intervals(run_experiment(settings).verdict))


def get(address, **headers):
    """From our nginx, whatever name is asked for."""
    parts = urlsplit(address)
    connection = HTTPConnection("127.0.0.1", parts.port)
    try:
        connection.request("GET", address.split(parts.netloc, 1)[1], headers={"Host": parts.netloc} | headers)
        return connection.getresponse()
    finally:
        connection.close()


def test_a_pinned_landscape_of_1024_arms_plays_through_nginx(page, site):
    responses, handshakes, network = [], [], page.context.new_cdp_session(page)
    page.on("response", lambda response: responses.append(response))
    network.send("Network.enable")
    network.on("Network.webSocketHandshakeResponseReceived", lambda event: handshakes.append(event["response"]))
    page.goto(site + link(DRAWN))
    driver.settle(page)
    press(page, "Pin to compare")
    turn(page, "Cost of moving")
    shared = page.url
    page.reload()
    driver.settle(page)

    parameters = dict(parse_qsl(urlsplit(shared).query))
    assert from_link(dict(parse_qsl(parameters["pin"])), {}) == (DRAWN, [])
    assert float(parameters["move_cost"]) > 1
    expect_result(page, DRAWN.replace(move_cost=float(parameters["move_cost"])))
    expect(page.get_by_role("button", name="Pinned: cost")).to_be_visible()
    assert len(shared) < 8000

    answers = [response for response in responses if response.request.method == "POST"]
    assert len(answers) >= 4
    assert {(one.url, one.status, one.headers["content-encoding"]) for one in answers} == {
        (f"{site}stage-answer", 200, "gzip")
    }
    script = next(response for response in responses if "/static/js/index." in response.url)
    assert script.headers["content-encoding"] == "gzip"
    assert handshakes and all(
        one["status"] == 101 and "permessage-deflate" in str(one["headers"]) for one in handshakes
    )


def test_other_names_and_other_sites_are_refused(site):
    assert get(site).status == 200
    assert get(site, Host="rebound.test").status == 403
    assert get(site, Origin="http://elsewhere.test").status == 403


def test_long_links_of_earlier_releases_pass_and_survive_a_redirect(site):
    old = to_link(DRAWN) | {"row": ",".join(map(str, DRAWN.data.losses[0]))}
    query = urlencode(old | {"pin": urlencode(old, safe=",")})
    assert len(query) > 16_000
    assert get(f"{site}?{query}", Referer=f"{site}?{query}").status == 200
    for slip, meant in ((f"{site}round/", f"{site}round"), (site[:-1], site)):
        if urlsplit(slip).path:
            assert get(f"{slip}?{query}").headers["Location"].endswith(f"{urlsplit(meant).path}?{query}")


def test_under_a_path_a_deep_link_opens_and_the_menu_leads_to_every_page(page, under_a_path):
    page.goto(f"{under_a_path}tuning{link(SMALL.replace(rounds=300), lab_games=100, longest=2048)}")
    for title in every_page(page):
        assert page.url.split("?")[0] == under_a_path + path_of(title)


def test_under_a_path_a_large_file_goes_up_and_comes_down(page, under_a_path, tmp_path):
    losses = np.random.default_rng(1).random((20_000, 3))
    text = "\n".join(["a,b,c", *(",".join(map(str, row)) for row in losses)]).encode()
    assert len(text) > 2**20  # which is all that nginx takes by default
    page.goto(f"{under_a_path}data{link(SMALL)}")
    upload(page, "Losses from a file", "large.csv", text)
    press(page, "Open in the Explorer")
    assert page.url.startswith(f"{under_a_path}?")
    press(page, "Take it away")
    saved = load_experiment(download(page, "Saved experiment", tmp_path))
    np.testing.assert_allclose(saved.data.losses, losses)
    expect_result(page, saved)
