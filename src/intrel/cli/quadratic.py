"""intrel quadratic."""

from typing import Any

import click

from intrel.cli import shared


@click.command("quadratic", cls=shared.Command)
@click.argument("file")
@click.option("--rhs", multiple=True, metavar="SPEC", help="Right-hand sides. [default: pi^k]")
@click.option(
    "--form",
    type=click.Choice(["all", "bilinear", "determinant", "permanent"]),
    default="all",
    help="Which products to take. All but the first split the values into two rows.",
)
@shared.field_option
@shared.search_options
@shared.checkpoint_option
def command(file: str, rhs: tuple[str, ...], **options: Any) -> int:
    """Find a quadratic relation among the numbers in FILE."""
    from intrel.fitting.quadratic import find_quadratic_relation

    printer = shared.Printer.taken_from(options)
    return printer.one(find_quadratic_relation(file, rhs or None, **options))
