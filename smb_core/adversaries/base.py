"""What an adversary is: a name, a description, a few parameters, and a function that builds its sequence."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from smb_core.fields import Number
from smb_core.support.errors import InputError, quoted

# Parameters share one namespace with settings, flags and links. Never add to these names:
# a user's adversary may have it, so a later setting, flag or view option must give way to a parameter of its name.
TAKEN_NAMES = frozenset(
    """game adversary k rounds eta eta_scale rival_eta_scale stretch seeds seed learners patience waiting epoch_prices
    lipschitz metric move_cost feedback data own places fields rng days v row
    arms epoch_arms tuned_arms tree rules roster parameters source_label action_label learning_rounds paper_eta smb_eta
    max_price currency arm_names time_unit to_dict replace with_own
    present images rival bound against pin at zoom span start part round by_hand seller day over longest hold_k
    measure map step topic lazy-chart round-step round-rebalance
    help json threads save csv html losses buyers rewards rescale decimal header encoding sheet values scales out
    scheduler command port host no_browser transpose from_log arm_column value_column patience_column""".split()  # noqa: SIM905
)
TAKEN_PREFIXES = ("lab_", "tour_", "hand_", "_")

# Given the parameters' values: what to say where the usual description is not true of them, and else None.
OtherDescription = Callable[[Mapping[str, Any]], str | None]


@dataclass(frozen=True)
class Adversary:
    name: str
    label: str
    description: str
    parameters: tuple[Number, ...]
    build: Callable[..., Any]
    other_description: OtherDescription | None = None
    reads: tuple[str, ...] = ()  # the settings that `build` is given by name, besides its own parameters
    reacts: bool = False  # to the learner's arms, so `build` gives a `Reacting` in place of a sequence

    def description_at(self, parameters: Mapping[str, Any]) -> str:
        other = self.other_description(parameters) if self.other_description else None
        return other or self.description


class Catalogue(dict[str, Adversary]):
    """The adversaries of one game. The first one registered is the game's default."""

    def register(
        self,
        name: str,
        label: str,
        description: str = "",
        *parameters: Number,
        other_description: OtherDescription | None = None,
        reads: tuple[str, ...] = (),
        reacts: bool = False,
        lesson: str = "",
        other_lesson: OtherDescription | None = None,
    ) -> Callable[[Any], Any]:
        """Programs may still say `lesson` for `description`."""
        description, other_description = description or lesson, other_description or other_lesson
        for parameter in parameters:
            if parameter.name in TAKEN_NAMES or parameter.name.startswith(TAKEN_PREFIXES):
                raise InputError(
                    f"The parameter name {quoted(parameter.name)} is taken by a setting, a flag or a page."
                )

        def add(build: Any) -> Any:
            self[name] = Adversary(name, label, description, parameters, build, other_description, reads, reacts)
            return build

        return add


# Built-in mean losses stay between these, so that noise up to FLOOR is never clipped.
FLOOR, CEILING = 0.2, 0.8
DRIFT_STEPS = 128

NOISE = Number("noise", "Noise", "Half-width of a random shift shared by all actions.", 0.0, 0, FLOOR, step=0.01)
TILT = Number("tilt", "Tilt", "Extra loss in the right-hand valley.", 0.0, 0, 0.3, step=0.01)
TRAVEL = Number("travel", "Travel", "Share of the range that the valley crosses.", 0.6, 0, 1, step=0.05)
SWITCHES = Number("switches", "Switches", "How often the best action jumps.", 1, 1, 20, whole=True)


def if_tilted(parameters: Mapping[str, Any]) -> str | None:
    if parameters["tilt"] == 0:
        return None
    return f"The left valley is deeper by {parameters['tilt']:g}, so Exp3 hops only until it has learned that."


def if_still(parameters: Mapping[str, Any]) -> str | None:
    return "With no travel, the valley stands still." if parameters["travel"] == 0 else None


def position(default: float) -> Number:
    return Number("position", "Position", "Where the best action lies, from 0 to 1.", default, 0, 1, step=0.01)
