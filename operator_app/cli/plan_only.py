"""The program with `plan` as its only command, which starts without importing the others."""

from operator_app.cli.planning import plan
from operator_app.cli.running import new_program, run_program


def main(arguments: list[str] | None = None) -> None:
    program = new_program()
    program.command()(plan)
    # Without a callback, Typer would take a lone command for the program itself.
    program.callback()(lambda: None)
    run_program(program, arguments)
