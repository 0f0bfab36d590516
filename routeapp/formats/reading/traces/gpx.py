"""A GPX file's tracks as a raw list. Its routes or its waypoints stand in if it has none."""

import re
from xml.etree.ElementTree import Element

from routeapp.errors import InputError
from routeapp.formats.reading.points.raw_list import RawList, numbered
from routeapp.formats.tables.cells import tidy
from routeapp.intake.decoding import decode_xml, guess_notes
from routeapp.intake.xml_trees import xml_root
from routeapp.words import tr

CHOICE = {"lat": "lat", "lon": "lon", "time": "time", "vehicle": "track", "segment": "segment"}
_LEG = re.compile(r"(^|, )Leg \d+ of \d+$")
"""routeapp's own way to name the parts of one truck's track."""


def read_gpx(content: bytes, name: str) -> RawList:
    """Read a GPX file into the columns of `CHOICE`. Their text is stored, and not translated."""
    text, guess = decode_xml(content)
    tracks = _tracks(xml_root(text, "GPX"))
    columns: dict[str, list[str]] = {header: [] for header in CHOICE.values()}
    for number, (title, segments) in enumerate(tracks, 1):
        track = _LEG.sub("", title or f"Track {number}") if len(tracks) > 1 else ""
        for part, points in enumerate(segments):
            columns["lat"] += [point.get("lat", "").strip() for point in points]
            columns["lon"] += [point.get("lon", "").strip() for point in points]
            columns["time"] += [point.findtext("{*}time", "").strip() for point in points]
            columns["track"] += [track] * len(points)
            columns["segment"] += [f"{number}.{part}"] * len(points)
    if not columns["lat"]:
        raise InputError(
            tr("{name} has no track. Export the vehicle's track or history as GPX.", name=name)
        )
    notes = tuple(guess_notes(guess, "file"))
    return RawList(name, columns, numbered(len(columns["lat"])), notes=notes)


def _tracks(root: Element) -> list[tuple[str, list[list[Element]]]]:
    """Return each track's name, and the points of each of its segments."""
    tracks = [
        (_name(track), [segment.findall("{*}trkpt") for segment in track.iterfind("{*}trkseg")])
        for track in root.iterfind("{*}trk")
    ]
    routes = [(_name(route), [route.findall("{*}rtept")]) for route in root.iterfind("{*}rte")]
    timed = [point for point in root.iterfind("{*}wpt") if point.findtext("{*}time")]
    for found in (tracks, routes):
        if filled := [(name, segments) for name, segments in found if any(segments)]:
            return filled
    return [("", [timed])]


def _name(element: Element) -> str:
    return " ".join(tidy(element.findtext("{*}name", "")).split())
