"""Coordinates as people paste them."""

import math
import re

from routeapp.errors import InputError
from routeapp.streets.areas import Area, box_between
from routeapp.streets.geo import LatLon
from routeapp.words import tr

_NUMBER = r"\d+(?:\.\d*)?|\.\d+"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])?\s*(?P<sign>[+-])?(?P<degrees>{_NUMBER})"
    rf"(?:[°:\s]+(?P<minutes>{_NUMBER})(?:[':\s]+(?P<seconds>{_NUMBER}))?)?"
    r"[°'\"\s]*(?P<after>[NSEW])?"
)
_PLAIN = str.maketrans("−–º˚′’‘´″”“，", "--°°''''\"\"\",", "()[]{}<>")
_LABEL = re.compile(r"\"?\b(LAT(?:ITUDE)?|LONGITUDE|LONG?|LNG)\b\"?\s*[:=]?\s*")


def parse_location(text: str) -> LatLon:
    """Read a location. The latitude comes first, unless hemispheres or labels say otherwise."""
    plain = text.upper().translate(_PLAIN).replace("''", '"').strip().removeprefix("GEO:")
    labels = _LABEL.findall(plain)
    plain = _LABEL.sub("", plain).strip(" ,;")
    # Commas are decimal only where something else parts the two numbers.
    if len(re.findall(r"\d,\d", plain)) == 2 and "." not in plain:
        plain = re.sub(r"(?<=\d),(?=\d)", ".", plain)
    parts = re.split(r"\s*[,;/]\s*", plain)
    splits = [parts] if len(parts) > 1 else _every_split(plain)
    pairs = {pair for split in splits if (pair := _pair_in(split))}
    if len(pairs) != 1:
        raise InputError(
            tr(
                "'{text}' is not one clear position. Write latitude and longitude, such as "
                "43.7384,7.4246 or 43°44'18\"N 7°25'29\"E.",
                text=text,
            )
        )
    lat, lon = pairs.pop()
    return LatLon(lon, lat) if labels and labels[0].startswith(("LO", "LN")) else LatLon(lat, lon)


def parse_angle(text: str) -> float:
    """Read one latitude or longitude, such as 43°44'18"N, as signed degrees, or return NaN."""
    angle = _angle(text.upper().replace(",", ".").translate(_PLAIN).replace("''", '"').strip())
    return angle[0] if angle else math.nan


def _every_split(text: str) -> list[list[str]]:
    """Return each way to split a text in two where one angle might end and another begin."""
    joints = re.finditer(r"\s+|(?<=[NSEW])(?=\d)|(?<=[\d°'\"])(?=[NSEW])", text)
    return [[text[: joint.start()], text[joint.end() :]] for joint in joints]


def _pair_in(parts: list[str]) -> tuple[float, float] | None:
    angles = [_angle(part.strip()) for part in parts]
    if len(angles) != 2 or angles[0] is None or angles[1] is None:
        return None
    (first, first_axis), (second, second_axis) = angles[0], angles[1]
    if (first_axis, second_axis) == ("lon", "lat"):
        return second, first
    return (first, second) if (first_axis, second_axis) in (("", ""), ("lat", "lon")) else None


def _angle(text: str) -> tuple[float, str] | None:
    """Return signed degrees, and the axis if a hemisphere letter names it; or None."""
    found = _ANGLE.fullmatch(text)
    if not found or sum(bool(found[mark]) for mark in ("before", "sign", "after")) > 1:
        return None
    figures = [found[unit] for unit in ("degrees", "minutes", "seconds") if found[unit]]
    if any("." in figure for figure in figures[:-1]) or any(float(f) >= 60 for f in figures[1:]):
        return None
    degrees = sum(float(figure) / 60**place for place, figure in enumerate(figures))
    letter = found["before"] or found["after"]
    axis = "" if not letter else "lat" if letter in "NS" else "lon"
    return -degrees if letter in ("S", "W") or found["sign"] == "-" else degrees, axis


def parse_box(text: str) -> Area:
    """Read west, south, east and north, in degrees."""
    plain = text.translate(_PLAIN).strip()
    if ";" in plain or len(plain.split()) == 4:
        plain = re.sub(r"(?<=\d),(?=\d)", ".", plain)
    try:
        west, south, east, north = map(float, re.split(r"[,;\s]+", plain))
    except ValueError:
        raise InputError(
            tr(
                "'{text}' is not a box. Write west,south,east,north, such as "
                "7.40,43.72,7.44,43.75.",
                text=text,
            )
        ) from None
    # West beyond east is a box across 180 degrees; anything wider is a slip.
    if south >= north or not 0 < (east - west) % 360 < 180:
        raise InputError(
            tr("The box '{text}' is empty or inside out. Write west,south,east,north.", text=text)
        )
    return box_between(LatLon(south, west), LatLon(north, east))
