"""The `.routeapp` file: a zip of JSON and plain arrays that holds a whole project.

`schema` is the format. Files of every released version must open for ever: `version_1` and
`version_2` migrate the earlier ones, and tests/released guards that.
"""

import io
import json
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from pydantic import ValidationError

from routeapp import __version__
from routeapp.errors import InputError
from routeapp.formats.project_file import schema, version_1, version_2
from routeapp.formats.project_file.network import Arrays, network_of, stored_network
from routeapp.formats.project_file.tables import stored_tables, with_tables
from routeapp.formats.project_file.values import project_of, route_of, stored_contents
from routeapp.formats.writing.safe_files import replacing
from routeapp.intake import limits
from routeapp.intake.archives import files_in, open_zip
from routeapp.project.project import Project
from routeapp.route.check import RouteChecker
from routeapp.route.check.form import flaw_in_route
from routeapp.route.route import Route
from routeapp.words import tr, translatable

VERSION = 3
_PARTS = {"format.json", "project.json", "network.json", "tables.json"}
_PARTS |= {f"{name}.npy" for name in (*schema.ARRAYS, *schema.COLUMNS)}
_UNKNOWN = {
    "field": translatable(
        "{name} has a field '{unknown}' that this routeapp does not know, and would lose on "
        "saving. Update routeapp to open it."
    ),
    "part": translatable(
        "{name} has a part '{unknown}' that this routeapp does not know, and would lose on "
        "saving. Update routeapp to open it."
    ),
    "column": translatable(
        "{name} has a column '{unknown}' that this routeapp does not know, and would lose on "
        "saving. Update routeapp to open it."
    ),
}


def save_project(project: Project, route: Route | None, path: Path | str) -> None:
    """Write a project and its route. A route that was planned for other input is left out."""
    header = schema.Header(format="routeapp project", version=VERSION, written_by=__version__)
    contents = stored_contents(project, route if route and route.project == project else None)
    text, arrays = stored_network(project.network)
    with (
        replacing(Path(path)) as draft,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        archive.writestr("format.json", header.model_dump_json())
        archive.writestr("project.json", contents.model_dump_json())
        archive.writestr("network.json", text.model_dump_json())
        if tables := stored_tables(project):
            archive.writestr("tables.json", json.dumps(tables.texts))
            arrays = {**arrays, **tables.arrays}
        for name, array in arrays.items():
            packed = io.BytesIO()
            np.save(packed, array, allow_pickle=False)
            archive.writestr(f"{name}.npy", packed.getvalue())


def load_project(path: Path | str) -> tuple[Project, Route | None]:
    """Read a project, and the route that was saved with it.

    The route has its figures as they were saved, and its `violations` of today's rules.
    """
    path = Path(path)
    content = limits.read_limited(path, limits.PROJECT_BYTES)
    try:
        with open_zip(io.BytesIO(content), path.name, limits.PROJECT_BYTES) as archive:
            project, route = _read(archive, path.name)
            return project, route and _checked(route)
    except InputError:
        raise
    except Exception as error:  # zip, zlib, numpy, pydantic and GEOS each have their own.
        if field := _unknown_field(error):
            raise _unknown(path.name, "field", field) from error
        raise InputError(
            tr(
                "{name} is damaged, or is not a routeapp project. Open an earlier copy.",
                name=path.name,
            )
        ) from error


def _read(archive: zipfile.ZipFile, name: str) -> tuple[Project, Route | None]:
    def member(part: str) -> bytes:
        limit_bytes = limits.PROJECT_TEXT_BYTES if part.endswith(".json") else limits.PROJECT_BYTES
        size = archive.getinfo(part).file_size
        limits.require_size(name, size, limit_bytes, "unpacked")
        with archive.open(part) as file:
            return file.read(size)  # No more than is declared is ever inflated.

    version = _version(archive, name)
    arrays: Arrays = {
        part.removesuffix(".npy"): np.load(io.BytesIO(member(part)), allow_pickle=False)
        for part in archive.namelist()
        if part.endswith(".npy")
    }
    if strange := {part.filename for part in files_in(archive)} - _PARTS:
        raise _unknown(name, "part", min(strange))
    if version == 1:
        old_text = version_1.Network.model_validate_json(member("network.json"))
        migration = version_1.Migration(old_text, arrays)
        contents = migration.contents(
            version_1.Contents.model_validate_json(member("project.json"))
        )
        project = project_of(contents, network_of(migration.network(), migration.arrays))
        project = version_1.still_collecting_opened_streets(project)
    else:
        text = schema.Network.model_validate_json(member("network.json"))
        contents = schema.Contents.model_validate_json(member("project.json"))
        project = project_of(contents, network_of(text, arrays))
    if "tables.json" in archive.namelist() or not schema.COLUMNS.isdisjoint(arrays):
        texts = json.loads(member("tables.json"))
        if strange := texts.keys() - schema.COLUMNS:
            raise _unknown(name, "column", min(strange)[:100])
        if version < 3:
            arrays, texts = version_2.with_new_columns(arrays, texts)
        project = with_tables(project, arrays, texts)
    route = route_of(contents.route, project) if contents.route else None
    return version_2.migrated(project, route) if version < 3 else (project, route)


def _version(archive: zipfile.ZipFile, name: str) -> int:
    with archive.open("format.json") as file:
        header = json.loads(file.read(10_000))
    if header["format"] == "routeapp project" and header["version"] > VERSION:
        raise InputError(
            tr(
                "{name} was saved by a newer routeapp (file version {version}; this one "
                "reads up to {newest}). Update routeapp to open it.",
                name=name,
                version=header["version"],
                newest=VERSION,
            )
        )
    return schema.Header.model_validate(header).version


def _checked(route: Route) -> Route:
    """Check a stored route, and give it its violations. Raise ValueError if it is malformed.

    The paper's tour is only drawn for comparison, so its form is all that is asked of it.
    """
    for stored in filter(None, (route, route.paper)):
        if flaw := flaw_in_route(stored):
            raise ValueError(flaw)
        if any(
            street not in stored.unreachable for group in stored.cut_off for street in group.streets
        ):
            raise ValueError("a street that is cut off is not out of reach")
    for shift, part in zip(route.shifts, route.by_truck, strict=False):
        events = len(part.steps) + len(part.stops) + len(part.trips)
        before = [pause.events_before for pause in shift.pauses]
        if before != sorted(before) or max(before, default=-1) >= events:
            raise ValueError("a pause is not on its round, or is out of order")
    return replace(route, violations=RouteChecker(route.project).violations(route))


def _unknown_field(error: Exception) -> str:
    """Name the first field that the schema lacks, if nothing else is wrong."""
    if not isinstance(error, ValidationError):
        return ""
    faults = error.errors(include_input=False)
    if any(fault["type"] != "extra_forbidden" for fault in faults):
        return ""
    return ".".join(map(str, faults[0]["loc"]))[:100]


def _unknown(name: str, kind: str, unknown: str) -> InputError:
    return InputError(tr(_UNKNOWN[kind], name=name, unknown=unknown))
