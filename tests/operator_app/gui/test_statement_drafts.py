"""The window's e-mail drafts."""

from core.roster import Company
from core.statements.issuing import Details
from tests.operator_app.gui.test_statement_files import booked, files_in, form_for, named


def test_once_a_company_has_an_address_every_folder_gets_a_draft(operator, desk):
    settlement = booked(desk)
    desk.save_companies([Company("Company 1", details=Details(email="a@example.com"))], {})
    form = form_for(operator, settlement)
    form.accept()
    assert files_in(operator.file) == named(".eml", ".json", ".pdf", ".xlsx")
    with_address, without = (path.read_bytes() for path in sorted(operator.file.rglob("*.eml")))
    assert b"\r\nTo: a@example.com\r\n" in with_address
    assert b"\r\nTo: " not in without
