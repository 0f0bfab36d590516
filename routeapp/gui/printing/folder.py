"""A folder to hand out: a sheet and a GPX file for each round, and an overview."""

from functools import partial
from pathlib import Path

from routeapp.errors import InputError
from routeapp.formats.writing.file_names import round_stems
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

OVERVIEW = "Overview.pdf"


def export_folder(
    route: Route,
    folder: Path,
    watcher: Watcher = UNWATCHED,
    kind: SheetKind = "full",
    gpx: GpxOptions = WHOLE,
) -> None:
    """Nothing in the folder changes until all the files are ready."""
    stems, name = round_stems(route), route.project.network.name
    quiet = Watcher(should_stop=watcher.should_stop)
    with replacing_files(folder) as drafts:
        watcher.report("Writing the tracks")
        for part, stem in zip(route.by_truck, stems, strict=True):
            watcher.check()
            try:
                write_gpx(part, drafts / f"{stem}.gpx", gpx)
            except InputError as error:
                raise InputError(f"{name_of_round(part)}: {error}") from error
        scene = Scene.of_route(route)
        write_pdf(drafts / OVERVIEW, f"Overview: {name}", scene, kind, Sheet.overview, quiet)
        for index, (part, stem) in enumerate(zip(route.by_truck, stems, strict=True)):
            watcher.report("Drawing the drivers' sheets", index / len(stems))
            title, pages = f"{name_of_round(part)}: {name}", partial(Sheet.of_round, index=index)
            write_pdf(drafts / f"{stem}.pdf", title, scene, kind, pages, quiet)
