"""Delivering a result: to the terminal, to a folder, and as an exit code."""

import re
import shlex
import tempfile
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import click

from trussopt.cli.conventions import FEASIBLE, INFEASIBLE, INTERRUPTED, tell
from trussopt.errors import InputError
from trussopt.formats.files import write_text
from trussopt.formats.json_text import to_json
from trussopt.report.comparison import comparison_page, runs_table
from trussopt.report.content import Result, summarise
from trussopt.report.csv_text import table_csv
from trussopt.report.folder import write_reports, write_result, write_study
from trussopt.report.table import Table
from trussopt.report.terminal import open_console, print_page, print_summary, print_table
from trussopt.results.common import RESULT_FORMAT
from trussopt.results.comparison import Comparison

DEFAULT_FOLDER = Path("trussopt-out")
CHECKPOINT = "finished-runs.txt"


def prepare_folder(out: Path | None, default_name: str) -> Path:
    """Make the output folder before the work starts, so that a long search is never lost."""
    if out is None:
        # The folder ignores itself, so it never dirties whatever checkout it lands in.
        write_text(DEFAULT_FOLDER / ".gitignore", "*\n")
        out = DEFAULT_FOLDER / (re.sub(r"[^\w-]+", "-", default_name).strip("-")[:100] or "model")
    try:
        out.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=out).close()
    except OSError as error:
        problem = f"cannot be written to: {error.strerror}"
        raise InputError(problem, "Choose another folder with --out.", file=str(out)) from None
    return out


def warn(warnings: Iterable[str]) -> None:
    """Show warnings."""
    for warning in warnings:
        tell(f"Warning: {warning}")


def command_line() -> str:
    """The running command with the options that were given, except where its output goes."""
    context = click.get_current_context()
    words = ["trussopt", str(context.info_name)]
    for parameter in context.command.params:
        name = str(parameter.name)
        source, value = context.get_parameter_source(name), context.params[name]
        if name in ("out", "as_json") or source is not click.core.ParameterSource.COMMANDLINE:
            continue
        values = [str(item) for item in (value if isinstance(value, tuple) else [value])]
        if isinstance(parameter, click.Argument):
            words += values
        elif isinstance(value, bool):
            words.append((parameter.opts if value else parameter.secondary_opts)[0])
        else:
            words += [word for item in values for word in (parameter.opts[0], item)]
    return shlex.join(words)


def deliver(result: Result, folder: Path | None, as_json: bool, already_warned: int = 0) -> None:
    """Write and print a result, and exit with its code."""
    warn(result.warnings[already_warned:])
    try:
        if folder is not None:
            write_result(result, folder)
    finally:
        if as_json:
            click.echo(to_json(result.to_dict()))
        else:
            print_summary(summarise(result))
    if folder is not None:
        _write_reports(result, folder)
    _exit_for(result)


def deliver_comparison(comparison: Comparison, folder: Path, as_json: bool) -> None:
    """The same for a comparison."""
    warn(comparison.warnings)
    page, document = comparison_page(comparison), to_json(comparison.to_dict())
    if as_json:
        click.echo(document)
    else:
        print_page(page)
    write_text(folder / "comparison.json", document + "\n")
    write_text(folder / "runs.csv", table_csv(runs_table(comparison)))
    tell(f"Wrote {write_study(page, folder, command_line())}, with every run in runs.csv")
    _exit_for(comparison)


def deliver_table(table: Table, as_json: bool) -> None:
    """Print a listing. In JSON each header, in lower case, is a key."""
    if not as_json:
        print_table(table, open_console())
        return
    keys = [header.split(" [")[0].lower().replace(" ", "_") for header in table.headers]
    records = replace(table, headers=keys).records()
    click.echo(to_json({"format": RESULT_FORMAT, table.name: records}))


def _exit_for(result: Result | Comparison) -> None:
    if getattr(result, "stopped", None) == "interrupt":
        raise click.exceptions.Exit(INTERRUPTED)
    raise click.exceptions.Exit(FEASIBLE if result.feasible else INFEASIBLE)


def _write_reports(result: Result, folder: Path) -> None:
    try:
        report = write_reports(result, folder, command_line())
    except Exception as error:
        # The result is safe on disk, and its exit code must still say whether it is feasible.
        tell(f"Warning: the report could not be written: {error}")
        tell(f"Wrote {folder / 'result.json'}")
    else:
        tell(f"Wrote {folder / 'result.json'} and {report}")
