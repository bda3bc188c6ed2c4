"""A smoke test of the stage and the Tour in the system's Firefox. Playwright cannot drive it, so this speaks BiDi."""

import json
import re
import shutil
import subprocess
import time
from itertools import count

import pytest
from websockets.sync.client import connect

from tests.helpers import missing

HELPERS = """
const find = (selector) => [...document.querySelectorAll("*")].flatMap((host) => [
    ...(host.shadowRoot?.querySelectorAll(selector) ?? []),
]);
const says = (selector, words) => find(selector).some((one) => one.textContent.includes(words));
const inked = (canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((value, i) => value !== data[i % 4]).length > 0.01 * data.length;
};
const drawn = () => find(":not([hidden]) > canvas").filter(inked).length;
"""


class Firefox:
    def __init__(self, socket):
        self._socket, self._ids, self.errors = socket, count(), []
        self.send("session.new", capabilities={})
        self.send("session.subscribe", events=["log.entryAdded"])
        self.context = self.send("browsingContext.getTree")["contexts"][0]["context"]

    def send(self, method, **params):
        sent = next(self._ids)
        self._socket.send(json.dumps({"id": sent, "method": method, "params": params}))
        while (message := json.loads(self._socket.recv(90))).get("id") != sent:
            if message["params"]["type"] == "javascript" and message["params"]["level"] == "error":
                self.errors.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def run(self, script):
        target = {"context": self.context}
        found = self.send("script.evaluate", expression=f"{{ {HELPERS} {script} }}", target=target, awaitPromise=False)
        assert found["type"] == "success", found
        return found["result"].get("value")

    def wait_for(self, condition):
        deadline = time.monotonic() + 90
        while not self.run(condition):
            assert time.monotonic() < deadline, condition
            time.sleep(0.2)


@pytest.fixture
def firefox(tmp_path):
    path = shutil.which("firefox-esr") or shutil.which("firefox") or missing("Firefox is not on the PATH")
    command = [path, "--headless", "--window-size=1366,860", "--profile", tmp_path, "--remote-debugging-port=0"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        try:
            listening = next(filter(None, (re.search(r"ws://\S+", line) for line in process.stderr)))
            with connect(f"{listening[0]}/session", proxy=None) as socket:
                yield Firefox(socket)
        finally:
            process.terminate()


def test_the_stage_and_the_tour(firefox, address):
    firefox.send("browsingContext.navigate", context=firefox.context, url=f"{address}/?game=bandit&k=8&rounds=2000")
    firefox.wait_for("says('.sentence', 'SMB') && drawn() === 5")
    firefox.run("const [k] = find('.slider input'); k.stepUp(); k.oninput(); k.onchange();")
    firefox.wait_for("says('.rule', '12 arms')")
    for name, shown in (
        ("One round", "says('.sentence', 'Its loss is') && drawn() === 1 && find('math')[0].clientHeight > 0"),
        ("Market", "says('.sentence', 'a buyer would pay') && drawn() === 4"),
        ("Tour", "says('.answer', 'Pull an arm') && drawn() === 1"),
    ):
        firefox.run(f"[...document.querySelectorAll('.st-key-menu a')].find((a) => a.innerText === '{name}').click()")
        firefox.wait_for(shown)
    firefox.run("find('.above button')[3].click()")
    firefox.wait_for("says('.answer', 'Round 1 of')")
    assert not firefox.errors
