"""The options that set up a search."""

from typing import Any

import click

from trussopt.cli.conventions import Command

_SETTINGS = [
    click.option("--agents", type=int, help="Population size.  [default: 30]"),
    click.option("--iterations", type=int, help="Iterations of the search.  [default: 500]"),
    click.option(
        "--penalty",
        type=click.Choice(["death", "static"], case_sensitive=False),
        help="How broken limits count.  [default: that of the algorithm's paper]",
    ),
    click.option(
        "--penalty-weight",
        type=float,
        help="Static penalty per unit of ratio over 1.  [default: 1e9]",
    ),
    click.option("--a-start", type=float, help="WOA's a falls from this to 0.  [default: 2]"),
    click.option("--spiral", type=float, help="WOA's spiral constant b.  [default: 1]"),
    click.option("--max-analyses", type=int, help="End each run after this many analyses."),
    click.option("--seed", type=int, help="The first run's seed.  [default: 0]"),
]


def search_options(command: Command) -> Command:
    """Add the options that every searching command takes."""
    for option in reversed(_SETTINGS):
        command = option(command)
    return command


def given(options: dict[str, Any]) -> dict[str, Any]:
    """The options that the user set. The API holds the defaults of the rest."""
    return {name: value for name, value in options.items() if value is not None}
