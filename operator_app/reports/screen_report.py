"""What the drivers' screen says to each truck at the gate. It names no money."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from core.gate.snapshot import Snapshot
from core.gate.state import Call
from core.names import truck_key
from core.times import clock_text, local_date
from operator_app.reports.slip_report import wording_for
from operator_app.reports.slip_wording import SlipWording

Kind = Literal["platoon", "no lane", "alone", "waiting"]


class Notice(NamedTuple):
    truck: str
    text: str
    kind: Kind


def time_of_day(minute: int, timezone: str) -> str:
    return clock_text(minute, timezone, local_date(minute, timezone))


def waiting_notices(snapshot: Snapshot) -> list[Notice]:
    gate, terms = snapshot.gate, snapshot.terms
    notices = []
    for check_in in gate.waiting:
        words = wording_for(check_in.row.company, terms, snapshot.register.companies)
        # A truck whose call was withdrawn can be past its limit.
        until_min = max(check_in.until_min, gate.decided_min + 1)
        text = words.say("screen_wait", time=time_of_day(until_min, terms.timezone))
        notices.append(Notice(check_in.row.truck, text, "waiting"))
    return _by_plate(notices)


def called_notices(snapshot: Snapshot) -> list[Notice]:
    terms, notices = snapshot.terms, []
    for call in snapshot.gate.calls:
        for index, trip in enumerate(call.departure.trips):
            words = wording_for(trip.company, terms, snapshot.register.companies)
            notices.append(_called_notice(call, index, words, has_lanes=bool(terms.lanes)))
    return _by_plate(notices)


def _called_notice(call: Call, index: int, words: SlipWording, *, has_lanes: bool) -> Notice:
    trips = call.departure.trips
    truck = trips[index].truck
    if not call.departure.is_platoon:
        return Notice(truck, words.say("screen_alone"), "alone")
    platoon = f"P{call.departure.number}"
    if index == 0:
        place = words.say("screen_lead", platoon=platoon)
    else:
        place = words.say("screen_behind", platoon=platoon, truck=trips[index - 1].truck)
    if call.lane:
        return Notice(truck, words.say("screen_in_lane", lane=call.lane, place=place), "platoon")
    if has_lanes:
        return Notice(truck, words.say("screen_no_lane", place=place), "no lane")
    return Notice(truck, place, "platoon")


def _by_plate(notices: Iterable[Notice]) -> list[Notice]:
    return sorted(notices, key=lambda notice: truck_key(notice.truck))
