"""One whole shift at the gate, through the real widgets."""

import random
import re

import pypdf
from PySide6.QtCore import Qt

from operator_app.gui.dialogs import TextForm
from operator_app.gui.editors.routes import RoutesForm
from operator_app.gui.ledger.amending import CorrectForm, MergeForm
from operator_app.gui.ledger.closing import ClosingForm
from operator_app.gui.plan.actions import DelayForm
from operator_app.gui.plan.booking import BookingForm
from operator_app.gui.plan.handouts import PrintForm
from operator_app.gui.setup.form import SetupForm
from tests.road_fleets import south_sweden
from tests.window_tools import column_of

ROADS = south_sweden()
COMPANIES = ["Spedition Müller-Lüdenscheidt & Söhne GmbH", "Przedsiębiorstwo Żuraw", "Alfa Frakt"]
MISSPELT = "Alpha Frakt"


def ferry(name, hour, trucks):
    chance = random.Random(name)
    rows = [
        f"HH-{name[:2].upper()} {1000 + n},{MISSPELT if n == 1 else chance.choice(COMPANIES)},"
        f"{hour}:{chance.randint(0, trucks // 5):02},{chance.choice(list(ROADS.routes))},{name}"
        for n in range(trucks)
    ]
    return "\n".join(["truck,company,ready,destination,sailing", *rows, ""])


def work_a_shift(operator, write, trucks, look=lambda name, widget=None: None):
    """`look` is called wherever an operator would stop to read the screen."""
    page, meanings, slips = operator.page, {}, {}

    def platoons():
        table, found = page.payments.by_truck, {}
        for label, time, truck in zip(
            *(column_of(table, t) for t in ("Platoon", "Leaves", "Truck")), strict=True
        ):
            found.setdefault(label, (time, set()))[1].add(truck)
        found.pop("", None)
        for label, (time, members) in found.items():
            first_time, first_members = meanings.setdefault(label, (time, members))
            is_delayed_whole = first_time < time and members == first_members
            assert time == first_time or is_delayed_whole, f"{label} has another time"
            assert 2 * len(members & first_members) > len(first_members), (
                f"{label} has other trucks"
            )
        return found

    def print_slips(choose):
        """Returns how many came out."""
        operator.file = operator.folder / f"slips-{len(slips)}.pdf"
        operator.expect(PrintForm, lambda f: (choose(f), look("print", f), f.pdf_button.click()))
        operator.press("Print…")
        pages = pypdf.PdfReader(operator.file).pages
        text = " ".join(word for each in pages for word in each.extract_text().split())
        printed = text.split("Printed ")[1:]
        for slip in printed:
            truck = re.findall(r"HH-\w\w \d+|WALK 1", slip)[0]
            slips[truck] = (
                "".join(re.findall(r"\bP\d+\b", slip)[:1]),
                re.findall(r"at (\d\d:\d\d)", slip)[0],
            )
        return len(printed)

    def slips_are_true():
        table = page.payments.by_truck
        for truck, *now in zip(
            *(column_of(table, t) for t in ("Truck", "Platoon", "Leaves")), strict=True
        ):
            assert slips[truck] == tuple(now)

    def set_up(form):
        form.lines["terminal_name"].setText("Trelleborg Ferry Terminal")
        form.lines["max_platoon"].setText("3")
        places = (f"{name},{km},{ROADS.via.get(name, '')}\n" for name, km in ROADS.routes.items())
        operator.file = write("place,km,via\n" + "".join(places), "roads.csv")
        operator.expect(RoutesForm)
        operator.button("Import roads…", form).click()
        look("setup", form)
        form.ok_button.click()

    operator.expect(SetupForm, set_up)
    operator.window.ledgers.offer_setup()
    operator.settle()
    operator.import_text(ferry("Skåne", 8, trucks))
    operator.import_text(ferry("Nils Holgersson", 9, trucks))
    operator.plan()
    first = platoons()
    assert list(first) == [f"P{n}" for n in range(1, len(first) + 1)]
    assert print_slips(lambda form: form.all_slips.click()) == 2 * trucks
    slips_are_true()
    look("planned")

    def delay(form):
        form.who.setCurrentText(f"sailing Nils Holgersson: {trucks} trucks")
        look("delay", form)
        form.ok_button.click()

    operator.expect(DelayForm, delay)
    operator.menu("Delay…")
    operator.select(min(first["P1"][1]))
    operator.press("No-show")
    operator.focus()
    operator.menu("Add truck")
    operator.type("WALK 1\tAlfa\t8:01\tStock\n\x1b")
    operator.plan()
    assert any(label in first for label in platoons())
    look("changed")
    assert trucks <= print_slips(lambda form: form.missing_slips.click()) < 2 * trucks
    slips_are_true()

    operator.expect(BookingForm, lambda form: (form.everything.click(), form.ok_button.click()))
    operator.press("Book…")
    label, (_, members) = next(each for each in platoons().items() if len(each[1][1]) == 3)

    def leave_one_behind(form):
        form.trucks.item(2).setCheckState(Qt.CheckState.Checked)
        form.reason.setText("Flat tyre")
        look("correct", form)
        form.ok_button.click()

    operator.select(min(members))
    operator.expect(CorrectForm, leave_one_behind)
    operator.menu("Correct booking…")
    assert len(platoons()[label][1]) == 2
    look("corrected")

    def merge(form):
        form.company.setCurrentText(MISSPELT)
        form.into.setCurrentText("Alfa Frakt")
        look("merge", form)
        form.ok_button.click()

    operator.menu("Ledger")
    operator.expect(MergeForm, merge)
    operator.press("Merge companies…")
    ledger = operator.window.ledger_page
    assert sorted(column_of(ledger.settlement.balances, "Company")) == sorted(COMPANIES)
    assert set(column_of(ledger.bookings, "Platoon")) - {""} == set(platoons())
    operator.expect(ClosingForm)
    operator.press("Close period…")
    assert "closed" in ledger.settlement.state.text()
    look("closed")
    operator.expect(TextForm)
    operator.press("Verify…")
    assert operator.messages.pop().startswith("The ledger is sound")


def test_no_printed_number_changes_its_meaning_in_a_whole_shift(operator, write):
    work_a_shift(operator, write, trucks=20)
