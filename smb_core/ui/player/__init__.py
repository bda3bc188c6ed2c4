"""The tree player. Only `component` knows Streamlit, so that an exported page can use the rest."""

from pathlib import Path


def asset(*names: str) -> str:
    return "\n".join((Path(__file__).parent / name).read_text(encoding="utf-8") for name in names)


# Joined in this order into one script; each uses the names defined before it.
SCRIPTS = ("film.js", "tree.js", "panel.js", "player.js")
