"""What the operator does to trucks by hand."""

from operator_app.gui.editors.companies import CompaniesForm
from operator_app.gui.plan.actions import DelayForm
from operator_app.gui.plan.by_hand import ByHandForm
from tests.window_tools import column_of

FERRIES = (
    "truck,company,ready,destination,Sailing,Alone\n"
    "A,Alfa,8:00,Kiel,TT 1,\nB,Boreal,8:00,Kiel,tt1,\nC,Cirrus,8:09,Kiel,TT 2,\n"
    "D,Delta,8:09,Kiel,TT 2,\n"
    "E,Eider,8:09,Kiel,TT 2,yes\n"
)


def test_a_platoon_is_made_by_hand_after_its_cost_is_shown(operator):
    def look(form):
        costs = {t: column_of(form.table, t)[:2] for t in ("Truck", "Net", "Beside the plan")}
        assert costs == {
            "Truck": ["A", "C"],
            "Net": ["−37.50", "52.50"],
            "Beside the plan": ["−90.00", "0.00"],
        }
        assert "Worse off than alone: A." in form.summary.text()
        form.ok_button.click()

    operator.import_text(FERRIES)
    operator.plan()
    assert operator.platoons == {"A B": "08:00", "C D": "08:09", "E": "08:09"}
    operator.select("A", "C")
    operator.expect(ByHandForm, look)
    operator.menu("Make platoon…")
    assert operator.platoons == {"A C": "08:09", "B": "08:00", "D": "08:09", "E": "08:09"}
    operator.edit("A", "Truck", "A2")
    operator.plan()
    assert operator.platoons["A2 C"] == "08:09"
    operator.select("D", "E")
    operator.menu("Make platoon…")
    assert operator.messages.pop().startswith("E is marked to drive alone.")


def test_a_whole_sailing_is_delayed_in_one_step(operator):
    def choose(form):
        form.who.setCurrentText("sailing TT 1: 2 trucks")
        form.ok_button.click()

    operator.import_text(FERRIES)
    operator.expect(DelayForm, choose)
    operator.menu("Delay…")
    assert column_of(operator.page.roster.table, "Ready") == ["08:15"] * 2 + ["08:09"] * 3


def test_a_company_that_never_platoons_can_make_an_exception(operator):
    def never(form):
        form.table.cellWidget(0, form.table.columnCount() - 1).setCurrentText("Never")
        form.ok_button.click()

    operator.import_text(FERRIES)
    operator.expect(CompaniesForm, never)
    operator.menu("Companies…")
    operator.plan()
    assert "A" in operator.platoons
    operator.select("A")
    operator.menu("Send alone")
    operator.plan()
    assert "A B" in operator.platoons


def test_enter_adds_the_truck_after_a_completed_destination(operator):
    operator.import_text(FERRIES)
    operator.focus()
    operator.menu("Add truck")
    operator.type("F\tAl\t8:30\tKi\nG\n")
    table = operator.page.roster.table
    added = [column_of(table, title)[-2:] for title in ("Truck", "Company", "Destination")]
    assert added == [["F", "G"], ["Alfa"] * 2, ["Kiel"] * 2]
