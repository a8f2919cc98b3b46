"""File › Report: what the scheme gave over a range of days."""

from PySide6.QtWidgets import QWidget

from core.periods import Period
from operator_app.desk.desk import today
from operator_app.gui.session import Session


def open_report(parent: QWidget, session: Session, period: Period | None = None) -> None:
    """Shows the report until it is closed. By default it covers this year so far."""
    # The charts are slow to load, so they wait until a report is asked for.
    from operator_app.gui.report.form import ReportForm

    if period is None:
        day = today(session.desk.terms())
        period = Period(day.replace(month=1, day=1), day)
    ReportForm(parent, session, period).ask()
