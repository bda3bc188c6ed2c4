"""--allow-host and --base-path, and what the server compresses. tests/browser/ puts nginx in front."""

import asyncio
import os
import socket
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from smb_core.cli import main
from smb_core.cli.hosting import base_path, host_name
from smb_core.ui import server
from tests.browser.driver import free_port


@contextmanager
def started(folder, flags="", **environment):
    """The address that the app prints."""
    command = [sys.executable, "-m", "smb_core.cli", "--no-browser", "--port", str(free_port()), *flags.split()]
    with subprocess.Popen(command, cwd=folder, env=os.environ | environment, stdout=subprocess.PIPE, text=True) as app:
        try:
            yield app.stdout.readline().split()[-1]
        finally:
            app.kill()


def ask(address, method="GET", **headers):
    parts = urlsplit(address)
    with closing(HTTPConnection(parts.netloc)) as connection:
        connection.request(method, parts.path, headers=headers)
        response = connection.getresponse()
        return response.status, response.read().decode()


def test_streamlits_own_options_are_kept_and_the_flags_add_to_them(tmp_path):
    config = tmp_path / ".streamlit" / "config.toml"
    config.parent.mkdir()
    config.write_text('[server]\nallowedHosts = ["Old.test"]\nbaseUrlPath = "media/smb"')
    with started(tmp_path, "--allow-host one.test --allow-host *.two.test") as address:
        assert address.startswith("http://127.0.0.1:") and address.endswith("/media/smb/")

        def answered():
            names = ("old.test", "new.test", "one.test:8080", "a.two.test", "a.one.test", "localhost")
            return {name for name in names if ask(address, Host=name)[0] == 200}

        assert answered() == {"old.test", "one.test:8080", "a.two.test", "localhost"}
        if sys.platform == "linux":  # where this could not listen if the app had taken every address
            socket.create_server(("127.0.0.2", urlsplit(address).port)).close()
        assert "--allow-host" in ask(address, Host="new.test")[1]
        assert ask(f"{address}stage-answer", "POST") == (404, "This tab is not known. Reload the page.")

        config.write_text('[server]\nallowedHosts = "new.test"')  # Streamlit reads it again, and forgets what was set
        expected, deadline = {"new.test", "one.test:8080", "a.two.test", "localhost"}, time.monotonic() + 30
        while answered() != expected and time.monotonic() < deadline:
            time.sleep(0.05)
        assert answered() == expected


def test_the_base_path_flag_wins_may_have_escapes_and_allows_no_other_name(tmp_path):
    with started(tmp_path, "--base-path user/j%C3%B6rg%20b", STREAMLIT_SERVER_BASE_URL_PATH="other") as address:
        assert urlsplit(address).path == "/user/j%C3%B6rg%20b/"
        assert ask(address)[0] == 200 and ask(f"{address}_stcore/health") == (200, "ok")
        assert ask(address, Host="rebound.test")[0] == 403


@pytest.mark.parametrize(
    ("flag", "value"),
    [
        *(
            ("--allow-host", name)
            for name in ("", "*", "https://a.test", "a.test:80", "a.test/smb", "a,b", "a b", "é.test")
        ),
        *(
            ("--base-path", path)
            for path in ("https://a.test/smb", "a b", "a//b", "a/../b", "a?b", "{a}", "a%2", "a/%2e%2e", "é")
        ),
    ],
)
def test_a_bad_name_or_path_gets_one_message(flag, value, capsys):
    assert main([flag, value, "--no-browser"]) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert f"{flag} must be" in message and repr(value) in message


def test_names_and_paths_may_be_written_in_several_ways():
    assert [host_name(name) for name in ("SMB.Example.org.", "[0::1]", "::1")] == ["smb.example.org", "::1", "::1"]
    assert [base_path(path) for path in ("", "/", "a/b", "/user/a@b.c/")] == ["/", "/", "/a/b/", "/user/a@b.c/"]


@pytest.mark.parametrize(
    ("client", "headers", "compressed"),
    [
        ("127.0.0.1", {"host": "localhost:8501", "origin": "http://localhost:8501"}, False),
        ("::1", {"host": "[::1]:8501"}, False),
        ("192.0.2.1", {"host": "localhost:8501"}, True),
        ("127.0.0.1", {"host": "smb.test"}, True),
        ("127.0.0.1", {"host": "127.0.0.1:8501", "x-forwarded-proto": "https"}, True),
        ("127.0.0.1", {"host": "127.0.0.1:8501", "origin": "https://smb.test"}, True),
    ],
)
def test_only_a_browser_on_this_machine_goes_without_compression(monkeypatch, client, headers, compressed):
    options, passed_on = (
        {"server.baseUrlPath": "", "server.allowedHosts": [], "server.corsAllowedOrigins": ["https://smb.test"]},
        [],
    )
    monkeypatch.setattr(server, "get_option", options.__getitem__)

    async def app(scope, receive, send):
        passed_on.extend(scope["headers"])

    sent = [(name.encode(), value.encode()) for name, value in (headers | {"accept-encoding": "gzip"}).items()]
    asyncio.run(
        server.OriginCheck(app)({"type": "http", "path": "/", "client": (client, 1), "headers": sent}, None, None)
    )
    assert passed_on and ((b"accept-encoding", b"gzip") in passed_on) == compressed
