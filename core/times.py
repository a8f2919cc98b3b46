"""Instants are whole minutes since 1970 in UTC, so that a clock change never alters a wait."""

from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

MINUTES_PER_DAY = 24 * 60
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MINUTE = timedelta(minutes=1)


def minute_of(moment: datetime) -> int:
    """Returns the first whole minute at or after a moment that has a time zone."""
    return -((_EPOCH - moment) // _MINUTE)


@lru_cache(maxsize=1 << 14)
def local_time(minute: int, timezone: str) -> datetime:
    return (_EPOCH + minute * _MINUTE).astimezone(ZoneInfo(timezone))


@lru_cache(maxsize=1 << 14)
def local_date(minute: int, timezone: str) -> date:
    return local_time(minute, timezone).date()


def is_repeated(moment: datetime) -> bool:
    """Returns whether a clock change makes this reading of the clock occur twice, or never."""
    return moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()


@lru_cache(maxsize=1 << 14)
def clock_text(minute: int, timezone: str, day: date | None = None) -> str:
    """Returns the local time as `2026-03-02 08:04`, or as `08:04` if it falls on `day`.

    In the hour that a clock change repeats, the offset follows, as in `02:30+01:00`.
    """
    moment = local_time(minute, timezone)
    text = moment.isoformat(" ", "minutes")
    if not is_repeated(moment):
        text = text[: len("2026-03-02 08:04")]
    if moment.date() == day:
        text = text[len("2026-03-02 ") :]
    return text
