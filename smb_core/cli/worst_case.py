"""The command `worst-case`."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import Any
from urllib.parse import quote

from smb_core.cli import flags
from smb_core.cli.executor import add_scheduler_flag, executor_from
from smb_core.cli.output import print_result, progress_line
from smb_core.experiments.settings import Settings
from smb_core.files.source import check_writable, write_whole
from smb_core.games import GAMES
from smb_core.worst.finding import EFFORT, find_worst_case


def add_commands(commands: Any) -> None:
    command = commands.add_parser("worst-case", help="search for the losses or buyers that hurt each learner most")
    games = command.add_subparsers(title="games", metavar="GAME", required=True)
    for game, rules in GAMES.items():
        # A game without phases is not listed, but is told why it cannot be searched.
        parser = games.add_parser(game, **({"help": rules.words.command_help} if rules.has_phases else {}))
        own = parser.add_argument_group("the search", "The adversary or data that you give is its starting point.")
        flags.add_file_flag(own, game, "effort", metavar="X", help=f"{EFFORT.help} ({EFFORT.expects}; default 1)")
        own.add_argument(
            "--save",
            metavar="FILE",
            type=Path,
            help="Save the experiment as TOML. With several learners, each one's name is added to the file's.",
        )
        add_scheduler_flag(own)
        flags.add_settings(parser, game)
        flags.add_output_flags(parser)
        parser.set_defaults(command=_search)


def _files(path: Path | None, settings: Settings) -> dict[str, Path]:
    if path is None:
        return {}
    if len(settings.learners) == 1:
        return {settings.learners[0]: path}
    return {name: path.parent / f"{path.stem}-{quote(name, safe='')}{path.suffix}" for name in settings.learners}


def _search(arguments: Namespace) -> int:
    settings, threads = flags.settings_from(arguments), flags.threads_from(arguments)
    effort = EFFORT.parse(flags.given_file_flags(arguments, ["effort"]).get("effort", "1"))
    files = _files(arguments.save, settings)
    sources = [str(path) for code in settings.own_code for path in code.sources]
    check_writable(list(files.values()), [*flags.input_files(arguments), *sources])
    with progress_line("Searching; Ctrl-C keeps the worst so far") as progress, executor_from(arguments) as executor:
        found = find_worst_case(settings, executor, effort=effort, threads=threads, progress=progress)
    for name, path in files.items():
        write_whole(path, found[name].experiment.encode())
    if len(files) > 1:
        print(f"note: Saved {', '.join(map(str, files.values()))}.", file=sys.stderr)
    print_result(found, arguments, print)
    if found.stopped:
        raise KeyboardInterrupt  # for the message and the exit code of every interrupted command
    return 0
