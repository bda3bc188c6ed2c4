"""The parts of Who wins where: its table, and what changes between the paper's range of k and fewer arms."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from html import escape
from typing import Any, NamedTuple
from urllib.parse import urlencode

from smb_core.experiments.settings import Settings
from smb_core.fields import Choice
from smb_core.support.errors import InputError
from smb_core.support.formatting import amount, with_error
from smb_core.sweeps.result import SweepResult
from smb_core.sweeps.running import run_sweep
from smb_core.sweeps.standings import WORST_FOUND, WORST_PRESET, Standing, Standings, marked
from smb_core.tree import depth_for
from smb_core.ui import controls
from smb_core.ui.cache import cached
from smb_core.ui.compare.worst_found import WorstFound
from smb_core.ui.page import progress_bar
from smb_core.ui.state import State, apply, this_tab
from smb_core.ui.tab import Tab
from smb_core.ui.toolbar import changed

_FEW_ARMS = 16

# A plain link would load the whole app again.
_IN_PLACE = """<script>
document.querySelectorAll('.standings a').forEach((link) => (link.onclick = (event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  history.pushState(null, '', link.href);
  dispatchEvent(new PopStateEvent('popstate'));
}));
</script>"""


def without_data(state: State) -> State:
    """What this page plays, and so what its controls show."""
    if state.settings.data is None:
        return state
    return state.with_changes(data=None)


def changed_without_data(state: State, changes: Mapping[str, Any], tab: Tab) -> State:
    """A change to what the controls show. The other pages go on playing the user's data, if it allows that change."""
    wanted = changed(without_data(state), changes, tab)
    with suppress(InputError):
        with_data = changed(state, changes, tab)
        if without_data(with_data).settings == wanted.settings:
            return with_data
    return wanted


class _Source(NamedTuple):
    """What a cell's learner played against."""

    settings: Settings
    label: str
    aside: str = ""
    description: str = ""


@dataclass
class _Column:
    heading: str
    standings: dict[str, Standing] = field(default_factory=dict)  # empty until all have arrived
    sources: dict[str, _Source] = field(default_factory=dict)
    style: str = ""


def _worst_preset(result: SweepResult[Standings]) -> _Column:
    plan, column = result.plan, _Column(WORST_PRESET, style="apart")
    for name, (adversary, standing) in plan.worst_cases(result.finished).items():
        label = plan.adversaries[adversary]
        column.standings[name] = standing
        column.sources[name] = _Source(plan.settings_at(adversary), label, aside=label)
    return column


def _worst_found(result: SweepResult[Standings], found: WorstFound | None) -> _Column:
    presets = _worst_preset(result)
    if found is None or found.cases is None or not presets.standings:
        return _Column(WORST_FOUND)
    regrets, sources = {}, {}
    for name, case in found.cases.items():
        # Losses that ruin only a rare run can look mild in a few new ones.
        if case.regret.mean <= presets.standings[name].regret.mean:
            regrets[name] = presets.standings[name].regret
            sources[name] = presets.sources[name]
        else:
            noise = f"± {amount(case.regret.half_width)}" if case.regret.count > 1 else ""
            regrets[name] = case.regret
            sources[name] = _Source(case.settings, "the worst found", noise, case.description)
    return _Column(WORST_FOUND, result.plan.ranked(regrets), sources)


def _columns(result: SweepResult[Standings], found: WorstFound | None) -> list[_Column]:
    plan, table = result.plan, result.standings()

    def of_adversary(adversary: str, style: str = "") -> _Column:
        source = _Source(plan.settings_at(adversary), plan.adversaries[adversary])
        return _Column(source.label, table.get(adversary, {}), dict.fromkeys(plan.settings.learners, source), style)

    columns = [*map(of_adversary, plan.presets), _worst_preset(result)]
    if found is not None and (found.cases or found.next_effort):
        columns.append(_worst_found(result, found))
    # An adversary that is no preset comes after the worst, in which it takes no part.
    return columns + [of_adversary(name, "apart") for name in plan.adversaries if name not in plan.presets]


def verdict_of(result: SweepResult[Standings], found: WorstFound | None) -> str:
    if not result.complete:
        return "The table is not finished yet."
    return result.plan.verdict_with(result.finished, _worst_found(result, found).standings)


def standings_html(result: SweepResult[Standings], found: WorstFound | None, state: State) -> str:
    """A table of links, which works by keyboard and with a screen reader."""
    roster, columns = result.plan.settings.roster, _columns(result, found)

    def cell(name: str, column: _Column) -> str:
        if not column.standings:
            return f'<td class="{column.style}">…</td>'
        standing, source = column.standings[name], column.sources[name]
        rival = "exp3" if name == "smb" else name
        opened = state.with_settings(source.settings.replace(learners=["smb", rival])).with_view(rival=rival)
        title = f"{roster[name].label} on {source.label}: {with_error(standing.regret)}. {source.description}".strip()
        aside = f"<small>{escape(source.aside)}</small>" if source.aside else ""
        style = f"{column.style} leads" if standing.leads else column.style
        return (
            f'<td class="{style}" style="--behind: {standing.behind**0.5:.3f}">'
            f'<a href="./?{escape(urlencode(opened.link()))}" title="{escape(title)}">'
            f"{marked(column.standings)[name]}{aside}</a></td>"
        )

    def row(name: str) -> str:
        aside = "<small>ours, unreviewed</small>" if roster[name].ours else ""
        label = f'<th scope="row" style="--mark: {roster[name].colour}">{escape(roster[name].label)}{aside}</th>'
        return f"<tr>{label}{''.join(cell(name, column) for column in columns)}</tr>"

    headings = "".join(f'<th scope="col" class="{column.style}">{escape(column.heading)}</th>' for column in columns)
    head = f'<thead><tr><th scope="col">Learner</th>{headings}</tr></thead>'
    body = "".join(map(row, result.plan.settings.learners))
    return f'<div class="standings"><table aria-label="Regret">{head}<tbody>{body}</tbody></table></div>{_IN_PLACE}'


def _least_in_range(settings: Settings) -> int:
    """The least k whose cube reaches the horizon that SMB is tuned for."""
    horizon = settings.rules.tuning_horizon(settings)
    return next(k for k in range(2, horizon + 3) if k**3 >= horizon)


def two_sizes(settings: Settings) -> tuple[int, int]:
    """A number of arms in the paper's range, and one below it where there is any."""
    least = _least_in_range(settings)
    many = settings.arms if settings.arms >= least else 1 << depth_for(least)
    few = settings.arms if settings.arms < least else min(_FEW_ARMS, max(2, (1 << depth_for(least)) // 4))
    return many, few


def choose_size(settings: Settings) -> None:
    def choose(k: Any) -> None:
        apply(lambda state: changed_without_data(state, {"k": int(k)}, this_tab()))

    many, few = two_sizes(settings)
    if few < _least_in_range(settings):
        options = {str(many): f"k = {many:,}, the paper's range", str(few): f"k = {few:,}, below it"}
        size = Choice("size", "Arms", "", str(many), options)
        controls.control(size, str(settings.arms), choose, buttons=True, width="content", label_visibility="collapsed")


def what_changes(settings: Settings, against: str) -> str:
    """SMB against holding Exp3's draws, at both sizes."""
    holder = settings.rules.holding_rival

    def at(k: int) -> str:
        plan = Standings(settings.replace(k=k), ["smb", holder], against=against)
        with progress_bar("Comparing") as progress:
            finished = run_sweep(plan, watch=lambda so_far: progress(so_far.share_done)).finished
        wins = sum(row["smb"].leads and not row[holder].leads for row in plan.table(finished).values())
        smb, other = (amount(standing.regret.mean) for _, standing in plan.worst_cases(finished).values())
        return f"{wins} of {len(plan.adversaries)} adversaries at k = {k:,} (worst preset {smb} against {other})"

    many, few = (cached(("size", settings.replace(k=k), against), partial(at, k)) for k in two_sizes(settings))
    horizon = settings.rules.words.horizon
    root = settings.rules.tuning_horizon(settings) ** (1 / 3)
    clearly = " beyond noise" if settings.seeds > 1 else ""
    return (
        f"The paper's claim is for k of about {horizon}^⅓ or more, which is {root:,.0f} here. "
        f"SMB beats {settings.roster[holder].label}{clearly} on {many}, and on {few}."
    )
