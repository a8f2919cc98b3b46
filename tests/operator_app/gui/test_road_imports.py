"""The Roads editor's import of a terms file, and of a table that leaves a question."""

from operator_app.gui.editors.routes import RoutesForm
from operator_app.gui.editors.table_questions import AnswerForm


def test_only_the_roads_of_a_terms_file_are_taken(operator, desk, write):
    text = 'fuel_price = 99\n[routes]\nLund = 50\nEslöv = 70\n[via]\n"Eslöv" = "Lund"\n'
    operator.file = write(text.replace("\nEslöv", '\n"Eslöv"'), "t.toml")
    operator.expect(RoutesForm, lambda form: form.ok_button.click())
    operator.menu("Import places…")
    terms = desk.terms()
    assert (terms.routes["Eslöv"], terms.via["Eslöv"]) == (70, "Lund")
    assert terms.fuel_price != 99


def test_the_editor_asks_whether_the_rows_are_legs(operator, desk, write):
    operator.file = write("Whence,Place,km\nPort,Lund,50\nLund,Eslöv,20\n")
    operator.expect(AnswerForm, lambda form: form.ok_button.click())
    operator.expect(RoutesForm, lambda form: form.ok_button.click())
    operator.menu("Import places…")
    assert desk.terms().routes["Eslöv"] == 70
