"""What every command does alike: messages, exit codes and the shared options."""

import atexit
import gc
import io
import logging
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from trussopt.errors import InputError, printable

Command = Callable[..., None]

FEASIBLE, INFEASIBLE, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON document instead of the summary."
)


def out_option(help_text: str) -> Callable[[Command], Command]:
    """The `--out DIR` option."""
    folder = click.Path(file_okay=False, path_type=Path)
    return click.option("--out", type=folder, metavar="DIR", help=help_text)


def tell(message: str) -> None:
    """Say something on standard error, which keeps standard output for results."""
    click.echo(printable(message), err=True)


class _Messages(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        tell(record.getMessage())


class Commands(click.Group):
    """Turns bad input and Ctrl-C into their exit codes, with no traceback."""

    def invoke(self, ctx: click.Context) -> Any:
        """Run a command."""
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        # Imports and large models make millions of objects, few of them garbage.
        gc.set_threshold(2_000_000)
        atexit.register(gc.freeze)
        log = logging.getLogger("trussopt")
        log.setLevel(logging.INFO)
        log.handlers = [_Messages()]
        try:
            return super().invoke(ctx)
        except InputError as error:
            tell(f"Error: {error}")
            ctx.exit(BAD_INPUT)
        except KeyboardInterrupt:
            tell("Interrupted.")
            ctx.exit(INTERRUPTED)
