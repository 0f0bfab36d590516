"""Files by the ends of their names. Light enough to import before the window shows."""

from pathlib import Path

PROJECT_SUFFIX = ".routeapp"
PICTURE_SUFFIXES = (".pdf", ".png")
"""A route in these is painted with Qt."""
TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")
LIST_SUFFIXES = (
    *TABLE_SUFFIXES,
    *(".txt", ".json", ".jsonl", ".ndjson", ".gpx"),
    *(".geojson", ".shp", ".gpkg", ".kml", ".kmz", ".zip"),
)
"""Of points, or of the fixes of GPS traces."""
ZONE_SUFFIXES = (".geojson", ".kml", ".kmz", ".gpkg", ".shp", ".zip")
"""Zones may be in a .json file too, but so may a map."""
HEIGHTS_SUFFIXES = (".tif", ".tiff", ".asc", ".hgt", ".hgt.zip", ".hgt.gz")
SIDECAR_SUFFIXES = (".prj", ".tfw", ".aux.xml", ".shx", ".dbf", ".cpg")
"""Of the files that lie beside a raster or a Shapefile."""


def is_project_file(path: Path | None) -> bool:
    """Tell whether a path is named as a project, whether or not it exists yet."""
    return path is not None and path.suffix.lower() == PROJECT_SUFFIX
