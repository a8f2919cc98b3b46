"""A statement on paper: a page to pay from, then every trip."""

from collections.abc import Sequence

from core.statements.account import Statement
from core.watch import Watch
from operator_app.files.writing.page_layout import FAINT, PageLayout, Style
from operator_app.files.writing.printed_report import print_table
from operator_app.reports.language import ENGLISH, Language
from operator_app.reports.statement_front import Front
from operator_app.reports.statement_trips import printed_trips, scores_table, uses_scores
from operator_app.reports.table import GroupedTable, Heading, Table

GAP = 110
PADDING = 45
LABEL_WIDTH = 900


def statement_paper(
    statement: Statement, front: Front, watch: Watch, words: Language = ENGLISH
) -> PageLayout:
    """Lays out the statement. `front` must be in the language `words` already."""
    paper = PageLayout(front.title, words=words)
    if statement.issue:
        identity = " ".join(front.dates[0])
    elif statement.settlement.billed_in:
        identity = words.say("OVERVIEW")
    else:
        identity = words.say("DRAFT")
    paper.footer = f"{identity} · {front.title}"
    paper.paragraph(front.title, Style(15, bold=True), gap=10)
    paper.paragraph(front.kind, Style(9, colour=FAINT), gap=GAP)
    if front.warning:
        _add_banner(paper, front.warning, Style(10, bold=True))
    _add_parties(paper, front)
    _add_columns(paper, [[label, value] for label, value in front.dates], (0.3, 0.34, 0.18, 0.18))
    due = f"{front.due[0]} {words.number(front.due[1])} {front.currency}"
    _add_banner(paper, due, Style(13, bold=True))
    _add_transfers(paper, front, statement.company, watch.stage(0, 0))
    _add_gain(paper, front)
    _add_account(paper, front, watch.stage(0, 0))
    # The notes come first, since many partners would push the seal off the first page.
    _add_notes(paper, front)
    if not statement.lines:
        return paper
    print_table(paper, GroupedTable(front.gross), watch.stage(0, 0), fill=True)
    paper.new_page()
    trips = printed_trips(statement, watch.stage(0, 0.3), words)
    print_table(paper, trips, watch.stage(0.3, 0.95), fill=True)
    if uses_scores(statement):
        print_table(paper, GroupedTable(scores_table(statement, words)), watch.stage(0.95, 1))
    return paper


def _add_gain(paper: PageLayout, front: Front) -> None:
    words = paper.words
    paper.y += GAP / 2
    if not paper.has_room(5 * GAP):
        paper.new_page()
    paper.paragraph(words.say("What platooning gave you"), Style(11, bold=True))
    columns = [[label, f"{words.number(amount)} {front.currency}"] for label, amount in front.gain]
    _add_columns(paper, columns, (0.25, 0.25, 0.25, 0.25))
    # What follows leaves its own gap.
    paper.y -= GAP


def _add_account(paper: PageLayout, front: Front, watch: Watch) -> None:
    if not front.account:
        return
    words = paper.words
    headings = [
        Heading(words.say("+ is owed to you, - is owed by you")),
        Heading(front.currency, "payment"),
    ]
    *rows, outcome = front.account
    table = Table(words.say("Your account with the terminal"), headings, rows, outcome)
    print_table(paper, GroupedTable(table), watch, fill=True)


def _add_banner(paper: PageLayout, text: str, style: Style) -> None:
    width = paper.width - 2 * PADDING
    height = style.height(text, width) + 2 * PADDING
    paper.band(height, paper.width)
    paper.text(text, style, PADDING, paper.y + PADDING, width)
    paper.y += height + GAP / 2


def _add_parties(paper: PageLayout, front: Front) -> None:
    _add_columns(
        paper,
        [[party.role, party.name, *party.address, party.vat] for party in front.parties],
        (0.5, 0.5),
    )


def _add_columns(paper: PageLayout, columns: list[list[str]], shares: Sequence[float]) -> None:
    """Adds columns side by side, each with its share of the page's width.

    A column's first text is a faint label, its second is bold, and the rest are plain.
    """
    styles = Style(7.5, colour=FAINT), Style(8.5, bold=True), Style(8.5)
    x = 0.0
    top = paper.y
    for texts, share in zip(columns, shares, strict=False):
        y = top
        width = share * paper.width - PADDING
        for number, text in enumerate(texts):
            style = styles[min(number, 2)]
            paper.text(text, style, x, y, width)
            y += style.height(text, width)
        x = x + width + PADDING
        paper.y = max(paper.y, y + GAP)


def _add_transfers(paper: PageLayout, front: Front, company: str, watch: Watch) -> None:
    """Adds each transfer, with its bank details on a line below so that they are easy to copy."""
    bold = Style(8.5, bold=True)
    plain = Style(8)
    table, words = front.transfers, paper.words
    for payer, payee, amount, iban, bic, reference in map(table.texts, watch.through(table.rows)):
        if payer == company:
            action = words.say("Pay to {payee}", payee=payee)
        else:
            action = words.say("Receive from {payer}", payer=payer)
        sum_text = f"{words.figures(amount)} {front.currency}"
        room = paper.width - bold.width(sum_text)
        height = bold.height(action, room - GAP)
        if not paper.has_room(height + plain.line + PADDING):
            paper.new_page()
        paper.text(action, bold, 0, paper.y, room - GAP)
        paper.text(sum_text, bold, room, paper.y, paper.width)
        paper.y += height
        x = 0.0
        for text in (
            f"IBAN {iban}",
            f"BIC {bic}",
            words.say("Reference {reference}", reference=reference),
        ):
            if x + plain.width(text) > paper.width:
                x = 0
                paper.y = paper.y + plain.line
            paper.text(text, plain, x, paper.y, paper.width)
            x += plain.width(text) + GAP
        paper.y += plain.line + PADDING
        paper.rule(paper.y - PADDING / 2, paper.width)


def _add_notes(paper: PageLayout, front: Front) -> None:
    faint = Style(7.5, colour=FAINT)
    plain = Style(7.5)
    width = paper.width - LABEL_WIDTH
    paper.y += GAP
    for label, text in front.all_notes(paper.words):
        height = plain.height(text, width)
        if not paper.has_room(height):
            paper.new_page()
        paper.text(label, faint, 0, paper.y, LABEL_WIDTH)
        paper.text(text, plain, LABEL_WIDTH, paper.y, width)
        paper.y += height + 20
