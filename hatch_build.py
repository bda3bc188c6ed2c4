"""Puts the app's scripts inside the wheel, so that no top-level `app` or `pages` gets installed."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleApp(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        root = Path(self.root)
        for path in (root / "app.py", root / "serve.py", root / ".streamlit/config.toml", *root.glob("pages/*.py")):
            build_data["force_include"][str(path)] = f"smb_core/_app/{path.relative_to(root).as_posix()}"
