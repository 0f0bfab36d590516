"""The `.routeapp` file: a zip of JSON and plain arrays that holds a whole project.

Files of every released version must open for ever. A change to what is stored, the dataclasses
named in `_Contents` included, needs a default for what old files lack, or else a new `VERSION`
with a migration. tests/formats/version-1.routeapp guards that.
"""

import io
import json
import zipfile
from pathlib import Path

import numpy as np
import shapely
from pydantic import BaseModel

from routeapp import __version__
from routeapp.errors import CheckError, InputError
from routeapp.formats import network_arrays
from routeapp.formats.files import replacing
from routeapp.intake import limits
from routeapp.intake.archives import open_zip
from routeapp.project.project import Project, StreetEdit
from routeapp.project.settings import Settings
from routeapp.route.check import RouteChecker
from routeapp.route.route import Route, Shift, Step, Stop
from routeapp.streets.geo import LatLon

VERSION = 1
_FORMAT = "routeapp project"


class _StoredRoute(BaseModel):
    depot: int
    steps: tuple[Step, ...]
    stops: tuple[Stop, ...]
    covered: frozenset[int]
    unreachable: dict[int, str]
    cost: float
    lower_bound: float | None
    optimal: bool
    duration_s: float
    fuel_l: float
    warnings: tuple[str, ...]
    stopped: bool
    paper: "_StoredRoute | None"
    shifts: tuple[Shift, ...]

    @classmethod
    def of(cls, route: Route) -> "_StoredRoute":
        parts = {name: getattr(route, name) for name in cls.model_fields}
        return cls.model_construct(**parts | {"paper": route.paper and cls.of(route.paper)})

    def restored(self, project: Project) -> Route:
        paper = self.paper.restored(project) if self.paper else None
        return Route(project, **dict(self) | {"paper": paper})


class _Contents(BaseModel):
    depot: LatLon | None
    settings: Settings
    edits: dict[str, StreetEdit]
    district: str | None
    """As WKT."""
    pinned_stops: tuple[LatLon, ...]
    tips: tuple[LatLon, ...]
    route: _StoredRoute | None


def save_project(project: Project, route: Route | None, path: Path | str) -> None:
    """A route that was planned for other input is left out."""
    text, arrays = network_arrays.flatten(project.network)
    contents = _Contents.model_construct(
        depot=project.depot,
        settings=project.settings,
        edits=dict(project.edits),
        district=project.district and shapely.to_wkt(project.district, rounding_precision=-1),
        pinned_stops=project.pinned_stops,
        tips=project.tips,
        route=_StoredRoute.of(route) if route and route.project == project else None,
    )
    header = {"format": _FORMAT, "version": VERSION, "written_by": __version__}
    with (
        replacing(Path(path)) as draft,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        archive.writestr("format.json", json.dumps(header))
        archive.writestr("project.json", contents.model_dump_json())
        archive.writestr("network.json", text.model_dump_json())
        for name, array in arrays.items():
            packed = io.BytesIO()
            np.save(packed, array, allow_pickle=False)
            archive.writestr(f"{name}.npy", packed.getvalue())


def load_project(path: Path | str) -> tuple[Project, Route | None]:
    """The project, and the route that was saved with it."""
    path = Path(path)
    content = limits.read_limited(path, limits.PROJECT_BYTES)
    try:
        with open_zip(io.BytesIO(content), path.name, limits.PROJECT_BYTES) as archive:
            _require_readable(archive, path.name)
            return _read(archive, path.name)
    except InputError:
        raise
    except Exception as error:  # zip, zlib, numpy, pydantic and GEOS each have their own.
        raise InputError(
            f"{path.name} is damaged, or is not a routeapp project. Open an earlier copy."
        ) from error


def _require_readable(archive: zipfile.ZipFile, name: str) -> None:
    with archive.open("format.json") as file:
        header = json.loads(file.read(10_000))
    if header["format"] != _FORMAT:
        raise ValueError("another program's file")
    if header["version"] > VERSION:
        raise InputError(
            f"{name} was saved by a newer routeapp (file version {header['version']}; this one "
            f"reads up to {VERSION}). Update routeapp to open it."
        )


def _read(archive: zipfile.ZipFile, name: str) -> tuple[Project, Route | None]:
    def member(part: str) -> bytes:
        limit_bytes = limits.PROJECT_TEXT_BYTES if part.endswith(".json") else limits.PROJECT_BYTES
        size = archive.getinfo(part).file_size
        limits.require_size(name, size, limit_bytes, "unpacked")
        with archive.open(part) as file:
            return file.read(size)  # No more than is declared is ever inflated.

    arrays = {
        part.removesuffix(".npy"): np.load(io.BytesIO(member(part)), allow_pickle=False)
        for part in archive.namelist()
        if part.endswith(".npy")
    }
    text = network_arrays.NetworkText.model_validate_json(member("network.json"))
    contents = _Contents.model_validate_json(member("project.json"))
    project = Project(
        network_arrays.rebuild(text, arrays),
        contents.depot,
        contents.settings,
        contents.edits,
        shapely.from_wkt(contents.district) if contents.district else None,
        contents.pinned_stops,
        contents.tips,
    )
    if contents.route is None:
        return project, None
    route = contents.route.restored(project)
    try:
        RouteChecker(project).check(route)
    except CheckError:
        # Today's rules may be stricter than those that it was planned under: plan it again.
        return project, None
    return project, route
