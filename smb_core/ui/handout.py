"""One HTML file with the player and the charts, which needs no server and no network."""

import json
from html import escape
from pathlib import Path
from string import Template

import numpy as np
from plotly.offline import get_plotlyjs

from smb_core.charts.experiment import regret_chart, switch_chart
from smb_core.charts.paths import path_chart
from smb_core.experiments import replay
from smb_core.experiments.options import CATALOGUES, GAME
from smb_core.experiments.result import Result
from smb_core.files.exports import snippet
from smb_core.games import new_game
from smb_core.ui import captions
from smb_core.ui.player import SCRIPTS, asset, payload

WINDOWS = 5


def handout(result: Result, rival: str = "exp3", bound: bool = False) -> str:
    settings, game = result.settings, new_game(result.settings)
    pair = captions.tree_pair(settings, rival)
    starts = np.linspace(0, settings.rounds - 1, WINDOWS).astype(int).tolist()
    film = payload.header(game, pair) | {"lapse": payload.lapse(game, pair)}
    film["windows"] = [payload.window(game, pair, start) for start in starts]
    paths = {name: replay.path(game, name, 0, settings.rounds) for name in settings.learners}
    sections = {
        captions.switches(result): switch_chart(result),
        captions.paths(settings, any(path.thinned for path in paths.values())): path_chart(game, paths),
        captions.regret(settings): regret_chart(result, bound=bound),
    }
    figures = [json.loads(figure.update_layout(template=None).to_json()) for figure in sections.values()]
    source = settings.data.name if settings.data else CATALOGUES[settings.game][str(settings.adversary)].label
    summary = [
        f"k = {settings.arms:,} actions, T = {settings.rounds:,} {settings.time_unit}s, "
        f"learning rate η = {settings.smb_eta:.3g}"
        + (f", patience τ̄ = {settings.patience} days." if settings.game == "pricing" else "."),
        *result.notes,
    ]
    return Template((Path(__file__).parent / "handout.html").read_text(encoding="utf-8")).substitute(
        title=escape(f"{GAME.options[settings.game]} game: {source}"),
        summary=escape(" ".join(summary)),
        verdict=escape(result.verdict),
        colour=captions.leader_colour(result),
        windows=WINDOWS,
        sections="\n".join(
            f'<h2>{title}</h2><p class="caption">{text}</p><div class="chart"></div>' for title, text in sections
        ),
        snippet=escape(snippet(settings)),
        data=json.dumps({"film": film, "figures": figures}).replace("<", "\\u003c"),  # no name can end the script
        plotly=get_plotlyjs(),
        player_style=asset("player.css"),
        player_script=asset(*SCRIPTS),
    )
