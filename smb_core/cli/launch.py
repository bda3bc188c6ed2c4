"""Starts the app."""

import importlib
import socket
import threading
import time
from argparse import Namespace
from pathlib import Path

from smb_core.cli.flags import Parser
from smb_core.errors import InputError, quoted
from smb_core.experiments.games import new_game
from smb_core.experiments.settings import Settings
from smb_core.fields import Number

PORT = Number("port", "", "", 8501, 1, 65_535, whole=True)


def add_flags(parser: Parser) -> None:
    parser.add_argument("--port", metavar="N", help="The app's port; by default 8501, or the next free one.")
    parser.add_argument("--host", default="127.0.0.1", help="The address to listen on; by default this machine only.")
    parser.add_argument("--no-browser", action="store_true", help="Do not open a browser.")
    parser.set_defaults(command=_launch)


def app_script() -> Path:
    """Inside the package when it came from a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    bundled = package / "_app" / "app.py"
    return bundled if bundled.exists() else package.parent / "app.py"


def _launch(arguments: Namespace) -> int:
    port = None if arguments.port is None else PORT.parse(arguments.port)
    _check_address(arguments.host, port)
    options = ["--server.address", arguments.host, "--server.headless", str(arguments.no_browser).lower()]
    if port is not None:
        options += ["--server.port", str(port)]
    if arguments.host in ("0.0.0.0", "::"):
        options += ["--browser.serverAddress", "localhost"]  # or Streamlit asks a web service for our address

    from streamlit.web import cli

    threading.Thread(target=_warm_up, daemon=True).start()
    cli.main(["run", str(app_script()), *options], prog_name="smb-explorer", standalone_mode=False)
    return 0


def _check_address(host: str, port: int | None) -> None:
    try:
        socket.create_server((host, port or 0), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, TypeError) as error:
        place = quoted(host) + ("" if port is None else f", port {port}")
        cause = (getattr(error, "strerror", None) or str(error)).split(" (while")[0]
        raise InputError(f"Cannot listen on {place}: {cause}. Choose another --port or --host.") from None


def _warm_up() -> None:
    """Get the opening page's loops and libraries ready while the browser loads its own."""
    from streamlit import runtime

    while not runtime.exists():  # until then this thread would only hold up the server
        time.sleep(0.05)
    time.sleep(0.2)
    settings = Settings(rounds=100, seeds=1)
    game = new_game(settings)
    for learner in settings.learners:
        game.score(learner, 0, lambda share: None)
    importlib.import_module("pandas")
