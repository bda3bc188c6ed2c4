"""The browser's types, made from the records that Python sends. Write them with: python -m tests.payload_types"""

import types
import typing
from typing import Any, Literal, get_args, get_origin, get_type_hints, is_typeddict

from smb_core.checks.diagram import DiagramData
from smb_core.site.contents import Contents
from smb_core.site.html import SiteData
from smb_core.site.scenes import SceneData
from smb_core.stage.packing import Packed
from smb_core.ui.stage.answers import StageRequest
from smb_core.ui.stage.live import PageData
from smb_core.ui.toolbar import ToolbarPageData
from smb_core.ui.tour import TourData
from tests.helpers import ROOT

PATH = ROOT / "smb_core" / "web" / "payloads.d.ts"
PLAIN = {str: "string", int: "number", float: "number", bool: "boolean", type(None): "null", Any: "unknown"}
UNIONS = (types.UnionType, typing.Union)


def declarations():
    records = [StageRequest, PageData, ToolbarPageData, SiteData, Contents, SceneData, TourData, DiagramData]

    def written(kind):
        origin, arguments = get_origin(kind), get_args(kind)
        if kind is Packed:
            return "Numbers"
        if is_typeddict(kind):
            if kind not in records:
                records.append(kind)
            return kind.__name__
        if origin is Literal:
            return " | ".join(f'"{value}"' for value in arguments)
        if origin in UNIONS:
            return " | ".join(map(written, arguments))
        if origin is list:
            item = written(arguments[0])
            return f"({item})[]" if " | " in item else f"{item}[]"
        if origin is tuple:
            return f"[{', '.join(map(written, arguments))}]"
        if origin is dict:
            return f"Record<string, {written(arguments[1])}>"
        return PLAIN[kind]

    lines = ["// What Python sends, with packed arrays unpacked. Do not edit: python -m tests.payload_types writes it."]
    for record in records:  # which grows on the way
        lines += ["", f"interface {record.__name__} {{"]
        for name, kind in get_type_hints(record).items():
            lines.append(f"  {name}{'?' if name in record.__optional_keys__ else ''}: {written(kind)};")
        lines.append("}")
    assert len({record.__name__ for record in records}) == len(records)  # TypeScript would merge two of one name
    return "\n".join(lines) + "\n"


def faults(value, kind, place=""):
    """Where some JSON departs from a type."""
    origin, arguments = get_origin(kind), get_args(kind)
    if kind is Any:
        return []
    if is_typeddict(kind):
        if not isinstance(value, dict) or not kind.__required_keys__ <= value.keys() <= kind.__annotations__.keys():
            return [f"{place} is no {kind.__name__}"]
        hints = get_type_hints(kind)
        parts = [(value[name], hints[name], name) for name in value]
    elif origin in UNIONS:
        found = [faults(value, one, place) for one in arguments]
        return [fault for one in found for fault in one] if all(found) else []
    elif origin is dict and isinstance(value, dict):
        parts = [(item, arguments[1], name) for name, item in value.items()]
    elif origin is list and isinstance(value, list):
        parts = [(item, arguments[0], i) for i, item in enumerate(value)]
    elif origin is tuple and isinstance(value, list):
        parts = list(zip(value, arguments, range(len(value)), strict=True))
    else:
        fits = value in arguments if origin is Literal else type(value) is kind or (kind, type(value)) == (float, int)
        return [] if fits else [f"{place} is no {kind}"]
    return [fault for item, its_kind, name in parts for fault in faults(item, its_kind, f"{place}/{name}")]


if __name__ == "__main__":
    PATH.write_text(declarations(), encoding="utf-8")
