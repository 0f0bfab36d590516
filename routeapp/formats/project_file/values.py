"""Between the program's values and their stored form, field by field of the same name."""

from collections.abc import Iterable
from dataclasses import fields, replace
from itertools import count
from typing import TypeVar

import shapely
from pydantic import TypeAdapter

from routeapp.demand.point_statuses import Unserved
from routeapp.driving.cut_off.group import CutOff
from routeapp.formats.project_file import schema
from routeapp.formats.project_file.areas import area_of, stored_area
from routeapp.project.map_edits.mends import Mend, Misfit, TurnEdit, TurningMark
from routeapp.project.notices import Notice
from routeapp.project.project import Project, StreetEdit
from routeapp.project.settings.general import Settings
from routeapp.project.settings.point_defaults import PointDefaults
from routeapp.project.today import Baseline, RoundFigures
from routeapp.project.week import DayZone, KeptActivity, KeptRound, RoundKey, TipTerms
from routeapp.route.changes import Change, Changed, Changes
from routeapp.route.itinerary import LeftOut
from routeapp.route.route import Lift, Pause, Route, Shift, Step, Stop, Trip
from routeapp.streets.geo import LatLon
from routeapp.streets.network import StreetNetwork
from routeapp.streets.positions import Position

T = TypeVar("T")
_APART = ("network", "points", "surroundings", "traces")
"""These have files of their own."""
_MENDS = TypeAdapter(Mend)


def stored_contents(project: Project, route: Route | None) -> schema.Contents:
    in_use = (project.depot, *project.pinned_stops, *project.tips)
    parts = {
        field.name: getattr(project, field.name)
        for field in fields(project)
        if field.name not in _APART
    } | {
        "district": project.district and stored_area(project.district),
        "at_junctions": [
            location for location in dict.fromkeys(in_use) if location in project.at_junctions
        ],
        "edits": dict(project.edits),
        "day_zones": [vars(zone) | {"area": stored_area(zone.area)} for zone in project.day_zones],
        "route": route,
    }
    return schema.Contents.model_validate(parts, from_attributes=True)


def project_of(contents: schema.Contents, network: StreetNetwork) -> Project:
    edits = {street_id: edit.model_dump() for street_id, edit in contents.edits.items()}
    return Project(
        network=network,
        depot=_location(contents.depot) if contents.depot else None,
        settings=TypeAdapter(Settings).validate_python(contents.settings.model_dump()),
        edits=TypeAdapter(dict[str, StreetEdit]).validate_python(edits),
        district=shapely.from_wkt(contents.district) if contents.district else None,
        pinned_stops=tuple(map(_location, contents.pinned_stops)),
        tips=tuple(map(_location, contents.tips)),
        at_junctions=frozenset(map(_location, contents.at_junctions)),
        turning_marks=_each(TurningMark, contents.turning_marks),
        turn_edits=_each(TurnEdit, contents.turn_edits),
        point_defaults=PointDefaults(**vars(contents.point_defaults)),
        misfits=tuple(map(_misfit, contents.misfits)),
        day_zones=tuple(
            DayZone(zone.name, area_of(zone.area), zone.day, zone.takes_turns)
            for zone in contents.day_zones
        ),
        tip_terms=_each(TipTerms, contents.tip_terms),
        locks=tuple(map(_kept_round, contents.locks)),
        today=_baseline(contents.today) if contents.today else None,
    )


def route_of(stored: schema.Route, project: Project) -> Route:
    parts = dict(stored) | {
        "depot": _position(stored.depot),
        "steps": tuple(Step(**vars(step) | {"lifts": _lifts(step)}) for step in stored.steps),
        "stops": tuple(map(_stop, stored.stops)),
        "notices": tuple(map(_notice, stored.notices)),
        "unserved": {row: Unserved(*why) for row, why in stored.unserved.items()},
        "cut_off": tuple(map(_cut_off, stored.cut_off)),
        "paper": stored.paper and route_of(stored.paper, project),
        "shifts": tuple(map(_shift, stored.shifts, count(1))),
        "changed": stored.changed and Changed(*stored.changed),
        "changes": stored.changes and _changes(stored.changes),
        "left_out": LeftOut(*stored.left_out),
    }
    return Route(project=project, **parts)


def _each(kind: type[T], stored: Iterable[schema.Stored]) -> tuple[T, ...]:
    adapter = TypeAdapter(kind)
    return tuple(adapter.validate_python(entry.model_dump()) for entry in stored)


def _baseline(stored: schema.Baseline) -> Baseline:
    if len(stored.rounds) != len(stored.figures):
        raise ValueError("the baseline lacks the figures of a round")
    return Baseline(
        tuple(map(_kept_round, stored.rounds)), tuple(map(RoundFigures._make, stored.figures))
    )


def _changes(stored: schema.Changes) -> Changes:
    def change(before_and_after: schema.Change) -> Change:
        return Change._make(tuple(RoundKey(*key) for key in keys) for keys in before_and_after)

    return Changes(
        streets={street: change(both) for street, both in stored.streets.items()},
        points={row: change(both) for row, both in stored.points.items()},
    )


def _kept_round(stored: schema.KeptRound) -> KeptRound:
    return KeptRound(RoundKey(*stored.posting), tuple(map(KeptActivity._make, stored.marks)))


def _location(stored: schema.Location) -> LatLon:
    return LatLon(stored.lat, stored.lon)


def _position(stored: schema.Position) -> Position:
    return Position(stored.street, stored.offset_m, stored.side)


def _lifts(stored: schema.Step | schema.Stop) -> tuple[Lift, ...]:
    return tuple(Lift(*lift) for lift in stored.lifts)


def _stop(stored: schema.Stop) -> Stop:
    return Stop(**vars(stored) | {"position": _position(stored.position), "lifts": _lifts(stored)})


def _notice(stored: schema.Notice) -> Notice:
    return Notice(
        kind=stored.kind,
        message=stored.text,
        streets=stored.streets,
        location=_location(stored.location) if stored.location else None,
        rounds=tuple(RoundKey(*key) for key in stored.rounds),
    )


def _misfit(stored: schema.Misfit) -> Misfit:
    return Misfit(stored.text, _location(stored.location) if stored.location else None)


def _cut_off(stored: schema.CutOff) -> CutOff:
    mend = None
    if stored.mend:  # Validation would make plain text of its message.
        mend = replace(_MENDS.validate_python(stored.mend.model_dump()), text=stored.mend.text)
    return CutOff(stored.kind, stored.cause, _location(stored.location), stored.streets, mend)


def _shift(stored: schema.Shift, number: int) -> Shift:
    trips = tuple(Trip(**vars(trip) | {"tip": _position(trip.tip)}) for trip in stored.trips)
    return Shift(
        trips=trips,
        round_key=RoundKey(*stored.posting) if stored.posting else RoundKey(truck=number),
        pauses=tuple(map(Pause._make, stored.pauses)),
        **stored.model_dump(exclude={"trips", "posting", "pauses"}),
    )
