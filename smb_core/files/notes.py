"""What a reader tells the user about a file, and what it asks.

Advice names an option as `{rewards}`, because Python, the command and the app each have their own word for it. It never
holds a user's text. Only a note's text stays with the data, which may be shown where no option can be changed.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from smb_core.support.errors import InputError

Naming = Callable[[str], str]  # from an option's name to the user's word for it

_OPTION = re.compile(r"\{(\w+)\}")
_MOST_LISTED = 6


@dataclass(frozen=True)
class Note:
    """A caution stays beside every result. Any other note is said once, when the file is read."""

    text: str
    advice: str = ""
    is_caution: bool = False

    @property
    def options(self) -> list[str]:
        return _OPTION.findall(self.advice)

    def worded(self, naming: Naming) -> str:
        advice = _OPTION.sub(lambda option: naming(option[1]), self.advice)
        return f"{self.text} {advice}".strip()


class Notes:
    """In the order in which they were made, and each only once."""

    def __init__(self) -> None:
        self._notes: dict[Note, None] = {}

    def __iter__(self) -> Iterator[Note]:
        return iter(self._notes)

    def add(self, text: str, advice: str = "") -> None:
        self._notes[Note(text, advice)] = None

    def caution(self, text: str, advice: str = "") -> None:
        self._notes[Note(text, advice, is_caution=True)] = None

    @property
    def cautions(self) -> list[str]:
        return [note.text for note in self if note.is_caution]


class Question(InputError):
    """A refusal that an option can settle. Its `field` is the first option that the advice names."""

    def __init__(self, text: str, advice: str = "") -> None:
        self.note = Note(text, advice)
        super().__init__(self.note.worded(str), next(iter(self.note.options), None))


@contextmanager
def worded_by(naming: Naming) -> Iterator[None]:
    try:
        yield
    except Question as question:
        question.args = (question.note.worded(naming),)
        raise


def listed(names: Sequence[str]) -> str:
    if len(names) <= _MOST_LISTED:
        return ", ".join(names)
    return f"{', '.join(names[:3])}, …, {names[-1]} ({len(names):,} in all)"
