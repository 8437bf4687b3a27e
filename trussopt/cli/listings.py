"""`trussopt models`."""

import click

from trussopt.cli.conventions import json_option


@click.command()
@json_option
def models(as_json: bool) -> None:
    """List the bundled models, each with its size and best known weight."""
    from trussopt.cli.output import deliver_table
    from trussopt.studies.inventory import models_table

    deliver_table(models_table(), as_json)
