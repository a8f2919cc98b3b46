from operator_app.gui.ledger.amending import CorrectForm
from tests.amending_tools import rows_of
from tests.operator_app.gui.test_amending_in_window import book_all
from tests.window_tools import column_of


def test_a_parting_is_previewed_and_booked(operator):
    def part(form):
        fields = form.partings.field_of.values()
        (field,) = (each for each in fields if each.accessibleName() == "C parted at km")
        field.setText("250")
        assert "only until km 200" in form.fault.text()
        field.setText("80,0")
        assert form.fault.isHidden()
        assert column_of(form.table, "Payment") == ["+59.50", "−45.50", "−14.00"]
        assert column_of(form.table, "In the platoon") == ["200 km", "200 km", "80 of 200 km"]
        form.reason.setText("road works")
        form.ok_button.click()

    operator.load(rows_of("ABC"))
    operator.plan()
    book_all(operator)
    operator.select("C")
    operator.expect(CorrectForm, part)
    operator.menu("Correct booking…")
    assert not operator.session.standing.waiting
    operator.select("C")
    assert "It platoons no farther than km 80 of 200" in operator.details
    assert "alone from km 80" in operator.details
