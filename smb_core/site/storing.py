"""Pictures as compressed files, with nothing lost and nothing stored twice. `web/lib/store.js` is the other end."""

import base64
import hashlib
import json
import zlib
from collections.abc import Container
from typing import Any

import numpy as np

from smb_core.stage.packing import as_json

# Hosts pass this ending on as it is. They would unpack a .gz, or refuse an ending that they do not know.
FILE_PATTERN = r"[0-9a-f]{16}\.bin"
_LEAST_PART = 400  # characters of JSON
_LEAST_ARRAY = 4000  # characters of base 64


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


class Files(dict[str, bytes]):
    """Each is named after its content, so scenes share what they have in common, such as a rival's run."""

    def add(self, content: bytes) -> str:
        compressed = zlib.compress(content)
        name = f"{_digest(compressed)}.bin"
        self[name] = compressed
        return name

    def add_json(self, value: Any) -> str:
        return self.add(as_json(value).encode())


class Parts(dict[str, Any]):
    """Some pictures, cut into parts that refer to each other by name. Those that are `known` are left out."""

    def __init__(self, files: Files, known: Container[str] = ()) -> None:
        self._files, self._known = files, known

    def add(self, picture: str) -> str:
        return self._named(self._cut(json.loads(picture)))

    def _named(self, value: Any) -> str:
        name = _digest(as_json(value).encode())[:12]
        if name not in self._known:
            self[name] = value
        return name

    def _referring(self, value: Any) -> Any:
        if not isinstance(value, dict | list):
            return value
        value = self._cut(value)
        return {"part": self._named(value)} if len(as_json(value)) >= _LEAST_PART else value

    def _cut(self, value: Any) -> Any:
        if isinstance(value, list):
            return list(map(self._referring, value))
        return {name: self._referring(one) for name, one in (value | self._filed_arrays(value)).items()}

    def _filed_arrays(self, record: dict[str, Any]) -> dict[str, Any]:
        """A record's long arrays share a file, since one may repeat another, as `after` does `before`."""
        content, slices = b"", {}
        for name, one in record.items():
            if isinstance(one, dict) and isinstance(one.get("packed"), str) and len(one["bytes"]) >= _LEAST_ARRAY:
                start, content = len(content), content + base64.b64decode(one["bytes"])
                slices[name] = {"packed": one["packed"], "start": start, "stop": len(content)}
        if not slices:
            return {}
        # The first bytes of all numbers come first, then the second, which compresses better.
        words = np.frombuffer(content + bytes(-len(content) % 8), np.uint8).reshape(-1, 8)
        file = self._files.add(words.T.tobytes())
        return {name: one | {"file": file} for name, one in slices.items()}
