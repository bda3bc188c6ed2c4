"""Starts the app."""

import errno
import gc
import importlib
import socket
import threading
import time
import webbrowser
from argparse import Namespace
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from smb_core.cli.hosting import answer_to, base_path, host_name
from smb_core.cli.parser import Parser, add_own_adversary_flag, add_own_flag, own_adversary_from, own_from
from smb_core.fields import Number
from smb_core.support.errors import InputError, quoted

PORT = Number("port", "", "", 8501, 1, 65_535, whole=True)


def add_flags(parser: Parser) -> None:
    parser.add_argument("--port", metavar="N", help="The app's port; by default 8501, or the next free one.")
    parser.add_argument("--host", default="127.0.0.1", help="The address to listen on; by default this machine only.")
    parser.add_argument(
        "--allow-host",
        metavar="NAME",
        action="append",
        default=[],
        help="A name by which visitors reach the app through a proxy. Repeat it for more.",
    )
    parser.add_argument("--base-path", metavar="PATH", help="Serve the app under a path, such as /courses/smb.")
    parser.add_argument("--no-browser", action="store_true", help="Do not open a browser.")
    add_own_flag(parser, "Your own learner, to play in the app. Edits to its file are picked up.")
    add_own_adversary_flag(parser)
    parser.set_defaults(command=_launch)


def app_script() -> Path:
    """Inside the package when it came from a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parent.parent
    bundled = package / "_app" / "serve.py"
    return bundled if bundled.exists() else package.parent / "serve.py"


def _launch(arguments: Namespace) -> int:
    host, names = arguments.host, [host_name(name) for name in arguments.allow_host]
    path = None if arguments.base_path is None else base_path(arguments.base_path)
    if own := own_from(arguments):
        from smb_core.ui.own_learners import add_own_learners

        add_own_learners(own)
    if own_adversary := own_adversary_from(arguments):
        from smb_core.ui.own_learners import add_own_adversary

        add_own_adversary(own_adversary)
    ports = range(PORT.default, PORT.default + 100) if arguments.port is None else [PORT.parse(arguments.port)]
    port = _first_free(host, ports)
    reachable = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    # Headless and without its welcome, Streamlit prints no advice and does not look up our outside address.
    options = f"--server.port {port} --server.headless true --logger.hideWelcomeMessage true --logger.level warning"
    if path is not None:
        options += f" --server.baseUrlPath {path}"

    gc.disable()  # until the warm-up ends: loading makes no garbage, and looking for it takes a fifth of the time
    from streamlit.web import cli

    answer_to(names, host)
    _spare_streamlit_two_searches()
    threading.Thread(target=_once_listening, args=(reachable, port, not arguments.no_browser), daemon=True).start()
    command = ["run", str(app_script()), "--server.address", host, *options.split()]
    cli.main(command, prog_name="smb-explorer", standalone_mode=False)
    return 0


def _spare_streamlit_two_searches() -> None:
    """It would inspect every loaded module to learn that it is not in a REPL, and every installed package for
    components, of which we use none. If these names change, the start is only slower."""
    for module, name, value in (
        ("streamlit.delta_generator", "_use_warning_has_been_displayed", True),
        ("streamlit.components.v2.manifest_scanner", "scan_component_manifests", lambda *args, **keywords: []),
    ):
        with suppress(ImportError):
            setattr(importlib.import_module(module), name, value)


def _first_free(host: str, ports: Iterable[int]) -> int:
    for port in ports:
        try:
            socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
        except (OSError, TypeError) as error:
            cause = (getattr(error, "strerror", None) or str(error)).split(" (while")[0]
            if getattr(error, "errno", None) != errno.EADDRINUSE:
                break
        else:
            return port
    raise InputError(f"Cannot listen on {quoted(host)}, port {port}: {cause}. Choose another --port or --host.")


def _once_listening(host: str, port: int, open_browser: bool) -> None:
    from streamlit import get_option

    while True:
        try:
            socket.create_connection((host, port)).close()
            break
        except OSError:
            time.sleep(0.05)
    address = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    if path := get_option("server.baseUrlPath").strip("/"):
        address += f"/{path}/"
    print(f"SMB Explorer is running at {address}\nPress Ctrl+C to stop it.", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()  # which may block
    try:
        _warm_up()
    finally:
        gc.freeze()
        gc.enable()


def _warm_up() -> None:
    """Compute the opening experiments while the browser loads its scripts."""
    from smb_core.ui.stage.answers import warm_up

    warm_up()
