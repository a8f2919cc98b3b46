"""What commands print. Nothing is read as markup, so users' text stays text."""

import codecs
import ctypes
import io
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from anyascii import anyascii
from rich.cells import cell_len

from core.watch import Watch
from operator_app.files.writing import missing_fonts
from operator_app.reports.table import Table


def respell_what_streams_lack() -> None:
    """Makes the output respell letters that its encoding lacks: CO₂ as CO2, Łąka as Laka.

    A pipe on Windows needs this, since it has a narrow code page.
    """
    codecs.register_error("respell", _respelt)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="respell")


def _respelt(fault: UnicodeError) -> tuple[str, int]:
    assert isinstance(fault, UnicodeEncodeError)
    # The dot separates figures, where the usual hyphen would pass for a minus sign.
    return anyascii(fault.object[fault.start : fault.end].replace("·", "|")), fault.end


def _as_printed(texts: Iterable[str]) -> list[str]:
    """Returns the texts respelt as they will be printed, so that their widths can be measured."""
    encoding, errors = sys.stdout.encoding or "utf-8", sys.stdout.errors or "strict"
    return [t if t.isascii() else t.encode(encoding, errors).decode(encoding) for t in texts]


def warn(lines: Iterable[str]) -> None:
    for line in lines:
        print(line, file=sys.stderr)


@contextmanager
def font_warnings() -> Iterator[None]:
    """Warns once, at the end, of the names that the block's PDFs show as boxes."""
    unprintable: missing_fonts.Unprintable = {}
    try:
        with missing_fonts.listening(unprintable.update):
            yield
    finally:
        if unprintable:
            warn([missing_fonts.warning_text(unprintable)])


def can_ask() -> bool:
    """Returns whether standard input is a keyboard.

    Windows calls NUL a terminal too, so there it must also be a console.
    """
    if not sys.stdin.isatty():
        return False
    if sys.platform == "win32":
        import msvcrt

        handle = ctypes.c_void_p(msvcrt.get_osfhandle(sys.stdin.fileno()))
        return bool(ctypes.windll.kernel32.GetConsoleMode(handle, ctypes.byref(ctypes.c_ulong())))
    return True


def print_table(table: Table) -> None:
    """Prints the table without its empty columns.

    It is laid out here, since Rich's own tables take seconds for a large port's day.
    """
    lines = [_as_printed(table.texts(row)) for row in table.rows]
    shown = [index for index in range(len(table.headings)) if any(line[index] for line in lines)]
    if not shown:
        print(f"\n{table.title}: none.")
        return
    titles = _as_printed(heading.title for heading in table.headings)
    total = [_as_printed(table.texts(table.total))] if table.total else []
    columns = list(zip(titles, *lines, *total, strict=True))
    padded = [_padded(columns[index], table.headings[index].is_number) for index in shown]
    texts = ["  ".join(line).rstrip() for line in zip(*padded, strict=True)]
    rule = "  ".join("-" * cell_len(column[0]) for column in padded).rstrip()
    texts.insert(1, rule)
    if total:
        texts.insert(-1, rule)
    print(f"\n{table.title}")
    print("\n".join(texts))


def _padded(column: Sequence[str], is_number: bool) -> list[str]:
    """Returns the texts padded to one width. Most of them repeat, so each is measured once."""
    lengths = {text: cell_len(text) for text in set(column)}
    width = max(lengths.values())
    gaps = {text: " " * (width - length) for text, length in lengths.items()}
    return [gaps[text] + text if is_number else text + gaps[text] for text in column]


@contextmanager
def progress(description: str) -> Iterator[Watch]:
    """Yields a watch that draws a progress bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield Watch()
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(description, total=1)
        yield Watch(on_progress=lambda done: bar.update(task, completed=done))
