"""Adds lists, or the map's own points, to a project in one go, and says what was done."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.spatial import KDTree

from routeapp.errors import InputError, NoSurroundingsError, ServiceError
from routeapp.formats.reading.points.conversion import to_points
from routeapp.formats.reading.points.files import read_list
from routeapp.formats.reading.points.raw_list import RawList
from routeapp.formats.reading.points.recognition import recognise_columns, with_overrides
from routeapp.formats.tables.headers import headers_like
from routeapp.project.map_points import points_from_map
from routeapp.project.new_list import with_new_list
from routeapp.project.points import Points, join_points
from routeapp.project.project import Project
from routeapp.project.settings.point_defaults import defaults_in_words
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.online.services import Services
from routeapp.streets.surroundings.model import Surroundings
from routeapp.streets.surroundings.origin import surroundings_of
from routeapp.words import Message, in_words, tr

MAP = "map"
"""The source that stands for the map's own points. A file of that name is given as a `Path`."""
_SAME_PLACE_M = 3.0


def add_points(
    project: Project,
    sources: Path | str | Iterable[Path | str],
    columns: Mapping[str, str] | None = None,
    crs: str | None = None,
    on_report: Callable[[str], None] | None = None,
    download: bool = False,
    map_file: Path | None = None,
    watcher: Watcher = UNWATCHED,
    *,
    replacing: bool = False,
) -> Project:
    """Return the project with the points of some files, or of `MAP`, after those that it has.

    `columns` gives the header for some column names, and `crs` the lists' coordinate system.
    `on_report` gets each line of the report. The surroundings of a downloaded map are downloaded
    only for `MAP`, or if `download` allows it. `map_file` has them, if the project's map does not.

    With `replacing`, they take the place of the project's points. Choices by hand, locks and the
    baseline follow each point, and the report says what was kept and what was lost.
    """
    listed = [sources] if isinstance(sources, Path | str) else list(sources)
    _require_each_once(listed)
    report = on_report or (lambda _line: None)
    watcher.report(Message("reading-points"))
    raws = {source: read_list(Path(source)) for source in listed if source != MAP}
    overrides = _overrides_for_each(list(raws.values()), columns or {})
    choices = {
        source: with_overrides(raw, recognise_columns(raw, crs), own)
        for (source, raw), own in zip(raws.items(), overrides, strict=True)
    }

    surroundings = project.surroundings
    if map_file or surroundings == Surroundings():
        services = Services.from_environment() if download or MAP in listed else None
        try:
            surroundings = surroundings_of(project.network, watcher, services, map_file)
        except NoSurroundingsError as error:
            if MAP in listed and error.downloadable:
                raise ServiceError(str(error)) from error
            if MAP in listed or map_file:
                raise
            advice = (
                [tr("Allow that with --download.")] if error.downloadable and not services else []
            )
            consequence = tr("Until then, walks follow streets only and no address is found.")
            report(" ".join([str(error), *advice, consequence]))
        for warning in surroundings.warnings:
            report(in_words(warning))

    lists = [] if replacing else [project.points]
    for source in listed:
        if source == MAP:
            lists.append(_of_the_map(project, surroundings))
            report(Message("points-from-the-map", count=len(lists[-1])))
            continue
        points, list_report = to_points(
            raws[source], choices[source], project.network, surroundings, crs, watcher
        )
        lists.append(points)
        for line in list_report.lines():
            report(line)
    joined = join_points(lists)
    for line in (*_clashes(project, lists), *defaults_in_words(joined, project.point_defaults)):
        report(line)
    project = replace(project, surroundings=surroundings)
    if not replacing:
        return replace(project, points=joined)
    new_list = with_new_list(project, joined)
    for line in (*new_list.kept, *new_list.lost):
        report(line)
    return new_list.project


def _require_each_once(sources: Sequence[Path | str]) -> None:
    seen = set()
    for source in sources:
        key = MAP if source == MAP else Path(source).resolve()
        if key in seen:
            raise InputError(
                tr("{name} is named twice, which would double its waste.", name=source)
            )
        seen.add(key)


def _overrides_for_each(
    raws: Sequence[RawList], columns: Mapping[str, str]
) -> list[dict[str, str]]:
    """Give each list the user's headers that it has.

    A header that no list has is given to all, to be refused. So is an empty one, which always fits.
    """
    overrides: list[dict[str, str]] = [{} for _ in raws]
    for name, header in columns.items():
        has_it = [bool(header and headers_like(header, raw.headers)) for raw in raws]
        for own, is_here in zip(overrides, has_it, strict=True):
            if is_here or not any(has_it):
                own[name] = header
    return overrides


def _of_the_map(project: Project, surroundings: Surroundings) -> Points:
    points = points_from_map(surroundings)
    if not len(points):
        raise InputError(
            tr(
                "The map {name} has no addresses, homes or containers. Use a list of points, or a "
                "map file that has more than roads.",
                name=project.network.name,
            )
        )
    return points


def _clashes(project: Project, lists: Sequence[Points]) -> Iterator[str]:
    """Yield notes on the ids and locations that a source shares with those before it."""
    ids: set[str] = set()
    earlier_xy = np.zeros((0, 2))
    renamed = doubled = 0
    for points in filter(len, lists):
        renamed += len(ids.intersection(points.id))
        ids.update(points.id)
        xy = project.network.plane.xy(points.lat[points.usable], points.lon[points.usable])
        xy = xy[np.isfinite(xy).all(axis=1)]
        if len(earlier_xy):
            distance_m, _ = KDTree(earlier_xy).query(xy, distance_upper_bound=_SAME_PLACE_M)
            doubled += int(np.isfinite(distance_m).sum())
        earlier_xy = np.vstack([earlier_xy, xy])
    if renamed:
        yield Message("points-ids-in-earlier-source", ids=renamed)
    if doubled:
        yield Message("points-near-earlier-source", distance_m=_SAME_PLACE_M, points=doubled)
