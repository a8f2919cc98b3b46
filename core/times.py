"""Instants are whole minutes since 1970 in UTC, so that a clock change never alters a wait."""

from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

MINUTES_PER_DAY = 24 * 60
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MINUTE = timedelta(minutes=1)


def minute_of(moment: datetime) -> int:
    """The first whole minute at or after an aware moment."""
    return -((_EPOCH - moment) // _MINUTE)


@lru_cache(maxsize=1 << 14)
def local_time(minute: int, timezone: str) -> datetime:
    return (_EPOCH + minute * _MINUTE).astimezone(ZoneInfo(timezone))


@lru_cache(maxsize=1 << 14)
def local_date(minute: int, timezone: str) -> date:
    return local_time(minute, timezone).date()


def is_repeated(moment: datetime) -> bool:
    """Whether a clock change makes this reading of the clock occur twice, or never."""
    return moment.replace(fold=0).utcoffset() != moment.replace(fold=1).utcoffset()


@lru_cache(maxsize=1 << 14)
def clock_text(minute: int, timezone: str, day: date | None = None) -> str:
    """`08:04`; with the date unless it is `day`, and with the offset in a repeated hour."""
    moment = local_time(minute, timezone)
    text = moment.isoformat(" ", "minutes")
    return text[11 if moment.date() == day else 0 : None if is_repeated(moment) else 16]
