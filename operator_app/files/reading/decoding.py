"""From bytes to text: a byte-order mark, then UTF-8, then the likeliest code page."""

import codecs
import re
import tomllib
import unicodedata
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import pairwise

import resources
from core.errors import Refusal
from operator_app.files.reading.east_asian import ask_if_east_asian
from operator_app.files.reading.options import Question

_TABLES = tomllib.loads(resources.read("code_pages.toml").decode())
# On a tie the earlier one wins.
CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1257", "cp1254", "cp850", "mac-roman")
ENCODINGS = ("utf-8", "utf-16", *CODE_PAGES, *_TABLES["east_asian"])
SAMPLE_BYTES = 100_000
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-8-sig": (codecs.BOM_UTF8,),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_WORDS = re.compile("[A-Za-z\x80-\U0010ffff]+")
_CHINESE_PLATE = re.compile(r"(?<!\w)[^\0-\x7f]{2}[A-Z](?=\W?[0-9])")
_HARMLESS = re.compile("[\xa0–—‘’‚“”„«»´°º€…®™·]|(?<=\\bm)[²³]")

# Given a text, returns how many known headers it has, and their language.
HeaderJudge = Callable[[str], tuple[int, str]]


def decode(data: bytes, chosen: str | None, judge: HeaderJudge) -> tuple[str, str]:
    """Returns the text and the name of its encoding.

    A byte-order mark wins over the `chosen` encoding. With neither, the encoding is guessed.
    """
    marked = next((name for name, marks in _MARKS.items() if data.startswith(marks)), None)
    encoding = marked or chosen or _unmarked_utf16(data)
    if encoding is None:
        _refuse_binary(data[:SAMPLE_BYTES].decode("latin-1"))
        encoding = "utf-8" if _is_utf8(data) else _guess(data, judge)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as fault:
        if fault.end == len(data) and encoding.startswith("utf"):
            raise Refusal(
                "It stops in the middle of a character, so it was cut off. Save or copy it again."
            ) from None
        line = data.count(b"\n", 0, fault.start) + 1
        cause = (
            f"Line {line} is not valid {encoding}. Type its accented letters again, and save the "
            "file as UTF-8. Only if the whole file is in another encoding, name that."
        )
        raise Question(cause, "encoding", "--encoding, such as --encoding cp1252") from None
    except (LookupError, ValueError):
        cause = f'"{encoding}" is not a known text encoding.'
        raise Question(cause, "encoding", "--encoding utf-8, cp1252 or cp1250") from None
    _refuse_binary(text[:SAMPLE_BYTES])
    # Old programs end a file with Ctrl+Z.
    return text.lstrip("\ufeff").rstrip("\x1a"), encoding


def declared(data: bytes, labels: Iterable[str]) -> str | None:
    """Returns the first of the encodings that a file declares in which it can be decoded.

    Returns None if there is none, or if the file is valid UTF-8, whatever it declares.
    """
    if _is_utf8(data):
        return None
    for label in labels:
        with suppress(LookupError, ValueError):
            standard = codecs.lookup(label).name
            name: str = _TABLES["extended"].get(standard, standard)
            if b"<a>".decode(name) == "<a>" and data.decode(name):
                return name
    return None


def guess_notes(encoding: str) -> list[str]:
    if encoding.startswith("utf"):
        return []
    remedy = "If they are wrong, choose another encoding (--encoding)."
    return [f"The file is not UTF-8, and was read as {encoding}. Check accented names. {remedy}"]


def _is_utf8(data: bytes) -> bool:
    with suppress(UnicodeDecodeError):
        data.decode()
        return True
    return False


def _guess(data: bytes, judge: HeaderJudge) -> str:
    """Returns the likeliest encoding of data that is not valid UTF-8.

    Raises a Question if no European code page makes words of it, and an East Asian one does.
    """
    code_page = _code_page(data[:SAMPLE_BYTES], judge)
    first_non_ascii = len(data) - len(data.lstrip(bytes(range(128))))
    sample = data[max(0, first_non_ascii - 20) : first_non_ascii + SAMPLE_BYTES // 10]
    if not _is_european(sample.decode(code_page, "replace"), code_page):
        ask_if_east_asian(sample, _TABLES["east_asian"])
    return "utf-8" if _is_mostly_utf8(data) else code_page


def _is_european(text: str, code_page: str) -> bool:
    """Tells whether under a third of the words with non-ASCII letters look wrongly decoded."""
    words = {word for word in _WORDS.findall(text) if not word.isascii()}
    doubtful = sum(map(_is_odd, _words_in(text))) + len(set(_CHINESE_PLATE.findall(text)))
    if code_page not in ("cp1250", "cp1251"):
        # Only Slavic words have few plain Latin letters.
        plain = {word: len(word.encode("ascii", "ignore")) for word in words}
        doubtful += sum(len(word) - count > max(2, count) for word, count in plain.items())
    return 3 * doubtful < len(words)


def _refuse_binary(sample: str) -> None:
    if len(_CONTROLS.findall(sample)) > 2 + len(sample) / 100:
        raise Refusal("It is a binary file, not a table. Save the list as CSV, XLSX, XLS or ODS.")
    if "\x00" in sample:
        line = sample.count("\n", 0, sample.index("\x00")) + 1
        raise Refusal(
            f"Line {line} has a NUL character, as a binary file does. Remove it, or save the list "
            "as XLSX."
        )


def _unmarked_utf16(data: bytes) -> str | None:
    """Recognises UTF-16 without a byte-order mark: every other byte is mostly zero."""
    even, odd = data[0:2000:2], data[1:2000:2]
    for name, low, high in (("utf-16-le", even, odd), ("utf-16-be", odd, even)):
        if high.count(0) > 0.7 * len(high) and 0 not in low:
            return name
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    """Tells whether at least half of the non-ASCII characters are valid UTF-8.

    The rest is then damage, and no code page would read the file rightly.
    """
    text = data.decode("utf-8", "replace")
    bad = text.count("\ufffd") - data.count("\ufffd".encode())
    good_non_ascii = len(text) - len(text.encode("ascii", "ignore")) - bad
    return bad <= good_non_ascii


def _code_page(sample: bytes, judge: HeaderJudge) -> str:
    """Returns the code page that gives the most known headers, and then the fewest odd words.

    On a tie, Polish headers favour cp1250. Next count the letters that its languages lack.
    """

    def doubt(code_page: str) -> tuple[int, int, bool, int, bool]:
        text = sample.decode(code_page, "replace")
        headers, language = judge(text)
        words = _words_in(text)
        small = " ".join(words).replace("İ", "i").lower()
        patterns = _TABLES["strange"].get(code_page, _TABLES["strange"]["cp1252"])
        strange = min(len(re.findall(pattern, small)) for pattern in patterns)
        is_central = code_page == "cp1250"
        is_unlikely = language == "pl" and not is_central
        return -headers, sum(map(_is_odd, words)), is_unlikely, strange, is_central

    return min(CODE_PAGES, key=doubt)


def _words_in(text: str) -> set[str]:
    return set(_WORDS.findall(_HARMLESS.sub(" ", text)))


def _is_odd(word: str) -> bool:
    """Tells whether no language would write this word, such as "£ódŸ" for "Łódź"."""
    if word.isascii() or (len(word) == 1 and word != "\ufffd"):
        return False
    scripts = {unicodedata.name(letter, "?").split()[0] for letter in word}
    if not word.isalpha() or len(scripts) > 1:
        return True
    has_inner_capital = any(
        a.islower() and b.isupper() and not (a + b).isascii() for a, b in pairwise(word)
    )
    small_before_capitals = word[0].islower() and not word[0].isascii() and word[1:].isupper()
    if has_inner_capital or small_before_capitals:
        return True
    # Four accented letters in a row are real only in Polish words such as "żółć".
    has_four_accented = re.search("[^A-Za-z]{4}", word) is not None
    return scripts == {"LATIN"} and has_four_accented and not word.endswith(("ć", "ź"))
