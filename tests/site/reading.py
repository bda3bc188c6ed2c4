"""Reads a site or a page for a class in Python, as web/lib/store.js does in the browser."""

import base64
import json
import re
import zlib
from urllib.parse import parse_qsl, urlencode

import numpy as np


class Stored:
    def __init__(self, html, folder=None):
        self.data, self.folder = json.loads(re.search(r'id="data">(.*?)</script>', html)[1]), folder
        self.contents = self.json(self.data["contents"])
        self.links = [scene["settings"] for scene in self.contents["scenes"]]

    @classmethod
    def site(cls, folder):
        return cls((folder / "index.html").read_text(encoding="utf-8"), folder)

    def file(self, name):
        if name in self.data["files"]:
            return zlib.decompress(base64.b64decode(self.data["files"][name]))
        return zlib.decompress((self.folder / self.data["folder"] / name).read_bytes())

    def json(self, name):
        return json.loads(self.file(name))

    def scenes(self):
        found = [(urlencode(scene["settings"]), *map(self.json, scene["files"])) for scene in self.contents["scenes"]]
        return [(link, data | {"parts": data["parts"] | shared}) for link, data, shared in found]

    def pictures(self, scene, view=None):
        """Each with its benchmark and rival, in the form in which the app sends it."""
        parts = scene["parts"] | (self.json(view["file"]) if view else {})
        for against, by_rival in (view["pictures"] if view else scene["wholeRun"]).items():
            for rival, name in by_rival.items():
                yield against, rival, self._joined(parts[name], parts)

    def _joined(self, value, parts):
        if isinstance(value, list):
            return [self._joined(one, parts) for one in value]
        if not isinstance(value, dict):
            return value
        if list(value) == ["part"]:
            return self._joined(parts[value["part"]], parts)
        if "packed" in value and "file" in value:
            content = np.frombuffer(self.file(value["file"]), np.uint8).reshape(8, -1).T.tobytes()
            array = content[value["start"] : value["stop"]]
            return {"packed": value["packed"], "bytes": base64.b64encode(array).decode()}
        return {name: self._joined(one, parts) for name, one in value.items()}


def assert_controls_agree(link, scene):
    """Each slider's thumb, its printed value and the pin's link are those of the scene's own link."""
    settings, toolbar = dict(parse_qsl(link)), scene["toolbar"]
    assert toolbar["sliders"] and dict(parse_qsl(toolbar["pin"]["link"])) == settings
    for slider in toolbar["sliders"]:
        assert slider["stops"][slider["index"]] == float(settings[slider["name"]])
        printed = [0 if text == "free" else float(text.rstrip("×")) for text in slider["readings"]]
        assert printed == slider["stops"]
