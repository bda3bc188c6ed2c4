"""Arrays for the browser; `web/lib/unpack.js` is the other end."""

import base64
import json
from collections.abc import Mapping
from typing import Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike


class Packed(TypedDict):
    """The browser gets it as a typed array."""

    packed: str
    bytes: str


def packed(values: ArrayLike, kind: str = "f8") -> Packed:
    """Row after row, as one of f8, f4, i4, u2 and u1."""
    return {"packed": kind, "bytes": base64.b64encode(np.asarray(values, "<" + kind).tobytes()).decode()}


def as_json(value: Any) -> str:
    """Safe inside a <script> element, whatever names a user's data has."""
    return json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def joined(parts: Mapping[str, str]) -> str:
    """One JSON object from parts that are JSON already."""
    return "{" + ",".join(f"{as_json(name)}:{part}" for name, part in parts.items()) + "}"
