"""The stage's style, and its JavaScript modules linked into one script, so that users need no Node."""

import re
from functools import cache
from pathlib import Path

WEB = Path(__file__).parent / "web"

# The only forms that the modules use; eslint.config.js refuses the others.
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:class|function|const) (\w+))", re.MULTILINE)


@cache
def style(*paths: Path) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in paths or [WEB / "stage.css"])


@cache
def script(entry: Path) -> str:
    """A module whose constant `main` is what `entry` exports under that name. Each module keeps its own scope."""
    numbers: dict[Path, int] = {}
    linked: list[str] = []

    def link(path: Path) -> str:
        path = path.resolve()
        if path not in numbers:
            source = path.read_text(encoding="utf-8")
            body = _IMPORT.sub(lambda found: f"const {found[1]} = {link(path.parent / found[2])};", source)
            exports = ", ".join(_EXPORT.findall(body))
            numbers[path] = len(linked)
            linked.append(
                f"const module{len(linked)} = (() => {{\n{_EXPORT.sub('', body)}\nreturn {{ {exports} }};\n}})();"
            )
        return f"module{numbers[path]}"

    main = link(entry)
    return "\n".join([*linked, f"const {{ main }} = {main};"])
