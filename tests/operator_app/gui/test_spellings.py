from PySide6.QtWidgets import QMessageBox

from tests.window_tools import column_of

LIST = "truck,company,ready,destination\nA,Alfa Frakt,8:00,Hamburg\nB,Alfa Frakt AB,8:01,Homburg\n"


def names(operator):
    return [column_of(operator.page.roster.table, title) for title in ("Company", "Destination")]


def pressing(text):
    return lambda box: next(each for each in box.buttons() if each.text() == text).click()


def test_an_import_asks_about_each_likely_spelling_once(operator):
    def answer(form):
        form.ok_button.click()
        assert "names that look alike" in form.fault.text()
        assert "“Alfa Frakt AB” the same company as “Alfa Frakt”" in form.doubts.label.text()
        operator.press("Same company", form)
        operator.press("Another place", form)
        form.ok_button.click()

    operator.import_text(LIST, answer)
    assert names(operator) == [["Alfa Frakt"] * 2, ["Hamburg", "Homburg"]]
    operator.menu("Next day")
    operator.import_text(LIST)
    assert names(operator) == [["Alfa Frakt"] * 2, ["Hamburg", "Homburg"]]


def test_a_typed_name_is_asked_about_until_the_answer_is_forgotten(operator):
    operator.import_text(
        "truck,company,ready,destination\nA,Żuraw,8:00,Kiel\nB,X,8:00,Kiel\nC,Y,8:00,Kiel\n"
    )
    operator.expect(QMessageBox, pressing("Same company"))
    operator.edit("B", "Company", "Zuraw")
    operator.edit("C", "Company", "zuraw")
    assert names(operator)[0] == ["Żuraw"] * 3
    operator.expect(QMessageBox, pressing("Forget"))
    operator.menu("Forget spellings…")
    operator.expect(QMessageBox, pressing("Another company"))
    operator.edit("C", "Company", "Zuraw")
    assert names(operator)[0] == ["Żuraw", "Żuraw", "Zuraw"]
