from operator_app.gui.editors.terms import TermsForm
from operator_app.gui.plan.booking import BookingForm
from tests.window_tools import column_of


def test_one_click_adopts_a_compared_plan(operator, rosters):
    page = operator.window.compare_page
    operator.menu("Compare")
    assert page.notice.label.text().startswith("No trucks are free")
    operator.menu("Plan")
    operator.import_file(rosters / "three-trucks.csv")
    operator.menu("Compare")
    nets = ["150.00", "150.00", "85.00", "150.00", "0.00", "150.00"]
    assert column_of(page.models, "Net gain") == nets
    assert column_of(page.companies, "Market") == ["1.00", "84.00", "0.00"]
    page.adopt_buttons["market"].click()
    operator.settle()
    assert operator.page.picker.currentText() == "Market"
    assert operator.platoons == {"A B": "08:02", "C": "08:04"}
    operator.expect(BookingForm)
    operator.press("Book…")
    assert len(operator.session.standing.booked) == 2


def test_a_comparison_follows_the_days_edits_and_keeps_pins(operator):
    operator.import_text("truck,company,ready\nA,X,8:00\nB,X,8:01\nC,Y,9:00\nD,Y,9:01\n")
    operator.plan()
    operator.menu("Compare")
    page = operator.window.compare_page
    assert set(page.companies.cells.faults) == {("X", 6), ("Y", 6)}
    operator.menu("Plan")
    operator.select("A")
    operator.press("Pin platoon")
    operator.menu("Compare")
    assert column_of(page.companies, "By itself") == ["95.00"]
    page.adopt_buttons["spontaneous"].click()
    operator.settle()
    assert operator.platoons == {"A B": "08:01", "C": "09:00", "D": "09:01"}


def test_the_study_runs_with_terms_of_its_own_and_is_exported(operator, tmp_path, desk):
    page = operator.window.study_page
    operator.menu("Study")
    for box, value in ((page.runs, 2), (page.max_trucks, 2), (page.span_min, 0)):
        box.setValue(value)
    operator.expect(TermsForm, lambda f: (f.lines["fuel_price"].setText("30"), f.ok_button.click()))
    operator.press("Change…")
    operator.press("Run the study")
    assert column_of(page.table, "Mean utility")[:2] == ["0.0", "105.0"]
    for name in ("study.png", "study.csv"):
        operator.file = tmp_path / name
        operator.press("Export…")
        assert operator.file.stat().st_size > 100
    assert not desk.has_ledger
