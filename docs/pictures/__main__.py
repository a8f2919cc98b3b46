"""Renews the pictures in this folder from the real program. It needs a display."""

import os
import time
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch
from zoneinfo import ZoneInfo

from PySide6.QtCore import QLocale, QSettings
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QApplication

import resources
from core.day import Roster
from core.periods import month_of
from core.planner import make_plan
from core.study import Setup
from core.terms import Terms
from core.watch import Watch
from operator_app.desk import accounts, details, keys
from operator_app.desk.desk import Desk
from operator_app.desk.month_end import notes
from operator_app.desk.payments import recording
from operator_app.desk.rosters import SAMPLE, load_roster, sample_terms
from operator_app.desk.studies import run_study
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.writing.page_layout import MARGIN
from operator_app.files.writing.statement_paper import statement_paper
from operator_app.gui.editors.routes import RoutesForm
from operator_app.gui.importing.dialog import ImportDialog
from operator_app.gui.study.plots import write_picture
from operator_app.gui.tasks import Runner
from operator_app.gui.window import MainWindow
from operator_app.reports.statement_front import front_of

HERE = Path(__file__).parent
DAY = date(2026, 3, 9)
CLOSING_DAY = date(2026, 4, 1)
PAYING_DAY = date(2026, 4, 10)
FERRY_LIST = """Ferry list, Monday;;;;;
Regnr;Åkeri;Klar;Mål;Avstånd (km);Släp
KTR 738;Alfa Frakt;06.37;Jönköping;335;ja
AXP 896;Alfa Frakt;06.55;Stockholm;660;ja
RST 204;Boreal Trans;06.58;Stockholm;660;nej
UWE 551;Cirrus Cargo;06.5O;Göteborg;305;ja
"""
COMPANY_DETAILS = """company;address;vat;iban;bic
Alfa Frakt;Exempelgatan 1, Lund;SE111111111601;SE4650000000012345678901;ESSESESS
Boreal Trans;Exempelgatan 2, Umeå;SE222222222201;SE1950000000012345678902;ESSESESS
Cirrus Cargo;Exempelgatan 3, Borås;SE333333333801;SE8950000000012345678903;ESSESESS
Delta Haulage;Exempelgatan 4, Malmö;SE123456789701;SE6250000000012345678904;ESSESESS
Eider Logistik;Exempelgatan 5, Växjö;SE555555555501;SE3550000000012345678905;ESSESESS
Fyrlykt Åkeri;Exempelgatan 6, Kalmar;SE666666666101;SE0850000000012345678906;ESSESESS
"""
TERMINAL = {
    "terminal_name": "Sample Terminal",
    "terminal_address": "Exempelkajen 1, Trelleborg",
    "terminal_vat": "SE999999999901",
    "timezone": "Europe/Stockholm",
}
THROUGH_TERMINAL = {
    "settle_through_terminal": True,
    "min_transfer": Decimal(50),
    "terminal_iban": "SE4550000000058398257466",
    "terminal_bic": "ESSESESS",
}


class Clock(datetime):
    """Stands in for the program's clock, so that the dates in a picture agree."""

    shows = None

    @classmethod
    def now(cls, tz=None):
        return cls.shows.astimezone(tz)


def set_clock(day, time_of_day):
    zone = ZoneInfo(TERMINAL["timezone"])
    Clock.shows = datetime.fromisoformat(f"{day} {time_of_day}").replace(tzinfo=zone)


def settle(widget):
    for _ in range(20):
        QApplication.processEvents()
        time.sleep(0.01)
        while any(runner.busy for runner in widget.findChildren(Runner)):
            QApplication.processEvents()
            time.sleep(0.01)


def save(widget, name):
    settle(widget)
    widget.grab().save(str(HERE / f"{name}.png"))


def sample_on(day, desk):
    return load_roster(
        Source(SAMPLE, resources.read(SAMPLE)), ImportOptions(day), desk.terms(), desk
    )


def desk_with_a_week_booked(folder):
    desk = Desk(folder / "ledger.sqlite")
    desk.save_terms(replace(sample_terms(), **TERMINAL))
    for days_before in range(7, 0, -1):
        day = DAY - timedelta(days_before)
        set_clock(day, "17:30")
        trips = sample_on(day, desk).trips
        accounts.book_plan(desk, make_plan(trips, desk.terms(), "even-out"))
    source = Source("details.csv", COMPANY_DETAILS.encode())
    details.store_import(desk, details.read_import(desk, source, ImportOptions(DAY), Watch()))
    return desk


def work_a_shift(window):
    session, page = window.session, window.plan_page
    session.go_to(DAY)
    session.edit("import", Roster(tuple(sample_on(DAY, session.desk).reading.rows)))
    session.plan()
    settle(window)
    platoon = max(session.standing.departures[:4], key=lambda each: len(each.legs))
    session.select({platoon.seats[-1].trip.id})
    save(window, "plan")

    roads = RoutesForm(window, session)
    roads.show()
    roads.table.setCurrentCell(roads.table.rows_by_key()["oslo"], 0)
    save(roads, "roads")
    roads.close()

    dialog = ImportDialog(window, session, Source("ferry.csv", FERRY_LIST.encode()))
    dialog.resize(1100, 560)
    dialog.show()
    save(dialog, "import")
    dialog.close()

    window.tabs.setCurrentWidget(window.compare_page)
    save(window, "compare")
    window.tabs.setCurrentWidget(window.ledger_page)
    settle(window)
    window.ledger_page.bookings.selectRow(0)
    save(window, "ledger")

    window.tabs.setCurrentWidget(page)
    window.use_theme("dark")
    first, second = [each for each in session.standing.departures if each.is_platoon][:2]
    session.edit("pinning", session.roster.pinned([first], session.standing.terms))
    late = session.roster.changed(
        {second.leader.id}, lambda r: replace(r, ready_min=r.ready_min + 7)
    )
    session.edit("delay", late)
    session.plan()
    settle(window)
    session.select({second.leader.id})
    page.payments.setCurrentWidget(page.payments.changes)
    save(window, "changes")


def work_the_gate(window):
    """The sample ferry, nine minutes after it has docked."""
    window.use_theme("light")
    window.try_ferry.trigger()
    page = window.gate_page
    ferry = page.work.ferry
    docked = ferry.now().replace(minute=0, second=0)
    window.resize(1180, 620)
    for minutes in (4, 9):
        page.do.all_left.trigger()
        ferry.now = lambda minutes=minutes: docked + timedelta(minutes=minutes)
        page.work.refresh()
        settle(window)
    save(window, "gate")
    window.practice.end()


def end_the_month(window, folder):
    """A ledger that settles through the terminal, with March closed and two transfers paid."""
    desk = desk_with_a_week_booked(folder / "through-terminal")
    desk.save_terms(replace(desk.terms(), **THROUGH_TERMINAL))
    march = month_of(DAY)
    set_clock(CLOSING_DAY, "09:00")
    notes.verify(desk, march, Watch())
    accounts.settle(desk, march, close=True)
    (folder / "safe").mkdir()
    notes.copy_key(desk, folder / "safe")
    for task in ("backup", "statements"):
        notes.keep(desk, march, task, notes.begin(desk))
    set_clock(PAYING_DAY, "09:00")
    debts = [item for item in recording.owed(desk).items if item.payer == item.company]
    for item in debts[:2]:
        recording.pay(desk, item.transfer.reference)
    window.session.use_desk(desk)
    window.tabs.show_month_end(march)
    settle(window)
    window.tabs.month_end.open_payments().table.selectRow(0)
    window.statusBar().clearMessage()
    save(window, "month-end")


def draw_a_statement(desk):
    """The upper part of its first page, which is what a company pays from."""
    watch = Watch()
    march = month_of(DAY)
    set_clock(CLOSING_DAY, "09:00")
    accounts.settle(desk, march, close=True)
    [statement] = accounts.statements(desk, march, "Delta Haulage", watch)
    paper = statement_paper(statement, front_of(statement, keys.fingerprint(desk), watch), watch)
    image = QImage(900, 555, QImage.Format.Format_RGB32)
    image.fill("white")
    with QPainter(image) as painter:
        scale = image.width() / (paper.width + 2 * MARGIN)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(scale, scale)
        painter.translate(MARGIN, MARGIN)
        for drawing in paper.pages[0]:
            drawing(painter)
    image.save(str(HERE / "statement.png"))


if __name__ == "__main__":
    os.environ["LOGNAME"] = "operator"
    app = QApplication([])
    QLocale.setDefault(QLocale("en_GB"))
    with TemporaryDirectory() as scratch, patch("operator_app.desk.desk.datetime", Clock):
        settings = QSettings(f"{scratch}/window.ini", QSettings.Format.IniFormat)
        settings.setValue("theme", "light")
        desk = desk_with_a_week_booked(Path(scratch))
        set_clock(DAY, "06:00")
        window = MainWindow(desk, settings)
        write_picture(HERE / "study.png", Setup(Terms()), run_study(Setup(Terms()), Watch()))
        window.resize(1366, 768)
        window.show()
        work_a_shift(window)
        work_the_gate(window)
        draw_a_statement(window.session.desk)
        end_the_month(window, Path(scratch))
        window.close()
