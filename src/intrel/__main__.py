"""python -m intrel."""

from intrel.cli.main import main

main()
