"""A site's folder. New scenes are written beside the old, so an earlier site stays whole until the pages change."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from smb_core.files.source import check_writable, write_whole
from smb_core.site.html import FOLDER
from smb_core.site.storing import FILE_PATTERN
from smb_core.support.errors import InputError, quoted

_PAGES = ("tour.html", "index.html")
_MARK = b'<meta name="generator" content="SMB Explorer site">'
_DRAFT = r"\.[0-9a-f]{12}\.partial"  # which a killed build leaves
_PUT_BY_OTHERS = r"\..*|CNAME|Thumbs\.db|desktop\.ini|robots\.txt|favicon\.ico|web\.config|_headers|_redirects"


class SiteFolder:
    def __init__(self, path: Path) -> None:
        self._path, self._scenes = path, path / FOLDER
        self._needed: set[str] = set()
        self._added: list[Path] = []
        self._published = False

    @property
    def size(self) -> int:
        return sum(path.stat().st_size for path in self._entries() if self._is_ours(path))

    def add(self, files: Mapping[str, bytes]) -> None:
        for name in files.keys() - self._needed:
            path = self._scenes / name
            if not path.exists():
                self._added.append(path)
            elif path.read_bytes() == files[name]:
                continue
            path.write_bytes(files[name])
        self._needed |= files.keys()

    def publish(self, index: str, tour: str | None) -> None:
        write_whole(self._path / ".nojekyll", b"")  # GitHub Pages then serves the files as they are
        if tour:
            write_whole(self._path / "tour.html", tour.encode())
        self._published = True  # from here on, an interruption must not take the new scenes away
        write_whole(self._path / "index.html", index.encode())
        if not tour:
            (self._path / "tour.html").unlink(missing_ok=True)
        for path in self._entries():
            if self._is_ours(path) and path.name not in _PAGES and path.name not in self._needed:
                path.unlink()

    @contextmanager
    def building(self) -> Iterator[None]:
        """Refuses a folder that is not ours, and takes back what was added if the build does not end."""
        try:
            self._check()
            self._added = [path for path in reversed([self._scenes, *self._scenes.parents]) if not path.exists()]
            self._scenes.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise self._refusal(str(error.strerror)) from None
        try:
            check_writable([self._path / name for name in _PAGES] + [self._scenes / "first.bin"], [])
            yield
        finally:
            for path in [] if self._published else reversed(self._added):
                with suppress(OSError):
                    path.rmdir() if path.is_dir() else path.unlink()

    def _check(self) -> None:
        if not self._path.exists():
            return
        if not self._path.is_dir():
            raise self._refusal("it is not a folder")
        rebuilding = self._is_ours(self._path / "index.html")
        for path in self._entries():
            if not (self._is_ours(path) or self._can_stay(path, rebuilding)):
                found = quoted(str(path.relative_to(self._path)))
                raise self._refusal(
                    f"it holds {found}, which is no part of an earlier site. Name a new or empty folder"
                )

    def _entries(self) -> list[Path]:
        """With the folder of scenes as its files."""
        entries = set(self._path.iterdir())
        if self._scenes.is_dir() and not self._scenes.is_symlink():
            entries = (entries - {self._scenes}) | set(self._scenes.iterdir())
        return sorted(entries)

    def _is_ours(self, path: Path) -> bool:
        if path.is_symlink() or not path.is_file():
            return False
        if path.parent == self._path and path.name in _PAGES:
            with path.open("rb") as file:
                return _MARK in file.read(1000)
        return bool(re.fullmatch(f"{FILE_PATTERN}|{_DRAFT}" if path.parent == self._scenes else _DRAFT, path.name))

    def _can_stay(self, path: Path, rebuilding: bool) -> bool:
        """Beside an earlier site, anything that a build would not write over. Elsewhere, what hosts and systems add."""
        if path in [self._path / name for name in (*_PAGES, FOLDER)] or re.fullmatch(FILE_PATTERN, path.name):
            return False
        return rebuilding or (path.is_file() and bool(re.fullmatch(_PUT_BY_OTHERS, path.name)))

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"Cannot write a site in {quoted(str(self._path), 200)}: {cause}.")
