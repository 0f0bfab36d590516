"""Zones with their collection days, out of a council's vector file."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import shapely

from routeapp.errors import InputError
from routeapp.formats.reading.district import read_zones
from routeapp.formats.reading.district.attributes import DayAttribute, ZoneAttributes
from routeapp.formats.tables.table import Tell
from routeapp.project.calendar.weekdays import Days, days_as_data
from routeapp.project.week import DayZone
from routeapp.words import Listing, tr, translatable

_DISAGREEMENTS = {
    "weekdays": translatable(
        "{name} gives different weekdays in {attributes}. Name the attribute that is meant."
    ),
    "week": translatable(
        "{name} gives different weeks in {attributes}. Name the attribute that is meant."
    ),
}
"""For each field of `Days`."""


def read_day_zones(
    path: Path | str, column: str | None = None, tell: Tell | None = None
) -> tuple[DayZone, ...]:
    """Return the zones of a file that have a weekday, a week, or both.

    `column` names the attribute that holds them, or two with a comma between. Without it they are
    found by their values; attributes that disagree raise `InputError`, which lists them.
    `tell` is given the file's warning, if lines were left out or a code page was guessed.
    """
    file = read_zones(Path(path))
    attributes = ZoneAttributes(file)
    chosen = attributes.named_days(column) if column else list(_agreeing(attributes))
    areas = defaultdict(list)
    for feature, name in enumerate(attributes.zone_names):
        if (days := attributes.days_of(feature, chosen)) != Days():
            areas[name, days_as_data(days)].append(attributes.areas[feature])
    if not areas:
        raise InputError(
            tr(
                "{name} gives no zone a weekday, or a week A or B. Its attributes are: "
                "{attributes}.",
                name=file.name,
                attributes=attributes.listed,
            )
        )
    if tell and file.warning:
        tell(file.warning)
    return tuple(DayZone(name, shapely.union_all(own), day) for (name, day), own in areas.items())


def _agreeing(attributes: ZoneAttributes) -> Iterator[DayAttribute]:
    """Yield the best attribute for the weekday, and the best for the week, where there is one."""
    for part, best, disagreeing in attributes.found_days():
        if disagreeing:
            keys = Listing(disagreeing)
            raise InputError(tr(_DISAGREEMENTS[part], name=attributes.file_name, attributes=keys))
        yield best
