"""The names and the path under which the app is served. docs/hosting.md shows them behind a proxy."""

import re
from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import unquote

from smb_core.support.errors import InputError, quoted

_NAME = re.compile(r"(\*\.)?[\w-]+(\.[\w-]+)*", re.ASCII)
_PATH_PART = re.compile(r"([\w.~@-]|%[0-9A-Fa-f]{2})+", re.ASCII)  # which every browser and proxy leaves as it is
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


def host_name(text: str) -> str:
    """As a browser writes it in a request."""
    with suppress(ValueError):
        return str(ip_address(text.removeprefix("[").removesuffix("]")))
    name = text.lower().removesuffix(".")
    if not _NAME.fullmatch(name):
        raise InputError(
            "--allow-host must be one name in ASCII, such as smb.example.org or *.example.org, with no http://, port "
            f"or path; got {quoted(text)}."
        )
    return name


def base_path(text: str) -> str:
    """With a slash at each end."""
    inner = text.strip("/")
    parts = inner.split("/") if inner else []
    if not all(_PATH_PART.fullmatch(part) and unquote(part) not in (".", "..") for part in parts):
        raise InputError(
            "--base-path must be a path such as /courses/smb, made of the letters a to z, digits, - _ . ~ @ "
            f"and escapes such as %20; got {quoted(text)}."
        )
    return "/".join(["", *parts, ""])


def answer_to(names: list[str], listening_on: str) -> None:
    """Add these names and this machine's to those in Streamlit's configuration, whenever it reads that.

    Its own flag would replace those. An empty list would let any site's page reach the app under that site's name.
    """
    from streamlit import config

    from smb_core.ui.server import is_loopback

    def extend() -> None:
        configured = config.get_option("server.allowedHosts")
        outside = [*([configured] if isinstance(configured, str) else configured), *names]
        if outside or is_loopback(listening_on):
            config.set_option("server.allowedHosts", [*outside, *_THIS_MACHINE, listening_on])
        if outside and not config.is_manually_set("server.enableWebsocketCompression"):
            config.set_option("server.enableWebsocketCompression", True)  # for the Tour and the charts

    config.on_config_parsed(extend, force_connect=True, lock=True)
