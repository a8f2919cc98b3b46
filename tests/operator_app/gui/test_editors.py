from decimal import Decimal

from PySide6.QtCore import QLocale

from operator_app.gui.editors.companies import CompaniesForm
from operator_app.gui.editors.routes import RoutesForm
from operator_app.gui.editors.terms import TermsForm
from tests.window_tools import column_of

PAIR = "truck,company,ready,destination\nA,Alfa,8:00,Kiel\nB,Boreal,8:02,Kiel\n"


def figures(operator, title):
    operator.plan()
    return column_of(operator.page.payments.by_truck, title)


def test_terms_are_checked_and_read_with_the_locales_decimal_mark(operator, desk):
    def edit(form):
        form.lines["leader_saving_percent"].setText("11")
        form.ok_button.click()
        assert form.fault.text().startswith("A leader saves, %: 11 is above")
        form.lines["leader_saving_percent"].setText("0")
        form.lines["fuel_price"].setText("17,500")
        assert "122,50 SEK" in form.example.text()
        form.ok_button.click()

    QLocale.setDefault(QLocale("sv_SE"))
    operator.import_text(PAIR)
    operator.plan()
    operator.expect(TermsForm, edit)
    operator.menu("Terms…")
    assert desk.terms().fuel_price == Decimal("17.5")
    assert "the terms have changed" in operator.page.headline.stale.label.text()
    assert figures(operator, "Payment") == ["+61,25", "−61,25"]


def test_a_route_gives_its_distance_to_the_days_trucks(operator):
    operator.import_text(PAIR)
    assert "Kiel has no distance" in operator.page.headline.notice.label.text()
    operator.expect(RoutesForm, lambda f: (f.table.item(0, 1).setText("400"), f.ok_button.click()))
    operator.menu("Routes…")
    assert figures(operator, "Saving") == ["0.00", "210.00"]
    assert not operator.page.headline.notice.isVisible()


def test_a_company_gets_defaults_and_a_new_name(operator):
    def edit(form):
        form.table.item(0, 0).setText("Omega")
        form.table.item(0, 3).setText("-2")
        form.ok_button.click()
        assert form.fault.text().startswith('Omega: Wait cost/min "-2" is negative')
        form.table.item(0, 3).setText("2.5")
        form.ok_button.click()

    operator.import_text(PAIR)
    operator.expect(CompaniesForm, edit)
    operator.menu("Companies…")
    assert figures(operator, "Wait cost") == ["5.00", "0.00"]
    assert figures(operator, "Company") == ["Omega", "Boreal"]
    assert column_of(operator.page.roster.table, "Company") == ["Omega", "Boreal"]
