"""The page for a class: a small site in one HTML file, which needs no server and no network."""

from collections.abc import Sequence
from html import escape

from smb_core.experiments.result import Result
from smb_core.experiments.settings import Settings
from smb_core.experiments.verdict import verdict_on
from smb_core.files.exports import snippet
from smb_core.site.contents import Plan, opening_views
from smb_core.site.grid import Grid, controls_of, grid_around
from smb_core.site.html import stage_html
from smb_core.site.scenes import SceneFiles, store_scenes
from smb_core.site.storing import Files
from smb_core.stage.cache import Cache
from smb_core.stage.run_data import pair_of, title_of
from smb_core.support.errors import InputError, quoted
from smb_core.support.parallel import Progress

MOST_SLIDERS = 3
_MOST_SCENES = 64


def sliders_of(settings: Settings) -> list[str]:
    """Those that can be live. A table of losses, for one, fixes k."""
    return [
        name
        for name in controls_of(settings)
        if name in settings.rules.sliders and len(grid_around(settings, {}, [name], _MOST_SCENES).scenes) > 1
    ]


def class_grid(settings: Settings, sliders: Sequence[str]) -> Grid:
    for name in sliders:
        if name not in sliders_of(settings):
            raise InputError(f"sliders must be among {', '.join(sliders_of(settings))}; got {quoted(name)}.", "sliders")
    if len(set(sliders)) > MOST_SLIDERS:
        raise InputError(f"A page holds at most {MOST_SLIDERS} sliders. For more, use smb-explorer site.", "sliders")
    return grid_around(settings, {}, sliders, _MOST_SCENES)


def class_page(
    result: Result,
    rival: str | None = None,
    bound: bool = False,
    sliders: Sequence[str] = (),
    threads: int | None = None,
    progress: Progress = lambda share: None,
) -> str:
    """It opens on the result's settings and benchmark."""
    settings = result.settings
    plan = Plan([class_grid(settings, sliders)], close="few", bound=bound)
    batches, files = plan.batches(), Files()
    names: dict[Settings, SceneFiles] = {}
    for done, batch in enumerate(batches):
        progress(done / len(batches))
        cache = Cache(threads)
        cache.keep(result)
        stored, needed = store_scenes(batch, cache)
        names |= stored
        files |= needed
    views = opening_views(result.measured_against, rival and pair_of(settings, rival)[-1], bound)
    return stage_html(plan.contents(names, views, in_one_file=True), files, title_of(settings), _notes(result, sliders))


def _notes(result: Result, sliders: Sequence[str]) -> str:
    """They do not follow the page's controls, so they speak of its opening settings, and of both benchmarks."""
    settings, verdict = result.settings, result.verdict
    if len(result.benchmarks) > 1:
        headings = {
            "fixed": f"Against the best fixed {settings.rules.words.action}",
            "moving": "Against the moving benchmark",
            "policy": "In policy regret",
        }
        verdict = " ".join(
            f"{headings[name]}: {verdict_on(result.against(name).finals(), settings)}" for name in result.benchmarks
        )
    if sliders:
        verdict = f"This is the result with the settings on which the page opens. {verdict}"
    code = snippet(settings, result.measured_against)
    return (
        f"<p>{escape(verdict)}</p>\n"
        f"<details><summary>The same numbers in Python</summary><pre>{escape(code)}</pre></details>"
    )
