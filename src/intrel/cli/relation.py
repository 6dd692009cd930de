"""intrel relation."""

from typing import Any

import click

from intrel.cli.shared import Command, Printer, checkpoint_option, search_options


@click.command("relation", cls=Command)
@click.argument("file")
@click.option("--all", "find_all", is_flag=True, help="Find all independent relations.")
@search_options
@checkpoint_option
def command(file: str, find_all: bool, **options: Any) -> int:
    """Find an integer relation among the numbers in FILE.

    A FILE of - is standard input.
    """
    from intrel.fitting.relation import find_relation

    printer = Printer.taken_from(options)
    return printer.one(find_relation(file, all=find_all, **options))
