"""A title's date, and the open day, in the import dialog."""

from datetime import date

LIST = "Departures 2020-08-14\ntruck,company,ready\nA,X,8 Uhr\n"


def test_a_title_gives_the_day_until_the_open_day_is_chosen(operator):
    open_day = operator.page.day.day

    def choose(dialog):
        assert dialog.days.currentData().day == date(2020, 8, 14)
        dialog.answers.boxes["day_chosen"].setCurrentText("On the open day")
        operator.settle(dialog)
        assert "14 August 2020, but" in dialog.notes.text()
        dialog.ok_button.click()

    operator.import_text(LIST, choose)
    assert operator.page.day.day == open_day
