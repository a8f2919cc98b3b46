"""Details and the key, in the window."""

from PySide6.QtWidgets import QMessageBox

from operator_app.desk import details, keys
from operator_app.gui.editors.companies import CompaniesForm
from operator_app.gui.editors.key import KeyForm
from operator_app.gui.editors.terms import TermsForm

PAIR = "truck,company,ready\nA,Alfa,8:00\nB,Boreal,8:02\n"
IBAN = "DE89370400440532013000"


def test_details_are_typed_or_imported_and_leave_the_plan_current(operator, write):
    def edit(form):
        form.table.item(0, 0).setText("Omega")
        form.details.item(1, 3).setText("DE88")
        form.ok_button.click()
        assert form.fault.text().startswith('Boreal: IBAN "DE88" is not a valid IBAN')
        assert form.details.isVisible()
        form.details.item(1, 3).setText(IBAN.lower())
        operator.button("Import details…", form).click()
        assert [form.details.item(row, 0).text() for row in range(3)] == [
            "Omega",
            "Boreal",
            "Ceres",
        ]
        form.table.item(0, 0).setText("Alfa")
        form.ok_button.click()

    def edit_terms(form):
        form.lines["terminal_vat"].setText("SE1")
        form.ok_button.click()
        assert form.fault.text().startswith('VAT or organisation number: "SE1" is not')
        form.lines["terminal_vat"].setText("123456-7897")
        form.lines["payment_days"].setText("14")
        form.ok_button.click()

    operator.import_text(PAIR)
    operator.plan()
    operator.file = write("company,address\nAlfa,Kajen 1\nCeres,Kai 2\n", "c.csv")
    operator.expect(CompaniesForm, edit)
    operator.menu("Companies…")
    operator.expect(TermsForm, edit_terms)
    operator.menu("Terms…")
    desk = operator.session.desk
    stored = [(c.name, c.details.address, c.details.iban) for c in details.companies(desk)]
    assert stored == [("Alfa", "Kajen 1", ""), ("Boreal", "", IBAN), ("Ceres", "Kai 2", "")]
    assert (desk.terms().terminal_vat, desk.terms().payment_days) == ("123456-7897", 14)
    assert operator.session.standing.why_out_of_date == ""


def test_a_lost_key_is_replaced_in_the_window(operator):
    def replace(form):
        assert (form.fingerprint.text(), "is missing" in form.state.text()) == (lost, True)
        operator.expect(QMessageBox, lambda box: box.defaultButton().click())
        form.replace_button.click()
        assert form.fingerprint.text() == keys.fingerprint(desk) != lost

    operator.import_text(PAIR)
    desk = operator.session.desk
    keys.private_key(desk)
    lost = keys.fingerprint(desk)
    keys.key_path(desk).unlink()
    operator.expect(KeyForm, replace)
    operator.menu("Signing key…")
    assert keys.key_fault(desk) == ""
