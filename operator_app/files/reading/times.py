"""Ready times as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from core.times import is_repeated, minute_of
from operator_app.files.reading.cells import BadCell, Cell, text_of
from operator_app.files.reading.dates import WrittenDate, split_date
from operator_app.files.reading.words import squash, squashed
from operator_app.files.text_cells import unguarded

# What a bare number such as 0.25, 8.3 or 830 means in a column.
NumberStyle = Literal["fraction", "h.mm", "hhmm"] | None

DAY_S = 24 * 3600
_SERIALS = range(29_221, 109_575)  # The years 1980 to 2199.
_ZONES_MIN = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "cet": 60,
    "cest": 120,
    "bst": 60,
    "eet": 120,
    "eest": 180,
}
_BARE = re.compile(r"([0-9]{1,6})(?:[.,]([0-9]{1,20}))?")
_CLOCK = re.compile(
    r"(?:(?P<h>[0-9]{1,2})"
    r"(?: ?[:.hu] ?(?P<m>[0-9]{2})(?:[:.](?P<s>[0-9]{2})(?P<part>[.,][0-9]+)?)?)?"
    r"|(?P<packed>[0-9]{3,4})(?P<packed_s>[0-9]{2})?)"
    r" ?(?P<half>[ap]\.? ?m\.?)? ?(?P<zone>[a-z]{1,4})? ?"
    r"(?:(?P<sign>[+-])(?P<zone_h>[01]?[0-9])(?::?(?P<zone_m>[0-5][0-9]))?)?"
)
_DOTTED = re.compile(r"[0-9]{1,2}(\.[0-5][0-9]){2}")
_LETTERS = re.compile(r"(?<![^\W\d_])(?:[ap]\.? ?m\b\.?|[hu](?= ?[0-9]{2})|([^\W\d_]+)\.?)")
_NOT_A_TIME = "is not a time. Write it like 08:05 or 2026-03-02 08:05"


@dataclass(frozen=True, slots=True)
class Stamp:
    """What one cell says. `seconds` count from midnight, and may run into the next day."""

    day: WrittenDate | None = None
    seconds: float | None = None
    zone: tzinfo | None = None
    # As in 08:00-09:00, whose end may as well be an offset.
    may_be_span: bool = False

    @property
    def real_day(self) -> WrittenDate | None:
        return None if self.day is None or self.day.is_zero else self.day


def number_style(cells: Iterable[Cell]) -> NumberStyle:
    """The style that the column's bare numbers prove, if they prove just one."""
    styles: set[NumberStyle] = set()
    for text in map(text_of, set(cells)):
        if not (match := _BARE.fullmatch(text)) or len(match[1]) > 4:
            continue
        whole, decimals = match[1], match[2] or ""
        if len(decimals) > 2 or (whole == "0" and decimals >= "6"):
            styles.add("fraction")
        elif decimals >= "6":
            return None
        elif len(decimals) == 2 and whole != "0" and (decimals != "25" or whole[0] == "0"):
            styles.add("h.mm")
        elif len(whole) > 2 and not decimals:
            styles.add("hhmm")
    return styles.pop() if len(styles) == 1 else None


def read_stamp(cell: Cell, style: NumberStyle, *, dates: bool = False) -> Stamp:
    """08.05.26 is a time with seconds, except in a column of `dates`."""
    if isinstance(cell, datetime):
        return replace(read_stamp(cell.time(), style), day=WrittenDate.of(cell))
    if isinstance(cell, date):
        return Stamp(WrittenDate.of(cell))
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.min
    if isinstance(cell, timedelta):
        if not 0 <= cell.days < 2:
            raise BadCell(_NOT_A_TIME)
        # A workbook keeps times as binary fractions, which miss the second by a hair.
        return Stamp(seconds=round(cell.total_seconds()))
    text = unguarded(text_of(cell)).lower().replace("−", "-")[:80]
    if match := _BARE.fullmatch(text):
        return _bare_number(match[1], match[2] or "", style, typed=isinstance(cell, str))
    text = " ".join(_LETTERS.sub(_without_filler, text).split()).strip(", ")
    if split := split_date(text):
        day, rest = split
        if rest := rest.lstrip("t,._- "):
            stamp = replace(_clock(rest), day=day)
            return replace(stamp, may_be_span=False) if split[1].startswith("t") else stamp
        return _clock(text) if _DOTTED.fullmatch(text) and not dates else Stamp(day)
    clock, _, rest = text.partition(" ")
    if (split := split_date(rest)) and not split[1]:
        return replace(_clock(clock.rstrip(",")), day=split[0])
    return _clock(text)


def refuse_if_span(stamp: Stamp, day: date, zone: tzinfo) -> None:
    """08:00-09:00 is far more likely a time slot than a time in Alaska, except in Alaska."""
    if stamp.may_be_span and stamp.zone:
        offsets = {datetime.combine(day, time(hour), zone).utcoffset() for hour in (0, 23)}
        if stamp.zone.utcoffset(None) not in offsets:
            raise BadCell(
                "looks like a span of time. Write the time when the truck is ready, or for an "
                "offset add seconds, like 08:00:00-05:00"
            )


@lru_cache(maxsize=4096)
def ready_minute(day: date, seconds: float, zone: tzinfo) -> int:
    moment = (datetime.combine(day, time()) + timedelta(seconds=seconds)).replace(tzinfo=zone)
    if is_repeated(moment):
        spellings = [moment.replace(fold=fold).isoformat(" ", "minutes") for fold in (0, 1)]
        skipped = moment.astimezone(UTC).astimezone(zone).time() != moment.time()
        raise BadCell(
            f"{'is skipped' if skipped else 'occurs twice'} when the clocks change. "
            f"Add an offset: {' or '.join(spellings)}"
        )
    return minute_of(moment)


def _without_filler(match: re.Match[str]) -> str:
    return " " if match[1] and squash(match[1]) in squashed("time_fillers") else match[0]


def _bare_number(whole: str, decimals: str, style: NumberStyle, *, typed: bool) -> Stamp:
    if int(whole) in _SERIALS and (decimals or not whole.startswith("0")):
        seconds = _fraction_s("0", decimals) if decimals else None
        return Stamp(WrittenDate.of_serial(int(whole)), seconds)
    if whole in ("0", "1") and (style == "fraction" or len(decimals) > 2):
        return Stamp(seconds=_fraction_s(whole, decimals))
    if not decimals and (len(whole) > 2 or style == "hhmm"):
        return _clock(whole.zfill(4))
    if len(decimals) > 2 or len(whole) > 2:
        raise BadCell(_NOT_A_TIME)
    if style == "h.mm" or (typed and len(decimals) == 2 and whole != "0"):
        return _clock(f"{whole}:{decimals:0<2}")
    raise BadCell(
        "could be a clock time, a number of hours or a fraction of a day. Write it like 08:05"
    )


def _fraction_s(whole: str, decimals: str) -> int:
    """A day fraction in seconds: a whole minute, if that is what its digits were rounded from."""
    exact_s = Decimal(f"{whole}.{decimals}") * DAY_S
    minute_s = round(exact_s / 60) * 60
    return minute_s if abs(exact_s - minute_s) * 10 ** len(decimals) < DAY_S else round(exact_s)


def _clock(text: str) -> Stamp:
    match = _CLOCK.fullmatch(text)
    if match is None or not (match["m"] or match["packed"] or match["half"]):
        raise BadCell(_NOT_A_TIME)
    if match["packed"]:
        hour, minute = divmod(int(match["packed"]), 100)
    else:
        hour, minute = int(match["h"]), int(match["m"] or 0)
    second = float(
        (match["s"] or match["packed_s"] or "0") + (match["part"] or "").replace(",", ".")
    )
    if hour > (12 if match["half"] else 47) or minute > 59 or second >= 60:
        raise BadCell(_NOT_A_TIME)
    if match["half"]:
        hour = hour % 12 + 12 * match["half"].startswith("p")
    may_be_span = match["sign"] == "-" and not (match["s"] or match["zone"])
    return Stamp(None, hour * 3600 + minute * 60 + second, _zone(match), may_be_span)


def _zone(match: re.Match[str]) -> tzinfo | None:
    if match["zone"] and match["zone"] not in _ZONES_MIN:
        raise BadCell("ends in an unknown time zone. Write an offset, like 08:05+01:00")
    if match["sign"]:
        offset_min = int(match["zone_h"]) * 60 + int(match["zone_m"] or 0)
        return timezone(timedelta(minutes=offset_min if match["sign"] == "+" else -offset_min))
    return timezone(timedelta(minutes=_ZONES_MIN[match["zone"]])) if match["zone"] else None
