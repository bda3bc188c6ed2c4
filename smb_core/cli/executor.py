"""Where a long command's work is done: on threads, or on a Dask cluster."""

import asyncio
import sys
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from smb_core.cli import flags
from smb_core.support.errors import InputError, quoted
from smb_core.support.parallel import thread_count

_CONNECT_SECONDS = 10


def add_scheduler_flag(parser: Any) -> None:
    parser.add_argument("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead of on threads.")


@contextmanager
def executor_from(arguments: Namespace) -> Iterator[Executor]:
    if arguments.scheduler is None:
        with ThreadPoolExecutor(thread_count(flags.threads_from(arguments))) as pool:
            yield pool
        return
    try:
        from distributed import Client, rpc
    except ImportError:
        raise InputError('--scheduler needs Dask: run pip install ".[dask]" in the project\'s folder.') from None

    async def greet() -> None:
        async with rpc(arguments.scheduler) as scheduler:
            await asyncio.wait_for(scheduler.identity(), _CONNECT_SECONDS)

    try:
        asyncio.run(greet())  # Client's own timeout does not cover a port that accepts and then says nothing
        client = Client(arguments.scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError):
        raise InputError(f"No Dask scheduler answers at {quoted(arguments.scheduler, 100)}.", "scheduler") from None
    with client:
        if not client.nthreads():
            print("note: The cluster has no workers yet; waiting for one.", file=sys.stderr)
        try:
            yield client.get_executor(pure=False)
        except InputError:
            raise
        except Exception as error:  # whatever went wrong on another machine
            cause = quoted(f"{type(error).__name__}: {error}", 200)
            raise InputError(f"The cluster failed with {cause}. Is this release installed on every worker?") from None
