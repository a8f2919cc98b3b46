"""The table of commands, and the window when none is given."""

import sys
from copy import copy
from typing import Annotated

import typer
from typer.main import get_command_name

from core.errors import Refusal
from operator_app import VERSION
from operator_app.cli import (
    amending,
    bank,
    check,
    companies,
    compare,
    key,
    ledger,
    options,
    payments,
    planning,
    replay,
    report,
    setting_up,
    study,
    terms,
)
from operator_app.cli.running import new_program, run_program
from operator_app.desk.desk import ledger_format, named_ledger
from operator_app.desk.rosters import planned_sample, without_roads_text
from operator_app.qt_libraries import install_advice, missing_libraries, why_no_display

app = new_program()
for command in (
    planning.plan,
    replay.replay,
    compare.compare,
    study.study,
    terms.terms,
    companies.companies,
    ledger.scores,
    ledger.history,
    amending.reverse,
    amending.correct,
    amending.merge,
    ledger.settle,
    ledger.statement,
    payments.reissue,
    bank.bank_file,
    payments.owed,
    payments.paid,
    payments.write_off,
    payments.payments,
    payments.reverse_payment,
    report.report,
    check.check,
    key.key,
    ledger.verify,
    ledger.backup,
    ledger.restore,
    setting_up.template,
    setting_up.launcher,
):
    app.command()(command)


@app.callback(invoke_without_command=True)
def window(
    context: typer.Context,
    db: options.Db = None,
    version: Annotated[
        bool, typer.Option("--version", help="Show the version and the ledger format.")
    ] = False,
) -> None:
    """Plan truck platoons and share their savings. Without a command, opens the window."""
    context.obj = db
    if version:
        print(f"Platoon Desk {VERSION}")
        print(f"Ledger format {ledger_format()}")
        raise typer.Exit
    if context.invoked_subcommand:
        return
    if reason := why_no_display():
        planning.print_plan(planned_sample())
        print(without_roads_text())
        print(f"\nThe window cannot open: {reason}. The plan above is for the sample roster.")
        return
    if missing := missing_libraries(window=True):
        raise Refusal(install_advice(missing))
    from operator_app.gui.starting import quick_start

    with quick_start():
        from operator_app.gui.app import run

    raise typer.Exit(run(options.ledger(context, db), named=bool(named_ledger(db))))


def _narrowed_to(first_argument: list[str]) -> typer.Typer:
    """Returns the program with only the command that is asked for, since each takes time to build.

    For any other first argument, such as --help, it returns the whole program.
    """
    for registered in app.registered_commands:
        if (
            registered.callback
            and [get_command_name(registered.callback.__name__)] == first_argument
        ):
            narrowed = copy(app)
            narrowed.registered_commands = [registered]
            return narrowed
    return app


def main(arguments: list[str] | None = None) -> None:
    program = _narrowed_to(sys.argv[1:2] if arguments is None else arguments[:1])
    run_program(program, arguments)
