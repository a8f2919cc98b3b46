"""Laying a table of places over the terms' roads."""

from core.errors import Refusal
from core.names import name_key
from core.terms import Terms, amend
from core.watch import Watch
from operator_app.files.reading.cells import Source
from operator_app.files.reading.options import ImportOptions
from operator_app.files.reading.places import read_roads


def with_roads(
    terms: Terms, source: Source, options: ImportOptions, watch: Watch
) -> tuple[Terms, list[str], list[str]]:
    """Returns the terms with the table's places, their names, and notes. Refuses with every fault.

    A place that the terms have keeps its spelling, and whatever the table leaves out.
    """
    places, faults, notes = read_roads(source, options, watch, terms.routes)
    stored = {name_key(name): name for name in terms.routes}
    places = [each._replace(name=stored.get(name_key(each.name), each.name)) for each in places]
    without_km = [each.name for each in places if not each.km and each.name not in terms.routes]
    # A km that could not be read is one fault, and not another for each via that meets it.
    unread = set(map(name_key, without_km)) if faults else set()
    routes = {name: km for name, km, _ in places if km}
    via = {
        name: before
        for name, _, before in places
        if before is not None and unread.isdisjoint((name_key(name), name_key(before)))
    }
    try:
        terms = amend(terms, {"routes": routes, "via": via})
    except Refusal as refusal:
        faults.append(str(refusal))
    if faults:
        raise Refusal("\n".join([f"Nothing was taken from {source.name}.", *faults]))
    notes += [f"{name} has no km, and was left out." for name in without_km]
    return terms, [each.name for each in places if each.name not in without_km], notes
