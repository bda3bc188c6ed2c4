"""Getting bytes and text into and out of files."""

import codecs
import errno
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from smb_core.files.notes import Question
from smb_core.support.errors import InputError, quoted

Source = str | Path | bytes | IO[str] | IO[bytes]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_bytes(source: Source, megabytes: int, advice: str = "") -> bytes:
    limit = megabytes * 2**20
    if isinstance(source, bytes):
        content = source
    elif hasattr(source, "read"):
        try:
            read = source.read(limit + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"Cannot read the open file: {error}. Open it for reading, with mode 'rb'.") from None
        content = read.encode("utf-8-sig", "replace") if isinstance(read, str) else read
    elif not isinstance(source, str | os.PathLike):
        raise InputError(f"A file must be given as a path, an open file or bytes; got {type(source).__name__}.")
    else:
        try:
            with Path(source).open("rb") as file:
                content = file.read(limit + 1)
        except OSError as error:
            raise InputError(f"Cannot read {quoted(str(source), 200)}: {error.strerror}.") from None
    if len(content) > limit:
        raise InputError(f"The file is larger than the limit of {megabytes} MB. {advice}".strip())
    return content


def decode(content: bytes, encoding: str | None = None) -> tuple[str, bool]:
    """The text, and whether Windows-1252 had to be assumed."""
    known = encoding or _marked_encoding(content)
    guessed = False
    try:
        text = content.decode(known or "utf-8")
    except LookupError:
        advice = "Set {encoding} to one such as utf-8, cp1252 or cp1251."
        raise Question(f"The encoding {quoted(known)} is unknown.", advice) from None
    except UnicodeError:
        if known:
            raise Question(f"The file is not valid {known} text.", "Set {encoding} to the right one.") from None
        text = content.decode("cp1252", errors="replace")
        guessed = True
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError("The file is not text. Save it as CSV, TSV or xlsx.")
    return text, guessed


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # UTF-16 without a mark: digits and separators leave every other byte zero.
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > len(content[:2000]) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def write_whole(path: Path, content: bytes) -> None:
    """Replace the file in one step, so that a failure leaves the old one whole. Links and modes are kept."""
    target = _writable_target(path)
    with _draft_beside(target, path) as (draft, file):
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
        file.close()
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)


def check_writable(outputs: list[Path], inputs: Iterable[str]) -> None:
    """Before the work rather than after it."""
    taken = [Path(name).resolve() for name in inputs]
    for path in outputs:
        target = _writable_target(path)
        if target in taken:
            raise _refusal(path, "this command already reads or writes that file")
        taken.append(target)
        with _draft_beside(target, path):
            pass


def _refusal(path: Path, cause: str) -> InputError:
    return InputError(f"Cannot write {quoted(str(path), 200)}: {cause}.")


def _writable_target(path: Path) -> Path:
    try:
        target = path.resolve()
        if not target.parent.is_dir() or (target.exists() and not target.is_file()):
            raise _refusal(path, "it must be a file in a folder that exists")
        # A folder's mode proves nothing: Windows marks Documents read-only. Writing the draft tests the folder.
        if target.exists():
            if not target.stat().st_mode & 0o222:  # which an administrator could overrule, but should not
                raise _refusal(path, "it is read-only")
            os.close(os.open(target, os.O_WRONLY))
    except (OSError, RuntimeError) as error:
        raise _refusal(path, getattr(error, "strerror", None) or "its links form a loop") from None
    return target


@contextmanager
def _draft_beside(target: Path, shown: Path) -> Iterator[tuple[Path, IO[bytes]]]:
    draft = target.parent / f".{secrets.token_hex(6)}.partial"
    try:
        with draft.open("xb") as file:
            yield draft, file
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO):  # no fault of the input
            raise OSError(error.errno, error.strerror, quoted(str(shown), 200)) from None
        raise _refusal(shown, str(error.strerror)) from None
    finally:
        with suppress(OSError):
            draft.unlink()
