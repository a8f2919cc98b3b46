"""The program with one everyday command, which then starts without importing the others."""

from collections.abc import Callable

from operator_app.cli.running import new_program, run_program


def main(arguments: list[str]) -> None:
    """Runs `plan`, `settle` or `statement`, whichever the first argument names."""
    program = new_program()
    program.command()(_command(arguments[0]))
    # Without a callback, Typer would take a lone command for the program itself.
    program.callback()(lambda: None)
    run_program(program, arguments)


def _command(name: str) -> Callable[..., None]:
    if name == "plan":
        from operator_app.cli.planning import plan

        return plan
    from operator_app.cli.ledger import settle, statement

    return settle if name == "settle" else statement
