from decimal import Decimal

from PySide6.QtTest import QTest

from operator_app.gui.editors.routes import RoutesForm
from operator_app.gui.editors.terms import TermsForm
from operator_app.gui.setup.form import SetupForm


def import_roads(operator, form, write):
    operator.file = write("place,km,via\nLund,20,\nKiel,300,Lund\n", "roads.csv")
    operator.expect(RoutesForm)
    operator.button("Import roads…", form).click()
    assert form.roads.text() == "Roads to 2 places."


def test_the_setup_stores_its_page_and_is_not_offered_again(operator, desk, write):
    def fill(form):
        for key, text in {
            "terminal_name": "Kai <b>7</b>",
            "currency": "eur",
            "fuel_price": "1.60",
            "wait_cost_per_min": "0.9",
            "max_platoon": "3",
        }.items():
            form.lines[key].setText(text)
        form.zones.setCurrentText("Europe/Berlin")
        form.languages.setCurrentText("Deutsch")
        # 200 km at 35 l/100 km is 70 l, and a tenth of that costs 7 × 1.60.
        assert "a follower saves 11.20 EUR" in form.example.text()
        import_roads(operator, form, write)
        form.ok_button.click()

    operator.expect(SetupForm, fill)
    operator.window.ledgers.offer_setup()
    operator.settle()
    terms = desk.terms()
    assert (terms.currency, terms.timezone, terms.slip_language) == ("EUR", "Europe/Berlin", "de")
    assert (terms.fuel_price, terms.max_platoon, terms.via) == (Decimal("1.6"), 3, {"Kiel": "Lund"})
    assert operator.window.windowTitle() == "Kai <b>7</b> – ledger.sqlite – Platoon Desk"
    assert "at most 3 trucks" in operator.window.terms_line.label.text()
    operator.restart()
    operator.window.ledgers.offer_setup()


def test_skipping_stores_nothing_and_leaves_the_terms_in_sight(operator, desk, write):
    def skip(form):
        import_roads(operator, form, write)
        operator.button("Skip", form).click()

    operator.expect(SetupForm, skip)
    operator.window.ledgers.offer_setup()
    operator.restart()
    operator.window.ledgers.offer_setup()
    assert not desk.path.exists()
    line = operator.window.terms_line.label
    assert line.isVisible()
    assert "10%, fuel costs 15 SEK a litre and waiting costs 10 SEK a minute" in line.text()
    operator.expect(SetupForm)
    operator.press("Set up the terminal…")
    assert desk.path.exists()


def test_another_currency_needs_its_amounts_retyped_or_confirmed(operator, desk):
    def change(form):
        form.lines["currency"].setText("EUR")
        form.amounts_are_right.click()
        form.lines["currency"].setText("NOK")
        form.ok_button.click()
        assert form.fault.text().startswith('Retype "Fuel price, a litre" and "Wait cost')
        form.lines["fuel_price"].selectAll()
        QTest.keyClicks(form.lines["fuel_price"], "15")
        assert form.amounts_are_right.text() == "Yes, waiting costs 10 NOK a minute"
        form.ok_button.click()
        assert not desk.path.exists()
        form.amounts_are_right.click()
        form.ok_button.click()

    operator.expect(TermsForm, change)
    operator.menu("Terms…")
    assert (desk.terms().currency, desk.terms().fuel_price) == ("NOK", 15)
