"""Where a network came from, as it is stored."""

import shapely

from routeapp.formats.project_file import schema
from routeapp.streets.geo import Window
from routeapp.streets.origins import FromDownload, FromFile, FromSample, Origin


def stored_origin(origin: Origin | None) -> schema.Origin | None:
    """A file's path is not stored, but noted on this computer."""
    match origin:
        case FromSample(key):
            return schema.SampleOrigin(sample=key)
        case FromDownload(area):
            return schema.DownloadOrigin(area=shapely.to_wkt(area, rounding_precision=-1))
        case FromFile():
            origin.remember()
            name = origin.name.encode(errors="replace").decode()
            return schema.FileOrigin(file=name, key=origin.key, window=origin.window)
    return None


def origin_of(stored: schema.Origin | None) -> Origin | None:
    match stored:
        case schema.SampleOrigin():
            return FromSample(stored.sample)
        case schema.DownloadOrigin():
            area = shapely.from_wkt(stored.area)
            if not isinstance(area, shapely.Polygon | shapely.MultiPolygon):
                raise ValueError("what was downloaded is not an area")
            return FromDownload(area)
        case schema.FileOrigin():
            window = Window(*stored.window) if stored.window else None
            return FromFile.recalled(stored.file, stored.key, window)
    return None
