"""A list of numbers from 0 to 1 as one parameter of a link, with nothing rounded. docs/data.md describes the forms."""

import base64
import struct
import zlib
from collections.abc import Iterable
from io import BytesIO
from urllib.parse import quote

_MOST_READABLE = 64  # a longer list is packed
_PACKED = "p"  # begins the packed form
_DEFLATED = "z"  # begins the same bytes, compressed
_MOST_PACKED = 1024  # a longer list is compressed, as phases repeat themselves
_MOST_BYTES = 2**20
_STEPS = 10_000  # a number with four decimals takes two bytes
_IN_FULL = b"\xff\xff"  # comes before the eight bytes of any other number


def format_numbers(numbers: Iterable[float]) -> str:
    """Packed, a number with four decimals takes 2⅔ characters, none of which an address has to escape."""
    values = [float(number) for number in numbers]
    readable = ",".join(str(value).removesuffix(".0") for value in values)
    if len(values) <= _MOST_READABLE:
        return readable
    form, data = _PACKED, b"".join(map(_as_bytes, values))
    if len(values) > _MOST_PACKED:
        form, data = _DEFLATED, zlib.compress(data)
    packed = form + base64.urlsafe_b64encode(data).decode().rstrip("=")
    return packed if len(packed) < len(quote(readable)) else readable


def parse_numbers(text: str) -> list[float]:
    """The inverse of `format_numbers`. Raises `ValueError` for other text, and for a number outside 0 to 1."""
    if text.startswith((_PACKED, _DEFLATED)):
        data = base64.b64decode(text[1:] + "=" * (-len(text[1:]) % 4), altchars="-_", validate=True)
        values = _unpacked(data if text.startswith(_PACKED) else _inflated(data))
    else:
        values = [float(part) for part in text.split(",")]
    if not values or not all(0 <= value <= 1 for value in values):
        raise ValueError("Expected numbers from 0 to 1.")
    return values


def _as_bytes(value: float) -> bytes:
    steps = round(value * _STEPS)
    return struct.pack(">H", steps) if steps / _STEPS == value else _IN_FULL + struct.pack(">d", value)


def _inflated(data: bytes) -> bytes:
    reader = zlib.decompressobj()
    try:
        inflated = reader.decompress(data, _MOST_BYTES)
    except zlib.error:
        raise ValueError("The compressed numbers are damaged.") from None
    if not reader.eof:
        raise ValueError("The compressed numbers are cut short, or too many.")
    return inflated


def _unpacked(data: bytes) -> list[float]:
    stream = BytesIO(data)
    values: list[float] = []
    try:
        while code := stream.read(2):
            if code == _IN_FULL:
                values.append(struct.unpack(">d", stream.read(8))[0])
            else:
                values.append(struct.unpack(">H", code)[0] / _STEPS)
    except struct.error:
        raise ValueError("The last number is cut short.") from None
    return values
