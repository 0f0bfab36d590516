"""Writes a route as PNG or PDF: from a worker of the window, or with no display at all."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
from PySide6.QtGui import QFontDatabase, QImage, QImageWriter, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from routeapp import __version__
from routeapp.errors import InputError
from routeapp.formats.writing.safe_files import replacing, require_writable
from routeapp.formats.writing.sheet_kinds import SheetKind
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.shapes.route import RouteShapes
from routeapp.gui.printing.page import DOTS_PER_INCH, Page
from routeapp.gui.printing.picture import paint_picture, picture_size
from routeapp.gui.printing.sheet import Sheet, paint_pages
from routeapp.route.route import Route
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.words import Listing, Message, tr

PNG_SCALE = 2


def export_picture(
    route: Route, path: Path, watcher: Watcher = UNWATCHED, kind: SheetKind = "full"
) -> None:
    """Write the map with the totals to a `.png` path, or the driver's sheet to a `.pdf` one."""
    suffix = path.suffix.lower()
    if suffix not in (".png", ".pdf"):
        raise InputError(
            tr(
                "{file} is no picture's name; end it in {suffixes}.",
                file=path.name,
                suffixes=Listing((".png", ".pdf"), "or"),
            )
        )
    scene = Scene.of_route(route)
    assert scene.route is not None
    if suffix == ".png":
        with picture_file(path) as buffer:
            _write_png(scene, scene.route, buffer)
    else:
        title = tr("Driver's sheet: {map}", map=route.project.network.name)
        write_pdf(path, title, scene, kind, partial(Sheet.whole, watcher=watcher), watcher)


def write_pdf(
    path: Path,
    title: str,
    scene: Scene,
    kind: SheetKind,
    pages_of: Callable[[Sheet], list[Page]],
    watcher: Watcher,
) -> None:
    """Write the pages that `pages_of` takes from the scene's sheet.

    All are laid out before any is painted, since each says how many there are.
    """
    network = scene.project.network
    with picture_file(path) as buffer:
        writer = a4_writer(buffer, title)
        with QPainter(writer) as painter:
            watcher.report(Message("stage-laying-out-sheet"))
            pages = pages_of(Sheet(painter, scene, kind))
            about = f"{network.credits} · {network.name}"
            paint_pages(painter, pages, about, writer.newPage, watcher)


@contextmanager
def picture_file(path: Path) -> Iterator[QBuffer]:
    """Yield a buffer to paint into, with fonts at hand, and then write it to `path`."""
    if QApplication.instance() is None:
        _windowless_application()
    if not QFontDatabase.families():
        raise InputError(
            tr(
                "{file} cannot be written, since this computer has no fonts. "
                "Install some, such as the package {package}.",
                file=path.name,
                package="fonts-dejavu-core",
            )
        )
    require_writable(path)
    # Through memory, because Qt's own writers pass over a full disk in silence.
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    yield buffer
    with replacing(path) as temporary:
        temporary.write_bytes(buffer.data().data())


@cache
def _windowless_application() -> QApplication:
    """Start the application that Qt's fonts need, without a display.

    Windows and macOS need no display anyway, and have fonts only on their own platform plugins.
    """
    platform = ["-platform", "offscreen"] if sys.platform == "linux" else []
    return QApplication(["routeapp", *platform])


def _write_png(scene: Scene, shapes: RouteShapes, buffer: QBuffer) -> None:
    size = picture_size(scene, shapes)
    image = QImage(size.toSize() * PNG_SCALE, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.scale(PNG_SCALE, PNG_SCALE)
        paint_picture(painter, scene, shapes, size)
    QImageWriter(buffer, b"png").write(image)


def a4_writer(buffer: QBuffer, title: str) -> QPdfWriter:
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator(f"routeapp {__version__}")
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(DOTS_PER_INCH)
    return writer
