"""A list's coordinates as latitude and longitude, whatever their system and their order."""

from typing import NamedTuple

import numpy as np
import pyproj

from routeapp.arrays import Bools, Floats
from routeapp.errors import InputError
from routeapp.formats.reading.points import cells
from routeapp.formats.reading.points.raw_list import RawList
from routeapp.formats.reading.points.recognition import LOCATION_FORMS, ColumnChoice
from routeapp.formats.tables.cells import is_blank
from routeapp.streets.geo import BoundingBox
from routeapp.streets.network import StreetNetwork
from routeapp.words import Listing, Message, listing, tr

_ON_THE_MAP_M = 1000.0
_IN_THE_REGION_M = 50_000.0
_ROWS_NAMED = 5


class MissingCrsError(InputError):
    """A list's coordinates are projected, and the user must say in which system."""


class Locations(NamedTuple):
    lat: Floats
    lon: Floats
    """Both NaN for a row that has none."""
    faults: dict[int, Message]
    """By index, what is wrong with coordinates that are not simply blank."""
    notes: list[Message]
    """On the list as a whole."""


def locate(
    raw: RawList,
    choice: ColumnChoice,
    crs: str | None,
    network: StreetNetwork | None,
    crs_option: str,
) -> Locations:
    """Return each row's location. `network` shows up coordinates that are swapped.

    `crs_option` is the option by which `MissingCrsError` advises to name the system.
    """
    xy, faults = _written(raw, choice)
    xy[(xy == 0).all(axis=1) | np.isnan(xy).any(axis=1)] = np.nan  # Programs write 0, 0 for none.
    given = ~np.isnan(xy[:, 0])
    system, notes = _system(raw, xy[given], crs, crs_option)
    straight, swapped = _in_degrees(xy, system), _in_degrees(xy[:, ::-1], system)
    swap = _rows_to_swap(straight, swapped, network)
    if swap.any():
        notes.append(_swap_note(raw, swap, given, bool(system and system.is_projected)))
    lon, lat = np.where(swap[:, None], swapped, straight).T
    for index in np.flatnonzero(given & np.isnan(lat)).tolist():
        x, y = xy[index]
        faults[index] = Message("coordinates-not-on-earth", x=x, y=y)
    if network and given.any() and not _near(np.c_[lon, lat], network, _IN_THE_REGION_M).any():
        notes.append(Message("list-far-from-map"))
    return Locations(lat, lon, faults, notes)


def _written(raw: RawList, choice: ColumnChoice) -> tuple[Floats, dict[int, Message]]:
    """Return x and y as the list has them, and the faults of the rows where they are unreadable."""
    for form in LOCATION_FORMS:
        if 0 < len(choice.keys() & form) < len(form):
            raise InputError(
                tr(
                    "{name}: choose a column for both {names}.",
                    name=raw.name,
                    names=Listing(form, "and"),
                )
            )
    headers = [choice[name] for name in ("lon", "lat", "x", "y", "location") if name in choice]
    columns = [raw.columns[header] for header in headers]
    if len(columns) == 2:
        xy = np.column_stack([cells.coordinates(column) for column in columns])
    elif columns:
        xy = np.array([cells.location_xy(cell) for cell in columns[0]])
    else:
        xy = np.full((len(raw.rows), 2), np.nan) if raw.geometry is None else raw.geometry.copy()
    faults = {}
    for axis, (header, column) in enumerate(zip(headers, columns, strict=True)):
        for index in np.flatnonzero(np.isnan(xy[:, axis])).tolist():
            if not all(is_blank(other[index]) for other in columns):
                cell = column[index][:60]
                faults[index] = (
                    Message("cell-is-no-coordinate", header=header, cell=cell)
                    if cell
                    else Message("coordinate-missing", header=header)
                )
    xy[list(raw.faults)] = np.nan
    return xy, faults


def _system(
    raw: RawList, xy: Floats, crs: str | None, crs_option: str
) -> tuple[pyproj.CRS | None, list[Message]]:
    """Return the system of the coordinates, or None for plain degrees, and any note on it."""
    system = _named_system(crs) if crs else None
    if not system and raw.crs:
        system = _named_system(raw.crs, is_the_users=False)
    if not len(xy):
        return None, []
    if (np.abs(xy).max(axis=1) <= 360).mean() >= 0.5:
        if system and system.is_projected:
            return None, [Message("list-crs-not-applied", system=system.name)]
        return system, []
    if not system or not system.is_projected:
        x, y = xy[np.abs(xy).max(axis=1) > 360][0]
        raise MissingCrsError(
            tr(
                "{name} has coordinates that are not degrees, such as {x:.10g}, {y:.10g}, and "
                "does not say in which system they are. Name it by its EPSG code, as in "
                "{option} EPSG:25832. Whoever made the list will know it.",
                name=raw.name,
                x=x,
                y=y,
                option=crs_option,
            )
        )
    return system, [Message("list-crs-converted", system=system.name)]


def _named_system(crs: str, is_the_users: bool = True) -> pyproj.CRS | None:
    """Look up a coordinate system. A bad one is an error if the user named it, and else None."""
    try:
        system = pyproj.CRS(f"EPSG:{crs.strip()}" if crs.strip().isdecimal() else crs)
        if system.is_projected or system.is_geographic:
            pyproj.Transformer.from_crs(system, 4326)
            return system
    except pyproj.exceptions.ProjError:
        pass
    if is_the_users:
        raise InputError(
            tr("'{crs}' is no coordinate system of maps. Write one like EPSG:25832.", crs=crs)
        )
    return None


def _in_degrees(xy: Floats, system: pyproj.CRS | None) -> Floats:
    """Return a row of longitude and latitude for each of `xy`, NaN for what is not on earth."""
    lon, lat = xy.T
    if system:
        lon, lat = pyproj.Transformer.from_crs(system, 4326, always_xy=True).transform(lon, lat)
    lon = np.where((lon > 180) & (lon <= 360), lon - 360, lon)
    on_earth = (np.abs(lat) <= 90) & (np.abs(lon) <= 180)
    return np.where(on_earth[:, None], np.column_stack([lon, lat]), np.nan)


def _rows_to_swap(straight: Floats, swapped: Floats, network: StreetNetwork | None) -> Bools:
    """Choose the rows to swap: all if more then lie on the map, else those that plainly need it."""
    possible = ~np.isnan(swapped[:, 0])
    is_all_swapped = possible.sum() > 2 * (~np.isnan(straight[:, 0])).sum()
    if network is None:
        return np.asarray(possible & is_all_swapped)
    on_map = [_near(lon_lat, network, _ON_THE_MAP_M) for lon_lat in (straight, swapped)]
    in_region = [_near(lon_lat, network, _IN_THE_REGION_M) for lon_lat in (straight, swapped)]
    for as_written, as_swapped in (in_region, on_map):
        if as_written.sum() != as_swapped.sum():
            is_all_swapped = as_swapped.sum() > as_written.sum()
            break
    if is_all_swapped:
        return possible & ~(in_region[0] & ~in_region[1])
    return in_region[1] & ~in_region[0]


def _near(lon_lat: Floats, network: StreetNetwork, margin_m: float) -> Bools:
    box = BoundingBox.around(network.lat, network.lon, margin_m)
    lon, lat = lon_lat.T
    east_deg = (lon - box.middle_lon + 180) % 360 - 180
    return np.asarray(
        (box.south <= lat) & (lat <= box.north) & (abs(east_deg) <= box.half_width_deg)
    )


def _swap_note(raw: RawList, swap: Bools, given: Bools, is_projected: bool) -> Message:
    if swap.sum() == given.sum():
        return Message("xy-all-swapped" if is_projected else "degrees-all-swapped")
    rows = raw.rows[swap]
    return Message(
        "xy-swapped" if is_projected else "degrees-swapped",
        count=len(rows),
        rows=listing(rows[:_ROWS_NAMED].tolist(), len(rows)),
    )
