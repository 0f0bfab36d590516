"""The `.routeapp` file: a zip of JSON and plain arrays that holds a whole project.

`schema` is the format. Files of every released version must open for ever: `version_1` and
`version_2` migrate the earlier ones, and tests/released guards that.
"""

import io
import json
import warnings
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from pydantic import ValidationError

from routeapp import __version__
from routeapp.errors import InputError
from routeapp.formats.project_file import schema, version_1, version_2
from routeapp.formats.project_file.network import Arrays, network_of, stored_network
from routeapp.formats.project_file.salvage import BASELINE, ROUTE, Salvage
from routeapp.formats.project_file.tables import stored_tables, with_tables
from routeapp.formats.project_file.values import project_of, route_of, stored_contents
from routeapp.formats.writing.safe_files import FileGuard, replacing
from routeapp.intake import limits
from routeapp.intake.archives import files_in, open_zip
from routeapp.planning.previous_route import same_question
from routeapp.project.project import Project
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


def save_project(
    project: Project, route: Route | None, path: Path | str, guard: FileGuard | None = None
) -> None:
    """Write a project and its route. A route that was planned for another question is left out.

    With the path's `guard`, raise `ChangedOnDiskError` rather than overwrite someone else's work.
    """
    header = schema.Header(format="routeapp project", version=VERSION, written_by=__version__)
    is_its_route = route is not None and same_question(route.project, project)
    contents = stored_contents(project, route if is_its_route else None)
    text, arrays = stored_network(project.network)
    with replacing(Path(path), guard) as draft, zipfile.ZipFile(draft, "w") as archive:
        _add(archive, "format.json", header.model_dump_json())
        _add(archive, "project.json", contents.model_dump_json())
        _add(archive, "network.json", text.model_dump_json())
        if tables := stored_tables(project):
            _add(archive, "tables.json", json.dumps(tables.texts))
            arrays = {**arrays, **tables.arrays}
        for name, array in arrays.items():
            packed = io.BytesIO()
            np.save(packed, array, allow_pickle=False)
            _add(archive, f"{name}.npy", packed.getvalue())


def _add(archive: zipfile.ZipFile, name: str, content: str | bytes) -> None:
    """Add a part without the time of day, so that the same project makes the same file."""
    archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)


def load_project(
    path: Path | str, tell: Callable[[str], None] | None = None
) -> tuple[Project, Route | None]:
    """Read a project, and the route that was saved with it.

    The route has its figures as they were saved, and its `violations` of today's rules. A damaged
    route, paper's tour, list of changes or baseline is left out. A sentence says so: to `tell`, or
    else as a `UserWarning`.
    """
    path = Path(path)
    content = limits.read_limited(path, limits.PROJECT_BYTES)
    salvage = Salvage(path.name)
    try:
        with open_zip(io.BytesIO(content), path.name, limits.PROJECT_BYTES) as archive:
            project, route = _read(archive, path.name, salvage)
        route = route and salvage.checked(route)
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
    for loss in salvage.losses:
        if tell:
            tell(loss)
        else:
            warnings.warn(loss, stacklevel=2)
    return project, route


def _read(archive: zipfile.ZipFile, name: str, salvage: Salvage) -> tuple[Project, Route | None]:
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
        old_contents = salvage.validated(version_1.Contents, member("project.json"))
        contents = salvage.converted(migration.contents, old_contents, ROUTE)
        project = project_of(contents, network_of(migration.network(), migration.arrays))
        project = version_1.still_collecting_opened_streets(project)
    else:
        network = network_of(schema.Network.model_validate_json(member("network.json")), arrays)
        contents = salvage.validated(schema.Contents, member("project.json"))
        project = salvage.converted(partial(project_of, network=network), contents, BASELINE)
    if "tables.json" in archive.namelist() or not schema.COLUMNS.isdisjoint(arrays):
        texts = json.loads(member("tables.json"))
        if strange := texts.keys() - schema.COLUMNS:
            raise _unknown(name, "column", min(strange)[:100])
        arrays, texts = version_2.with_new_columns(arrays, texts)
        project = with_tables(project, arrays, texts)
    route = salvage.converted(
        lambda stored: route_of(stored.route, project) if stored.route else None, contents, ROUTE
    )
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
