"""Where the sliders stop, and how their values read."""

from smb_core.experiments.settings import Settings
from smb_core.fields import Field, Number
from smb_core.support.formatting import compact, multiple

_ARMS = (2, 3, 4, 5, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256, 512, 1024)
_SCALES = tuple(2.0**n for n in range(-4, 9))
_STOPS: dict[str, tuple[float, ...]] = {
    "k": _ARMS,
    "eta_scale": _SCALES,
    "move_cost": (0.0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0),
    "patience": (0, 1, 2, 3, 5, 10, 20, 50, 100, 200),
    "lipschitz": (1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0),
    "rounds": (*(n * 10**e for e in range(2, 7) for n in (1, 2, 5)), 10**7),
    "seeds": (1, 2, 3, 5, 10, 20, 40, 100),
    "rival_eta_scale": _SCALES,
    "epoch_prices": _ARMS,
}


def stops_of(field: Field) -> tuple[float, ...]:
    """A setting that has none of its own gets even steps over its range."""
    if field.name in _STOPS:
        return _STOPS[field.name]
    assert isinstance(field, Number)
    even = (field.low + (field.high - field.low) * step / 20 for step in range(21))
    return tuple(dict.fromkeys(round(stop) if field.whole else round(stop, 12) for stop in even))


def position_of(settings: Settings, name: str) -> float:
    """A setting as a number on its slider, however it was given."""
    if name == "eta_scale" and settings.eta is not None:
        return settings.eta / settings.paper_eta
    return getattr(settings, {"k": "arms", "epoch_prices": "epoch_arms"}.get(name, name))


def reading(name: str, value: float) -> str:
    if name == "move_cost":
        return f"{value:.4g}×" if value else "free"
    return multiple(value) if name.endswith("eta_scale") else compact(value)
