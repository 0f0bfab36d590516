"""What Overpass's XML and JSON have in common beyond plain OSM data."""

from routeapp.errors import InputError
from routeapp.words import tr


def refuse_remark(name: str, remark: str) -> None:
    """Raise `InputError` if a remark tells of an error.

    Overpass reports a time-out in this way, after however much data it had by then.
    """
    if "error" in remark.lower():
        raise InputError(
            tr(
                "{name} is an error reply from Overpass, not a whole map: '{remark}'. "
                "Download it again, or a smaller area.",
                name=name,
                remark=" ".join(remark.split())[:200],
            )
        )


def id_for_location(lat: float, lon: float) -> int:
    """Make up a negative id for a point with none. Points at one location get the same id."""
    return -1 - (round((lat + 90) * 1e7) * 2**32 + round((lon + 180) * 1e7))
