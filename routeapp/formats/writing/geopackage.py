"""The plan as a GeoPackage, for QGIS.

Every layer is always there, even if it is empty, so that a GIS project outlasts a new export.
"""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from routeapp.arrays import Floats
from routeapp.errors import InputError
from routeapp.formats.street_table import street_grid
from routeapp.formats.writing.geojson import line_parts
from routeapp.formats.writing.point_table import point_columns
from routeapp.formats.writing.route_grids import round_grid, stop_grid
from routeapp.formats.writing.safe_files import replacing, xml_text
from routeapp.route.reports.territories import territories
from routeapp.route.route import Route
from routeapp.streets.positions import as_arrays

_REALS = ("_m", "_kg", "_s", "_l", "_percent", "cost", "lat", "lon")
"""The endings of the fields that hold measures."""
_INTEGERS = ("_count", "_row", "truck", "day", "trip", "stop", "passes", "shift", "_weeks", "part")
_TEXTS = ("weekday", "planned_truck", "planned_day")
"""These only end like integers."""
_STREET_FIELDS = (
    *("id", "name", "road_class", "one_way", "length_m", "grade_percent", "status", "reason"),
    *("stops", "planned_truck", "planned_day"),
)


class _Layer(NamedTuple):
    name: str
    geometry_type: str
    shapes: Sequence[shapely.Geometry | None]
    fields: Mapping[str, Sequence[object]]


def write_geopackage(route: Route, path: Path) -> None:
    import pyogrio  # Slow to import.

    # SQLite would apply the old file's log of changes to the new file, and so damage it.
    if (log := path.with_name(f"{path.name}-wal")).exists():
        raise InputError(
            f"{path} cannot be written: another program has it open, as {log.name} shows. "
            "Close it there, or choose another name."
        )
    layers = list(_layers(route))
    with replacing(path) as draft:
        draft.unlink()  # GDAL makes the file, and adds to it from then on.
        for layer in layers:
            columns = [_column(name, cells) for name, cells in layer.fields.items()]
            try:
                pyogrio.raw.write(
                    draft,
                    geometry=shapely.to_wkb(np.array(layer.shapes, dtype=object)),
                    field_data=[column.data for column in columns],
                    field_mask=[np.ma.getmaskarray(column) for column in columns],
                    fields=list(layer.fields),
                    layer=layer.name,
                    driver="GPKG",
                    geometry_type=layer.geometry_type,
                    crs="EPSG:4326",
                    promote_to_multi=layer.geometry_type.startswith("Multi"),
                    dataset_options={"VERSION": "1.2"},  # Older QGIS warns of a later one.
                    layer_options={"DESCRIPTION": xml_text(route.project.network.credits)},
                )
            except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
                raise InputError(
                    f"{path} cannot be written: {error}. Choose another place."
                ) from error


def _column(name: str, cells: Sequence[object]) -> np.ma.MaskedArray:
    """Its type follows from its name, and so is the same whatever its cells hold."""
    is_empty = np.array([cell is None or cell == "" for cell in cells], dtype=bool)
    if name in _TEXTS or not name.endswith((*_REALS, *_INTEGERS)):
        values = np.array([xml_text(str(cell)) for cell in cells], dtype=object)
    else:
        kind = np.float64 if name.endswith(_REALS) else np.int32
        values = np.array([cell or 0 for cell in cells], dtype=kind)
    return np.ma.MaskedArray(values, is_empty)


def _layers(route: Route) -> Iterator[_Layer]:
    rounds = round_grid(route).columns
    tracks = [_line(part.track.lat, part.track.lon) for part in route.by_truck]
    yield _Layer("rounds", "MultiLineString", tracks, rounds)
    yield _streets(route)
    yield _places("stops", stop_grid(route).columns)
    yield _places("points", point_columns(route))
    areas = [None if area.is_empty else area for area in territories(route)]
    yield _Layer("territories", "MultiPolygon", areas, rounds)
    yield _sites(route)


def _streets(route: Route) -> _Layer:
    network = route.project.network
    columns = street_grid(route.project, route).columns
    fields = {name: columns.get(name, [None] * len(network.streets)) for name in _STREET_FIELDS}
    lengths_m = np.maximum(network.streets.shapes.length_m, 1e-9)
    driven_m = np.bincount(route.moves.street, route.moves.length_m, len(lengths_m))
    fields["passes"] = np.ceil((driven_m / lengths_m).round(3)).tolist()
    lines = [_line(network.lat[each.nodes], network.lon[each.nodes]) for each in network.streets]
    return _Layer("streets", "MultiLineString", lines, fields)


def _sites(route: Route) -> _Layer:
    """The depot, and the tips that are used."""
    tips = list(dict.fromkeys(trip.tip for trip in route.trips))
    lat, lon = route.project.network.lat_lon_at(*as_arrays([route.depot, *tips]))
    kinds = ["depot", *["tip"] * len(tips)]
    return _places("sites", {"kind": kinds, "lat": lat.tolist(), "lon": lon.tolist()})


def _places(name: str, fields: Mapping[str, Sequence[object]]) -> _Layer:
    """A row with no location has no geometry."""
    pairs = zip(fields["lon"], fields["lat"], strict=True)
    shapes = [None if lat is None else shapely.Point(lon, lat) for lon, lat in pairs]
    return _Layer(name, "Point", shapes, fields)


def _line(lat: Floats, lon: Floats) -> shapely.Geometry | None:
    return shapely.MultiLineString(line_parts(lat, lon)) if len(lat) > 1 else None
