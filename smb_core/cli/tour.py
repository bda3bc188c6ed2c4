"""The command `tour`."""

from argparse import Namespace
from pathlib import Path
from typing import Any

from smb_core.cli.output import progress_line
from smb_core.files.source import check_writable, write_whole
from smb_core.tour.export import tour_page


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("tour", help="write the whole tour as one HTML file")
    parser.add_argument(
        "--html", metavar="FILE", type=Path, required=True, help="It works with no Python and no network."
    )
    parser.set_defaults(command=_tour)


def _tour(arguments: Namespace) -> int:
    check_writable([arguments.html], [])
    with progress_line("Computing the steps") as progress:
        page = tour_page(progress)
    write_whole(arguments.html, page.encode())
    print(f"Wrote {arguments.html}. Open it in any browser.")
    return 0
