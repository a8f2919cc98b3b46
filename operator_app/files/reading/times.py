"""Ready times as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from core.times import is_repeated, minute_of
from operator_app.files.reading.cells import BadCell, Cell, text_of
from operator_app.files.reading.dates import WrittenDate, split_date
from operator_app.files.reading.time_words import any_of, without_days_later, without_words
from operator_app.files.reading.words import vocabulary
from operator_app.files.text_cells import unguarded

# What a bare number such as 0.25, 8.3 or 830 means in a column.
NumberStyle = Literal["fraction", "h.mm", "hhmm"] | None

DAY_S = 24 * 3600
LONGEST_SLOT_S = DAY_S // 2
_SERIALS = range(29_221, 109_575)  # The years 1980 to 2199.
_BARE = re.compile(r"([0-9]{1,6})(?:[.,]([0-9]{1,20}))?")
_CLOCK = re.compile(
    r"(?:(?P<h>[0-9]{1,2})"
    r"(?: ?[:.hu] ?(?P<m>[0-9]{2})(?:[:.](?P<s>[0-9]{2})(?P<part>[.,][0-9]+)?)?)?"
    r"|(?P<packed>[0-9]{3,4})(?P<packed_s>[0-9]{2})?)"
    r" ?(?P<half>[ap]\.? ?m\.?)? ?(?P<zone>[a-z]{1,4})? ?"
    r"(?:(?P<sign>[+-])(?P<zone_h>[01]?[0-9])(?::?(?P<zone_m>[0-5][0-9]))?)?"
)
_DOTTED = re.compile(r"[0-9]{1,2}(\.[0-5][0-9]){2}")
_HALF_DAY = re.compile(r"[ap]\.? ?m\b")
# As in "23:50-1".
_DAY_BEFORE = re.compile(r"(?<![0-9:])(?:1[3-9]|2[0-3])[:.][0-9]{2} ?-1$")
_NOT_A_TIME = "is not a time. Write it like 08:05 or 2026-03-02 08:05"


@dataclass(frozen=True, slots=True)
class Stamp:
    """What one cell says. `seconds` count from midnight, and may run into the next day."""

    day: WrittenDate | None = None
    seconds: float | None = None
    zone: tzinfo | None = None
    # As in 08:00-09:00, whose end may as well be an offset.
    may_be_slot: bool = False
    # From 1 for Monday.
    weekday: int | None = None

    @property
    def real_day(self) -> WrittenDate | None:
        """Returns the date, unless there is none or it is a spreadsheet's zero date."""
        return None if self.day is None or self.day.is_zero else self.day

    @property
    def fits_a_slot(self) -> bool:
        """Tells whether the offset could instead be the end of a slot of at most 12 hours."""
        offset = self.zone.utcoffset(None) if self.may_be_slot and self.zone else None
        if offset is None or self.seconds is None:
            return False
        return (-offset.total_seconds() - self.seconds) % DAY_S <= LONGEST_SLOT_S


def number_style(cells: Iterable[Cell]) -> NumberStyle:
    """Returns the style that a column's bare numbers prove, or None unless they prove just one.

    0.375 proves fractions of a day, 8.05 proves "h.mm", and 805 proves "hhmm".
    """
    styles: set[NumberStyle] = set()
    for text in (text_of(cell) for cell in set(cells) if not isinstance(cell, date)):
        if not (match := _BARE.fullmatch(text)) or len(match[1]) > 4:
            continue
        whole, decimals = match[1], match[2] or ""
        # The decimals of 8.75 or 8.6 would be 60 minutes or more, so that is no clock time.
        too_many_minutes = decimals >= "6"
        # 8.25 may be eight and a quarter hours, but 08.25 is a clock time.
        may_be_quarter = decimals == "25" and not whole.startswith("0")
        if len(decimals) > 2 or (whole == "0" and too_many_minutes):
            styles.add("fraction")
        elif too_many_minutes:
            return None
        elif len(decimals) == 2 and whole != "0" and not may_be_quarter:
            styles.add("h.mm")
        elif len(whole) > 2 and not decimals:
            styles.add("hhmm")
    return styles.pop() if len(styles) == 1 else None


def read_stamp(cell: Cell, style: NumberStyle, near: date, *, dates: bool = False) -> Stamp:
    """Returns the date, time and offset that a cell gives. Raises BadCell if it is unreadable.

    `near` is the day being planned, which gives the year where that is short or missing. 08.05.26
    is a time with seconds, unless `dates` says that the column holds dates.
    """
    if isinstance(cell, datetime):
        seconds = cell.hour * 3600 + cell.minute * 60 + cell.second + cell.microsecond / 1e6
        return Stamp(WrittenDate.of(cell.date()), round(seconds))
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
        # The number 2.1 may have been typed as 2.10, so only text is a day and a month.
        may_be_date = isinstance(cell, str) or not match[2]
        if may_be_date and (split := split_date(text, near, dates=dates)):
            return Stamp(split[0])
        return _bare_number(match[1], match[2] or "", style, typed=isinstance(cell, str))
    if text.endswith("-1") and _DAY_BEFORE.search(text):
        raise BadCell("could end in the day before or in an offset. Write its date instead")
    try:
        return _moment(text, near, dates=dates)
    except BadCell:
        if start := _slot_start(text, near):
            return start
        raise


def has_local_offset(stamp: Stamp, day: date, zone: tzinfo) -> bool:
    """Tells whether the stamp's offset is one that the zone has on that day."""
    offsets = {datetime.combine(day, time(hour), zone).utcoffset() for hour in (0, 23)}
    return stamp.zone is not None and stamp.zone.utcoffset(None) in offsets


@lru_cache(maxsize=1 << 14)
def ready_minute(day: date, seconds: float, zone: tzinfo) -> int:
    """Returns a local time in minutes since 1970. Refuses one that a clock change makes unclear."""
    moment = (datetime.combine(day, time()) + timedelta(seconds=seconds)).replace(tzinfo=zone)
    if is_repeated(moment):
        spellings = [moment.replace(fold=fold).isoformat(" ", "minutes") for fold in (0, 1)]
        skipped = moment.astimezone(UTC).astimezone(zone).time() != moment.time()
        raise BadCell(
            f"{'is skipped' if skipped else 'occurs twice'} when the clocks change. "
            f"Add an offset: {' or '.join(spellings)}"
        )
    return minute_of(moment)


def _moment(text: str, near: date, *, dates: bool = False, hours: bool = False) -> Stamp:
    """Reads one time, with any weekday, date or mark for a later day. With `hours`, 8 is 08:00."""
    text, weekday = without_words(text)
    text, days_later = without_days_later(text)
    stamp = _date_and_clock(text, near, dates, hours) if text or not weekday else Stamp()
    if days_later:
        if stamp.seconds is None or stamp.may_be_slot:
            raise BadCell(_NOT_A_TIME)
        if weekday:
            raise BadCell("has both a weekday and a mark for a later day. Keep one")
        return replace(stamp, seconds=stamp.seconds + days_later * DAY_S)
    return replace(stamp, weekday=weekday) if weekday else stamp


def _date_and_clock(text: str, near: date, dates: bool, hours: bool) -> Stamp:
    """Reads a date, a clock time, or both in either order."""
    if split := split_date(text, near, dates=dates):
        day, rest = split
        if rest := rest.lstrip("t,._- "):
            clock = _clock(rest, hours)
            # After the T of an ISO time, a minus always begins an offset.
            is_iso = split[1].startswith("t")
            return Stamp(day, clock.seconds, clock.zone, clock.may_be_slot and not is_iso)
        return _clock(text) if _DOTTED.fullmatch(text) and not dates else Stamp(day)
    first, _, rest = text.partition(" ")
    if rest and (split := split_date(rest, near)) and not split[1]:
        return replace(_clock(first.rstrip(","), hours), day=split[0])
    return _clock(text, hours)


def _slot_start(text: str, near: date) -> Stamp | None:
    """Returns the start of a slot such as "08:00-08:30" or "8 to 9", or None if it is no slot."""
    for separator in reversed(list(re.finditer(rf"[-‐‑‒–—]|{any_of('slot_words')}", text))):
        texts = text[: separator.start()].strip(), text[separator.end() :].strip()
        with suppress(BadCell):
            start, end = (_moment(each, near, hours=True) for each in texts)
            if start.seconds is None or end.seconds is None or start.may_be_slot or end.may_be_slot:
                continue
            seconds = start.seconds
            # In 8-9 pm, the start is the last 8 o'clock before the end.
            shares_half = _HALF_DAY.search(texts[1]) and not _HALF_DAY.search(texts[0])
            if shares_half and seconds < 13 * 3600:
                seconds = (end.seconds - (end.seconds - seconds) % (DAY_S // 2)) % DAY_S
            if seconds <= end.seconds < DAY_S and not (start.day or start.weekday):
                start = replace(start, day=end.day, weekday=end.weekday)
            only_end_has_date = end.day and not start.day
            only_end_has_weekday = end.weekday and not (start.weekday or start.day)
            if not (only_end_has_date or only_end_has_weekday):
                return replace(start, seconds=seconds, zone=start.zone or end.zone)
    return None


def _bare_number(whole: str, decimals: str, style: NumberStyle, *, typed: bool) -> Stamp:
    """Reads a number as a spreadsheet's date, a fraction of a day, or a time such as 805 or 8.05.

    `typed` says that the cell is text, so that its digits are just as they were typed.
    """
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
    """Returns a fraction of a day in seconds.

    If its digits could be a whole minute that was cut short, as 0.3368 is 08:05, that is returned.
    """
    exact_s = Decimal(f"{whole}.{decimals}") * DAY_S
    minute_s = round(exact_s / 60) * 60
    return minute_s if abs(exact_s - minute_s) * 10 ** len(decimals) < DAY_S else round(exact_s)


def _clock(text: str, hours: bool = False) -> Stamp:
    """Reads a clock time with any offset. Hours run to 47, and with `hours` a bare 8 is 08:00."""
    match = _CLOCK.fullmatch(text)
    if match is None or not (match["m"] or match["packed"] or match["half"] or hours):
        raise BadCell(_NOT_A_TIME)
    if match["packed"]:
        hour, minute = divmod(int(match["packed"]), 100)
    else:
        hour, minute = int(match["h"]), int(match["m"] or 0)
    decimals = (match["part"] or "").replace(",", ".")
    second = float((match["s"] or match["packed_s"] or "0") + decimals)
    if hour > (12 if match["half"] else 47) or minute > 59 or second >= 60:
        raise BadCell(_NOT_A_TIME)
    if match["half"]:
        hour %= 12
        if match["half"].startswith("p"):
            hour += 12
    may_be_slot = match["sign"] == "-" and not (match["s"] or match["zone"])
    return Stamp(None, hour * 3600 + minute * 60 + second, _zone(match), may_be_slot)


def _zone(match: re.Match[str]) -> tzinfo | None:
    offsets_min = vocabulary()["zone_offsets_min"]
    if match["zone"] and match["zone"] not in offsets_min:
        raise BadCell("ends in an unknown time zone. Write an offset, like 08:05+01:00")
    if match["sign"]:
        offset_min = int(match["zone_h"]) * 60 + int(match["zone_m"] or 0)
        return timezone(timedelta(minutes=offset_min if match["sign"] == "+" else -offset_min))
    return timezone(timedelta(minutes=offsets_min[match["zone"]])) if match["zone"] else None
