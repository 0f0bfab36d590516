"""Takes the manual's pictures from the real window: see docs/developers/writing.md."""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QSplitter

from benchmarks.simulated_traces import recorded
from routeapp import api
from routeapp.gui.app.application import create_window, finish
from routeapp.gui.map.mercator import point_of
from routeapp.gui.map.scene import Scene
from routeapp.gui.map.tools.lasso import LassoTool
from routeapp.gui.printing.export import write_pdf
from routeapp.gui.printing.sheet import Sheet
from routeapp.gui.week.focus import Focus
from routeapp.runtime.progress import UNWATCHED

IMAGES = Path(__file__).parent / "images"
WINDOW_PX = (1366, 768)
PATIENCE_S = 180
PLANS = {
    "Monaco": "{data}/maps/monaco.osm.gz --elevation {data}/elevation/N43E007.hgt.zip "
    "--time-limit 5",
    "Helsinki": "--sample helsinki --points map --time-limit 4",
    "Krems": "{data}/maps/krems.osm.gz --collect kerbside --time-limit 3",
    "Baltimore": "{data}/maps/baltimore.osm.pbf --collect kerbside --capacity 9000 --shift 8 "
    "--days 5 --start 06:30 --break 30 --time-limit 40",
}
"""The arguments of `routeapp plan` for each project."""


def save_small(image: Image.Image, name: str) -> None:
    """In 256 colours, to keep the repository small."""
    few = image.convert("RGB").quantize(method=Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    few.save(IMAGES / f"{name}.png", optimize=True)


class Studio:
    """The window, and a folder of planned projects to open in it."""

    def __init__(self, data: Path, projects: Path) -> None:
        self.data, self.projects = data, projects
        self.window = create_window()
        sys.excepthook = sys.__excepthook__  # The window's own would hide this script's faults.
        self.workspace, self.canvas = self.window.workspace, self.window.canvas
        self.document = self.workspace.document
        self.workspace.preferences.change(theme="light", base_map=False)
        self.window.showNormal()
        self.window.setGeometry(0, 0, *WINDOW_PX)

    def project_file(self, name: str) -> Path:
        """It is planned unless the folder has it already."""
        file = self.projects / f"{name}.routeapp"
        if not file.exists():
            arguments = [word.format(data=self.data) for word in PLANS[name].split()]
            command = [sys.executable, "-m", "routeapp", "plan", *arguments, "--out", file]
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return file

    def open(self, name: str) -> None:
        self.workspace.point_import.cancel()
        self.window.opening.open_file(self.project_file(name))
        self.settle()

    def settle(self) -> None:
        """Let the window work until nothing has been going on for a moment."""
        deadline, quiet_ticks = time.monotonic() + PATIENCE_S, 0
        while quiet_ticks < 5:
            loop = QEventLoop()
            QTimer.singleShot(100, loop.quit)
            loop.exec()
            is_quiet = self.workspace.workers.idle and not self.workspace.planner.busy
            quiet_ticks = quiet_ticks + 1 if is_quiet else 0
            message = self.workspace.messages.current
            if message and message.kind != "news":
                raise SystemExit(message.text)
            if time.monotonic() > deadline:
                raise SystemExit("The window does not come to rest.")

    def look_at(self, lat: float, lon: float, metres_per_px: float) -> None:
        self.settle()
        view = self.canvas.view
        self.canvas.pan(view.rect.center() - view.pixel(point_of(api.LatLon(lat, lon), view.x)))
        self.canvas.zoom(self.canvas.view.metres_per_px / metres_per_px)

    def tab(self, title: str) -> None:
        tabs = self.window.sidebar.tabs
        titles = [tabs.tabText(number).split()[0] for number in range(tabs.count())]
        tabs.setCurrentIndex(titles.index(title))

    def lasso(self, radius_px: int) -> None:
        """Round the middle of the map."""
        self.window.do.tools[LassoTool].trigger()
        middle = self.canvas.rect().center()
        first, *others = (
            middle + QPoint(round(radius_px * np.cos(angle)), round(radius_px * np.sin(angle)))
            for angle in np.linspace(0, 6.1, 16)
        )
        QTest.mousePress(self.canvas, Qt.MouseButton.LeftButton, pos=first)
        for pixel in others:
            QTest.mouseMove(self.canvas, pixel)
        QTest.mouseRelease(self.canvas, Qt.MouseButton.LeftButton, pos=others[-1])

    def take(self, name: str) -> None:
        self.settle()
        save_small(Image.fromqpixmap(self.window.grab()), name)


def route(studio: Studio) -> None:
    studio.open("Monaco")
    studio.take("route")
    streets = studio.document.project.network.streets
    named = studio.document.streets.streets_named("Rue Grimaldi")
    studio.document.select([max(named, key=lambda index: streets[index].length_m)])
    studio.look_at(43.7355, 7.4200, metres_per_px=1.0)
    studio.take("street")


def points(studio: Studio) -> None:
    studio.open("Helsinki")
    studio.window.do.point_table.setChecked(True)
    studio.look_at(60.1660, 24.9470, metres_per_px=0.8)
    studio.take("points")
    studio.window.do.point_table.setChecked(False)


def preview(studio: Studio) -> None:
    """Of a list that is made up from the sample's own addresses."""
    homes = api.load_project(studio.project_file("Helsinki"))[0].points
    file = studio.projects / "bins.csv"
    with file.open("w", newline="", encoding="utf-8") as stream:
        table = csv.writer(stream)
        table.writerow(["Id", "Street", "Number", "Count", "Volume (l)"])
        addresses = [each for each in zip(homes.street, homes.number, strict=True) if all(each)]
        for row, address in enumerate(addresses, start=1):
            table.writerow([f"B{row:03}", *address, 1 + row % 3, 240])
    studio.window.opening.open_sample("helsinki")
    studio.settle()
    studio.window.files.take([file])
    studio.take("preview")


def week(studio: Studio) -> None:
    studio.open("Baltimore")
    studio.window.do.board.setChecked(True)
    studio.window.findChild(QSplitter).setSizes([520, 175])
    studio.tab("Trucks")
    studio.settle()
    studio.workspace.go_to_rounds(Focus())
    studio.take("week")
    studio.workspace.go_to_rounds(Focus.on(studio.document.route.shifts[0].posting))
    studio.tab("Directions")
    studio.take("round")
    studio.document.focus_on(Focus())
    studio.look_at(39.2845, -76.5740, metres_per_px=7)
    studio.settle()
    studio.lasso(radius_px=35)
    assigning = studio.window.controls.assigning
    thursday = assigning.day.findText("Thursday")
    assigning.day.setCurrentIndex(thursday)
    assigning.day.activated.emit(thursday)
    studio.take("give")
    studio.window.toolbox.escape()


def traces(studio: Studio) -> None:
    """Of a simulated truck that leaves out one neighbourhood, and whose recorder fails once."""
    studio.open("Krems")
    project, lines = studio.document.project, studio.document.streets.lines
    collected = np.array(sorted(studio.document.route.covered))
    middles = lines.at(lines.middles(collected))
    northernmost = middles[np.argmin(middles[:, 1])]
    left_out = collected[np.argsort(np.hypot(*(middles - northernmost).T))[:25]]
    edits = {project.network.streets[each].id: api.StreetEdit(collect="none") for each in left_out}
    hasty = replace(project.settings, time_limit_s=1, objective="time")
    driven = api.plan(replace(project.with_edits(edits), settings=hasty))
    trace = recorded(driven, every_s=5, noise_m=4, rng=np.random.default_rng(0))
    fixes = np.column_stack([trace.time_s, trace.lat, trace.lon])
    file = studio.projects / "Truck 1.csv"
    heard = np.delete(fixes, slice(len(fixes) // 2, len(fixes) // 2 + 48), axis=0)
    np.savetxt(file, heard, fmt="%d,%.6f,%.6f", header="time,lat,lon", comments="")
    studio.window.files.take([file])
    studio.take("traces")


def sheets(studio: Studio) -> None:
    """A page of the full sheet beside one of the compact sheet."""
    _, planned = api.load_project(studio.project_file("Baltimore"))
    scene = Scene.of_route(planned)
    pages = []
    for kind, page in (("full", 2), ("compact", 1)):
        pdf = studio.projects / f"{kind}.pdf"
        write_pdf(pdf, kind, scene, kind, partial(Sheet.of_round, index=0), UNWATCHED)
        options = f"-png -r 80 -f {page} -singlefile".split()
        subprocess.run(["pdftoppm", *options, pdf, pdf.with_suffix("")], check=True)
        pages.append(Image.open(pdf.with_suffix(".png")))
    width, height = pages[0].size
    both = Image.new("RGB", (2 * width + 30, height + 20), "lightgrey")
    for number, image in enumerate(pages):
        both.paste(image, (10 + number * (width + 10), 10))
    save_small(both, "sheets")


SCENES: dict[str, Callable[[Studio], None]] = {
    scene.__name__: scene for scene in (route, points, preview, week, traces, sheets)
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder with maps/ and elevation/")
    parser.add_argument("projects", type=Path, help="a folder that keeps the planned projects")
    parser.add_argument("--only", nargs="+", choices=SCENES, default=list(SCENES))
    arguments = parser.parse_args()
    arguments.projects.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(ROUTEAPP_HOME=home, ROUTEAPP_OFFLINE="1")
        studio = Studio(arguments.data, arguments.projects)
        for name in arguments.only:
            SCENES[name](studio)
        studio.workspace.autosave.close()
        return finish(studio.window, 0)


if __name__ == "__main__":
    sys.exit(main())
