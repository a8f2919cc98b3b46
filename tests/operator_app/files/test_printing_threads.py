"""The window lays pages out on one thread, and prints them on later ones."""

import io
from concurrent.futures import ThreadPoolExecutor

import pypdf

from core.watch import Watch
from operator_app.files.writing.page_layout import PageLayout, Style


def on_a_thread_that_ends(work):
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(work).result()


def test_pages_can_be_printed_twice_after_their_thread_has_ended(qapp):
    def lay_out():
        paper, style = PageLayout("Board"), Style(9)
        paper.paragraph("A long name that wraps. " * 20, style)
        paper.number("262.50", style, paper.width, paper.y)
        return paper

    paper = on_a_thread_that_ends(lay_out)
    for _ in range(2):
        pdf = on_a_thread_that_ends(lambda: paper.pdf_bytes(Watch()))
        text = pypdf.PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
        assert text.count("wraps.") == 20
        assert "262.50" in text
