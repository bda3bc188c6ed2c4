"""What a reader tells the user about a file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

_MOST_LISTED = 6


@dataclass(frozen=True)
class Note:
    """A caution stays beside every result. Any other note is said once, when the file is read."""

    text: str
    is_caution: bool = False


class Notes:
    """In the order in which they were made, and each only once."""

    def __init__(self) -> None:
        self._notes: dict[Note, None] = {}

    def __iter__(self) -> Iterator[Note]:
        return iter(self._notes)

    def extend(self, notes: "Notes") -> None:
        self._notes |= notes._notes

    def add(self, text: str) -> None:
        self._notes[Note(text)] = None

    def caution(self, text: str) -> None:
        self._notes[Note(text, is_caution=True)] = None

    @property
    def cautions(self) -> list[str]:
        return [note.text for note in self if note.is_caution]

    @property
    def details(self) -> list[str]:
        return [note.text for note in self if not note.is_caution]


def listed(names: Sequence[str]) -> str:
    if len(names) <= _MOST_LISTED:
        return ", ".join(names)
    return f"{', '.join(names[:3])}, …, {names[-1]} ({len(names):,} in all)"
