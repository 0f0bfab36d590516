"""The folder of rounds, the compact sheet, and what the picture shows of streets out of reach."""

import re
import shutil
import subprocess

import gpxpy
import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage

from routeapp.errors import StoppedError
from routeapp.formats.writing.file_names import round_stems
from routeapp.formats.writing.gpx.options import GpxOptions
from routeapp.gui.look.theme import LIGHT
from routeapp.gui.printing import compact
from routeapp.gui.printing.export import export_picture
from routeapp.gui.printing.folder import export_folder
from routeapp.route.directions.instructions import instructions
from routeapp.route.reports.round_words import name_of_round
from routeapp.runtime.progress import Watcher
from routeapp.words.quantities import format_length
from tests.formats.test_round_names import LONG, named_week
from tests.handmade_week import AWKWARD, handmade_week
from tests.maps import grid
from tests.planning.helpers import drive

pytestmark = pytest.mark.usefixtures("qapp")


def text_of(path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext, from poppler-utils, is not installed")
    return subprocess.check_output(["pdftotext", "-raw", path, "-"]).decode()


def pages(path):
    """Return each page's text without spaces, since a reader of PDF only guesses where they are."""
    return [squeezed(page) for page in text_of(path).split("\f")[:-1]]


def squeezed(text):
    return re.sub(r"\s", "", text)


@pytest.fixture(scope="module")
def with_an_island():
    sketch = grid(3, 3)
    sketch.points |= {"p": (4000, 0), "q": (4000, 300)}
    sketch.ids |= {"p": 90, "q": 91}
    return drive(sketch.way("p q", name="Island"), "b1")[0]


@pytest.mark.parametrize("kind", ["full", "compact"])
def test_each_round_has_its_own_sheet_and_track(kind, tmp_path):
    week = handmade_week()
    export_folder(week, tmp_path, kind=kind, gpx=GpxOptions(navigator="osmand"))
    assert len(list(tmp_path.glob("[!.]*"))) == 2 * len(week.shifts) + 1
    (overview,) = pages(tmp_path / "Overview.pdf")
    assert "MondayTuesdayWednesday" in overview
    assert "page" not in overview
    for round_route, stem in zip(week.by_truck, round_stems(week), strict=True):
        sheet = pages(tmp_path / f"{stem}.pdf")
        assert len(sheet) == (1 if kind == "compact" else 2)
        assert all(page.startswith(squeezed(name_of_round(round_route))) for page in sheet)
        gpx = gpxpy.parse((tmp_path / f"{stem}.gpx").read_text(encoding="utf-8"))
        assert gpx.routes[0].name.startswith(name_of_round(round_route))
        assert gpx.length_2d() == pytest.approx(round_route.length_m, rel=0.01)


def test_one_truck_gets_a_folder_too(with_an_island, tmp_path):
    export_folder(with_an_island, tmp_path, kind="compact")
    names = sorted(path.name for path in tmp_path.glob("[!.]*"))
    assert names == ["Overview.pdf", "Route.gpx", "Route.pdf"]
    front, notes = pages(tmp_path / "Overview.pdf")
    assert squeezed(f"A 1 street: {with_an_island.cut_off[0].cause}")[:40] in front
    assert "Island" in notes


def test_a_stopped_export_leaves_no_folder(tmp_path):
    shares = []
    watcher = Watcher(lambda _, share: shares.append(share), lambda: any(shares))
    with pytest.raises(StoppedError):
        export_folder(handmade_week(), tmp_path / "week", watcher, "compact")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("line_px", [compact.LINE_PX, 400])
def test_the_compact_sheet_has_every_street_in_order(line_px, tmp_path, monkeypatch):
    monkeypatch.setattr(compact, "LINE_PX", line_px)
    week = handmade_week()
    export_picture(week, tmp_path / "week.pdf", kind="compact")
    board, *lists = pages(tmp_path / "week.pdf")
    assert (len(lists) == 3) == (line_px < 400)
    assert squeezed(AWKWARD) in lists[0]
    for page, round_route in zip(re.findall(r"page(\d)", board), week.by_truck, strict=True):
        assert lists[int(page) - 2].startswith(squeezed(name_of_round(round_route)))
    rest = "".join(lists)
    for row in (row for round_route in week.by_truck for row in instructions(round_route)):
        text = row.onto.street if row.onto and row.turn != "depart" else row.text
        distance = format_length(row.distance_m) if row.distance_m else ""
        for words in (row.time, text, distance):
            assert squeezed(words) in rest, row
        rest = rest.partition(squeezed(text))[2]


def test_the_compact_sheet_has_every_stop(with_an_island, tmp_path):
    export_picture(with_an_island, tmp_path / "r.pdf", kind="compact")
    sheet, notes = pages(tmp_path / "r.pdf")
    spans = re.findall(r"Stops?(\d+)(?:–(\d+))?at", sheet)
    numbers = [n for first, last in spans for n in range(int(first), int(last or first) + 1)]
    assert numbers == list(range(1, len(with_an_island.stops) + 1))
    assert "Seepage2" in sheet
    assert "Island" in notes


def test_the_picture_shows_a_far_street_that_is_out_of_reach(with_an_island, tmp_path):
    export_picture(with_an_island, tmp_path / "map.png")
    image = QImage(str(tmp_path / "map.png")).convertToFormat(QImage.Format.Format_RGB32)
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1)
    far_side = pixels[:, image.width() * 9 // 10 :]
    assert (far_side == QColor(LIGHT.unreachable).rgb()).sum() > 50


@pytest.mark.parametrize("kind", ["full", "compact"])
def test_sheets_have_the_town_s_names_and_a_long_one_leaves_room_for_the_day(kind, tmp_path):
    week = named_week()
    export_folder(week, tmp_path, kind=kind)
    _, short, long = (pages(tmp_path / f"{stem}.pdf")[0] for stem in round_stems(week))
    assert short.startswith("MillLane3(truck2)onMonday")
    assert "12(truck1)onThursday" in long
    assert squeezed(LONG) in long
    assert "MillLane3" in pages(tmp_path / "Overview.pdf")[0]
