import json
from pathlib import Path

ROOT = Path(__file__).parent.parent


def vectors(name):
    return json.loads((ROOT / "tests" / "vectors" / f"{name}.json").read_text())
