"""A folder to hand out: a sheet and a GPX file for each round, and an overview."""

from functools import partial
from pathlib import Path

from routeapp.errors import InputError
from routeapp.formats.writing.file_names import round_stems, safe_stem
from routeapp.formats.writing.gpx.options import WHOLE, GpxOptions
from routeapp.formats.writing.gpx.writer import write_gpx
from routeapp.formats.writing.safe_folders import replacing_files
from routeapp.formats.writing.sheet_kinds import SheetKind
from routeapp.gui.map.scene import Scene
from routeapp.gui.printing.export import write_pdf
from routeapp.gui.printing.sheet import Sheet
from routeapp.route.reports.round_words import name_of_round
from routeapp.route.route import Route
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.words import Message, tr


def export_folder(
    route: Route,
    folder: Path,
    watcher: Watcher = UNWATCHED,
    kind: SheetKind = "full",
    gpx: GpxOptions = WHOLE,
) -> None:
    """Write each round's sheet and GPX file, and an overview.

    Nothing in the folder changes until all the files are ready, and nothing if one cannot be
    replaced.
    """
    stems, name = round_stems(route), route.project.network.name
    quiet = Watcher(should_stop=watcher.should_stop)
    with replacing_files(folder) as drafts:
        watcher.report(Message("stage-writing-tracks"))
        for round_route, stem in zip(route.by_truck, stems, strict=True):
            watcher.check()
            try:
                write_gpx(round_route, drafts / f"{stem}.gpx", gpx)
            except InputError as error:
                raise InputError(
                    tr("{round}: {fault}", round=name_of_round(round_route), fault=error)
                ) from error
        scene = Scene.of_route(route)
        overview = drafts / (safe_stem(tr("Overview")) + ".pdf")
        write_pdf(overview, tr("Overview: {map}", map=name), scene, kind, Sheet.overview, quiet)
        for index, (round_route, stem) in enumerate(zip(route.by_truck, stems, strict=True)):
            watcher.report(Message("stage-drawing-sheets"), index / len(stems))
            title = tr("{round}: {map}", round=name_of_round(round_route), map=name)
            pages = partial(Sheet.of_round, index=index)
            write_pdf(drafts / f"{stem}.pdf", title, scene, kind, pages, quiet)
