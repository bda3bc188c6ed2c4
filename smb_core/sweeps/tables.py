"""A sweep's findings as rows of text, for the page and the terminal alike."""

from smb_core.formatting import multiple, with_error
from smb_core.games.roster import ROSTER
from smb_core.sweeps.result import SweepResult


def _slope(value: float) -> str:
    return f"{value:z.2f}".replace("-", "−")


def exponent_rows(result: SweepResult, measure: str = "regret") -> list[dict[str, str]]:
    return [
        {
            "Learner": ROSTER[name].label,
            "Exponent": _slope(fit.exponent)
            + ("" if fit.half_width is None else f" ± {fit.half_width:.{2 + (fit.half_width < 0.01)}f}"),
            "Last slope": _slope(fit.last_slope),
            "Points": str(fit.points) + f" of {fit.points + fit.left_out}" * bool(fit.left_out),
        }
        for name, fit in result.fits(measure).items()
    ]


def tuning_rows(result: SweepResult) -> list[dict[str, str]]:
    currency = result.plan.settings.currency
    return [
        {
            "Learner": ROSTER[name].label,
            "Usual choice": f"k = {found.usual_k}, 1× η",
            "Its regret": with_error(found.usual, currency),
            "Best found": f"k = {found.best_k}, {multiple(found.best_scale)} η",
            "On the map": with_error(found.best, currency),
            "On fresh seeds": with_error(found.fresh, currency),
        }
        for name, found in result.tuned().items()
    ]
