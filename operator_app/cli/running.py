"""What the program does around any command."""

import sys

import typer

from core.errors import Refusal
from operator_app.cli.terminal import font_warnings, respell_what_streams_lack, warn


def new_program() -> typer.Typer:
    return typer.Typer(add_completion=False, pretty_exceptions_enable=False)


def run_program(program: typer.Typer, arguments: list[str] | None) -> None:
    """Runs the command that the arguments name. A refusal becomes a message and exit code 1."""
    respell_what_streams_lack()
    try:
        with font_warnings():
            # On Windows, Typer would expand ~, %NAME% and wildcards, in a reason or a company too.
            program(arguments, prog_name="platoon-desk", windows_expand_args=False)
    except Refusal as refusal:
        warn([str(refusal)])
        sys.exit(1)
