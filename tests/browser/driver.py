"""A real server and a real Chromium, for the browser tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, ViewportSize, expect, sync_playwright
from playwright.sync_api import TimeoutError as PlaywrightTimeout

LAPTOP: ViewportSize = {"width": 1366, "height": 768}
_QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-sync"]
PUBLIC_NAME = "smb.example.org"  # which this browser finds on loopback
_LOCAL = ["--no-proxy-server", f"--host-resolver-rules=MAP {PUBLIC_NAME} 127.0.0.1"]
ACTIVITY = Path(__file__).with_name("activity.js").read_text(encoding="utf-8")


def find_chromium() -> str | None:
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium(*flags: str) -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=[*_QUIET, *_LOCAL, *flags])
        yield browser
        browser.close()


@contextmanager
def server(
    command: Sequence[str] = (sys.executable, "-m", "smb_core.cli"), environment: Mapping[str, str] | None = None
) -> Iterator[tuple[str, int]]:
    """The app's address and process id, started from an empty folder."""
    port = free_port()
    with tempfile.TemporaryDirectory() as folder:
        arguments = [*command, "--no-browser", "--port", str(port)]
        process = subprocess.Popen(
            arguments, cwd=folder, env={**os.environ, **(environment or {})}, stdout=subprocess.DEVNULL
        )
        try:
            wait_for_port(port, process)
            yield f"http://127.0.0.1:{port}", process.pid
        finally:
            process.kill()
            process.wait()


@contextmanager
def static_server(folder: Path) -> Iterator[str]:
    """The address of a folder, on a host that does nothing but send files."""
    port = free_port()
    command = [sys.executable, "-m", "http.server", "--bind", "127.0.0.1", "--directory", str(folder), str(port)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            wait_for_port(port, process)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as free:
        return int(free.getsockname()[1])


def wait_for_port(port: int, process: "subprocess.Popen[bytes]") -> None:
    deadline = time.monotonic() + 90
    while process.poll() is None and time.monotonic() < deadline:
        try:
            socket.create_connection(("127.0.0.1", port)).close()
        except OSError:
            time.sleep(0.05)
        else:
            return
    raise RuntimeError("The server did not start.")


def settle(page: Page) -> None:
    """Wait until the app, a site or a saved page has done all that it was asked, and has drawn the result."""
    try:
        page.wait_for_function(f"() => {{ {ACTIVITY} return activity.settled(); }}", timeout=120_000)
    except PlaywrightTimeout as error:
        error.add_note(f"The page is waiting for {page.evaluate('activity.waitingFor()') or 'a pause in its events'}.")
        raise
    expect(page.get_by_test_id("stException")).to_have_count(0)
