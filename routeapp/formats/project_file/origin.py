"""Where a network came from, as it is stored."""

from routeapp.formats.project_file import schema
from routeapp.formats.project_file.areas import area_of, stored_area
from routeapp.streets.geo import BoundingBox
from routeapp.streets.origins import FromDownload, FromFile, FromSample, Origin


def stored_origin(origin: Origin | None) -> schema.Origin | None:
    """Store where a network came from. A file's path is only noted on this computer."""
    match origin:
        case FromSample(key):
            return schema.SampleOrigin(sample=key)
        case FromDownload(area):
            return schema.DownloadOrigin(area=stored_area(area))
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
            return FromDownload(area_of(stored.area))
        case schema.FileOrigin():
            window = BoundingBox(*stored.window) if stored.window else None
            return FromFile.recalled(stored.file, stored.key, window)
    return None
