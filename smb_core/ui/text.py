"""Users' words inside Streamlit's Markdown."""

import re

# Links, emoji, icons and arrows are made from text after its escapes are gone; an invisible joiner stops that.
_STILL_ACTIVE = re.compile(r"(?<=:)(?=\S)|(?<=@)|(?<=www)(?=\.)|(?<=[-<>~])(?=[->=])", re.IGNORECASE)


def as_text(text: str) -> str:
    """So that they show as they were written."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", _STILL_ACTIVE.sub("\u2060", " ".join(text.split())))
