"""The plan as a GeoPackage, for QGIS.

Every layer is always there, even if it is empty, so that a GIS project outlasts a new export.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from routeapp.arrays import Floats
from routeapp.errors import InputError
from routeapp.formats.writing.columns import Column
from routeapp.formats.writing.export_table import ExportTable
from routeapp.formats.writing.geojson import line_parts
from routeapp.formats.writing.point_table import point_table
from routeapp.formats.writing.route_tables import round_table, stop_table
from routeapp.formats.writing.safe_files import replacing, xml_text
from routeapp.formats.writing.street_table import street_table
from routeapp.route.reports.territories import territories
from routeapp.route.route import Route
from routeapp.streets.positions import as_arrays
from routeapp.words import in_words, tr

_NUMBER_TYPES = {"real": np.float64, "integer": np.int32, "ordinal": np.int32}
"""By the kind of a column. All other kinds are text."""
_STREET_FIELDS = (
    *("id", "name", "road_class", "one_way", "length_m", "grade_percent", "status", "reason"),
    *("stops", "planned_truck", "planned_day"),
)


class _Layer(NamedTuple):
    name: str
    geometry_type: str
    shapes: Sequence[shapely.Geometry | None]
    table: ExportTable


def write_geopackage(route: Route, path: Path) -> None:
    import pyogrio  # Slow to import.

    # SQLite would apply the old file's log of changes to the new file, and so damage it.
    if (log := path.with_name(f"{path.name}-wal")).exists():
        raise InputError(
            tr(
                "{path} cannot be written: another program has it open, as {log} shows. "
                "Close it there, or choose another name.",
                path=path,
                log=log.name,
            )
        )
    layers = list(_layers(route))
    description = xml_text(in_words(route.project.network.credits))
    with replacing(path) as draft:
        draft.unlink()  # GDAL makes the file, and adds to it from then on.
        for layer in layers:
            fields = list(map(_field_data, layer.table.columns, layer.table.cells.values()))
            try:
                pyogrio.raw.write(
                    draft,
                    geometry=shapely.to_wkb(np.array(layer.shapes, dtype=object)),
                    field_data=[field.data for field in fields],
                    field_mask=[np.ma.getmaskarray(field) for field in fields],
                    fields=list(layer.table.header),
                    layer=layer.name,
                    driver="GPKG",
                    geometry_type=layer.geometry_type,
                    crs="EPSG:4326",
                    promote_to_multi=layer.geometry_type.startswith("Multi"),
                    dataset_options={"VERSION": "1.2"},  # Older QGIS warns of a later one.
                    layer_options={"DESCRIPTION": description},
                )
            except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
                raise InputError(
                    tr(
                        "{path} cannot be written: {cause}. Choose another place.",
                        path=path,
                        cause=error,
                    )
                ) from error


def _field_data(column: Column, cells: Sequence[object]) -> np.ma.MaskedArray:
    """Return the cells as an array of the column's type, with the empty ones masked."""
    is_empty = np.array([cell is None or cell == "" for cell in cells], dtype=bool)
    if column.kind in _NUMBER_TYPES:
        values = np.array([cell or 0 for cell in cells], dtype=_NUMBER_TYPES[column.kind])
    else:
        values = np.array([xml_text(str(cell)) for cell in cells], dtype=object)
    return np.ma.MaskedArray(values, is_empty)


def _layers(route: Route) -> Iterator[_Layer]:
    rounds = round_table(route)
    tracks = [round_route.track for round_route in route.by_truck]
    yield _Layer(
        "rounds", "MultiLineString", [_line(track.lat, track.lon) for track in tracks], rounds
    )
    yield _street_layer(route)
    yield _point_layer("stops", stop_table(route))
    yield _point_layer("points", point_table(route))
    areas = [None if area.is_empty else area for area in territories(route)]
    yield _Layer("territories", "MultiPolygon", areas, rounds)
    yield _site_layer(route)


def _street_layer(route: Route) -> _Layer:
    network = route.project.network
    values = street_table(route.project, route).values
    fields = {key: values.get(key, [None] * len(network.streets)) for key in _STREET_FIELDS}
    lengths_m = np.maximum(network.streets.shapes.length_m, 1e-9)
    driven_m = np.bincount(route.moves.street, route.moves.length_m, len(lengths_m))
    fields["passes"] = np.ceil((driven_m / lengths_m).round(3)).astype(int).tolist()
    if "planned_round" in values:
        fields["planned_round"] = values["planned_round"]
    lines = [
        _line(network.lat[street.nodes], network.lon[street.nodes]) for street in network.streets
    ]
    return _Layer("streets", "MultiLineString", lines, ExportTable(fields))


def _site_layer(route: Route) -> _Layer:
    """Return the layer of the depot, and of the tips that are used."""
    tips = list(dict.fromkeys(trip.tip for trip in route.trips))
    lat, lon = route.project.network.lat_lon_at(*as_arrays([route.depot, *tips]))
    kinds = ["depot", *["tip"] * len(tips)]
    sites = ExportTable({"kind": kinds, "lat": lat.tolist(), "lon": lon.tolist()})
    return _point_layer("sites", sites)


def _point_layer(name: str, table: ExportTable) -> _Layer:
    """Place each row at its `lat` and `lon`. One that has none gets no geometry."""
    pairs = zip(table.cells["lon"], table.cells["lat"], strict=True)
    shapes = [None if lat is None else shapely.Point(lon, lat) for lon, lat in pairs]
    return _Layer(name, "Point", shapes, table)


def _line(lat: Floats, lon: Floats) -> shapely.Geometry | None:
    return shapely.MultiLineString(line_parts(lat, lon)) if len(lat) > 1 else None
