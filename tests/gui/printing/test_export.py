import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage

from routeapp.errors import InputError, StoppedError
from routeapp.gui.look.theme import LIGHT
from routeapp.gui.printing.export import export_picture
from routeapp.planning.planner import plan
from routeapp.project.project import Project
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.general import Settings
from routeapp.route.directions.turns import directions
from routeapp.route.reports.figures import figures_of
from routeapp.route.reports.trips import trip_figures
from routeapp.runtime.progress import Watcher
from routeapp.streets.samples import load_sample
from tests.limits import BRIEFLY, counted
from tests.maps import Sketch, grid

pytestmark = pytest.mark.usefixtures("qapp")


def planned(network, depot=None, **settings):
    return plan(Project(network, depot, Settings(**counted(BRIEFLY), **settings)))


@pytest.fixture(scope="module")
def route():
    return planned(load_sample("hill-town"))


@pytest.fixture
def printed(tmp_path):
    """Return a function that prints a route's sheet, and reads each page's text back."""
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext, from poppler-utils, is not installed")

    def pages(route):
        export_picture(route, tmp_path / "sheet.pdf")
        text = subprocess.check_output(["pdftotext", "-raw", tmp_path / "sheet.pdf", "-"]).decode()
        return [" ".join(page.split()) for page in text.split("\f")[:-1]]

    return pages


def squeezed(text):
    """Drop the spaces, since a reader of PDF only guesses where they are."""
    return re.sub(r"\s", "", text)


def test_the_sheet_has_the_totals_every_direction_in_order_and_page_numbers(route, printed):
    pages = printed(route)
    for figure in figures_of(route):
        assert squeezed(figure.caption + figure.text) in squeezed(pages[0])
    for number, page in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in page
        assert "Made-up streets" in page
    rest = squeezed("".join(pages[1:]))
    for number, direction in enumerate(directions(route), 1):
        _, found, rest = rest.partition(squeezed(f"{number}{direction.text}"))
        assert found, direction


def test_each_truck_has_a_section_where_the_first_page_says(printed):
    fleet = planned(grid(6, 6).network(), fleet=Fleet(capacity_kg=300, shift_h=1.2))
    pages = printed(fleet)
    starts = [int(page) - 1 for page in re.findall(r"min page (\d+)", pages[0])]
    assert len(starts) == len(fleet.by_truck) > 1
    sections = (pages[start:end] for start, end in pairwise([*starts, len(pages)]))
    for number, (truck, section) in enumerate(zip(fleet.by_truck, sections, strict=True), 1):
        assert all(page.startswith(f"Truck {number} of") for page in section)
        assert "Load" in section[0]
        for figures in trip_figures(truck):
            cells = [figures[name].text for name in ("trip", "load", "distance", "time")]
            assert squeezed("".join(["Trip", *cells])) in squeezed(section[0])
        directions_text = " ".join(section[1:])
        assert directions_text.count("Empty the truck") == len(truck.trips)
        assert re.search(rf"\b{truck.first_stop} (Street|Avenue)", directions_text)


def test_a_long_table_of_trips_gets_a_page_of_its_own(printed):
    route = planned(grid(7, 7).network(), fleet=Fleet(capacity_kg=160))
    assert len(route.trips) > 20
    assert printed(route)[1].count("Trip ") == len(route.trips)


def test_names_stay_text(printed):
    names = ["<b>Rue</b> &amp; Co", "Große Ståhl-Straße", "W" * 900]
    sketch = Sketch(
        a=(0, 0), b=(200, 0), c=(200, 200), d=(0, 200), e=(-90, 0), f=(290, 0), g=(290, 290)
    )
    for way, name in zip(["a b", "b c", "c d a"], names, strict=True):
        sketch.way(way, name=name)
    sketch.way("a e").way("b f").way("c g")
    network = replace(sketch.network(), name="<i>Town</i> & %1")
    cover, *parts = printed(planned(network, collect="kerbside"))
    assert "<i>Town</i> & %1" in cover
    for text in (*names[:2], "W" * 500, "Collect at the kerb"):
        assert squeezed(text) in squeezed("".join(parts))


def test_every_warning_and_every_street_out_of_reach_is_listed(printed):
    sketch = grid(3, 3)
    islands = [f"Island Road {number:03}" for number in range(700)]
    for number, name in enumerate(islands):
        for end, y in (("p", 900), ("q", 950)):
            sketch.points[f"{end}{number}"] = (number * 5, y)
            sketch.ids[f"{end}{number}"] = len(sketch.points)
        sketch.way(f"p{number} q{number}", name=name)
    warnings = tuple(f"Warning number {number}." for number in range(9))
    route = planned(replace(sketch.network(), warnings=warnings), sketch.at("a1"), turns="free")
    cover, _, *notes = printed(route)
    assert "banned turns" in cover
    assert "See page 3 for more warnings and streets out of reach" in cover
    everything = squeezed(cover + "".join(notes))
    assert [text for text in (*islands, *warnings) if squeezed(text) not in everything] == []


def test_a_route_that_never_leaves_the_depot(printed, tmp_path):
    sketch = Sketch(a=(0, 0), b=(100, 0)).way("a b", name="Only Street")
    route = planned(sketch.network(), sketch.at("a"))
    assert "Stay at the depot" in printed(route)[1]
    export_picture(route, tmp_path / "map.png")
    assert not QImage(str(tmp_path / "map.png")).isNull()


def test_the_picture_shows_the_route_when_drawn_on_a_worker(route, tmp_path):
    with ThreadPoolExecutor(1) as worker:
        worker.submit(export_picture, route, tmp_path / "Map.PNG").result()
    image = QImage(str(tmp_path / "Map.PNG")).convertToFormat(QImage.Format.Format_RGB32)
    pixels = np.frombuffer(image.constBits(), np.uint32)
    assert image.width() == 2400
    assert 0.005 < np.mean(pixels == QColor(LIGHT.route).rgb()) < 0.2


def test_the_stages_of_printing_are_messages(route, tmp_path):
    stages = []
    export_picture(route, tmp_path / "a.pdf", Watcher(lambda stage, _: stages.append(stage.code)))
    assert list(dict.fromkeys(stages)) == ["stage-laying-out-sheet", "stage-drawing-sheet"]


def test_stopping_keeps_the_old_file(route, tmp_path):
    path, shares = tmp_path / "sheet.pdf", []
    path.write_text("old")
    with pytest.raises(StoppedError):
        export_picture(
            route, path, Watcher(lambda _, share: shares.append(share), lambda: any(shares))
        )
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(("name", "message"), [("absent/a.pdf", "folder"), ("a.jpg", r"\.png or")])
def test_a_bad_path(route, tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        export_picture(route, tmp_path / name)


def test_needs_no_display(tmp_path):
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    town, sheet = grid(3, 3).write(tmp_path / "town.osm"), tmp_path / "sheet.pdf"
    command = [sys.executable, "-m", "routeapp", "plan", town, "--out", sheet]
    subprocess.run(command, env=environment, check=True, capture_output=True)
    assert sheet.read_bytes().rstrip().endswith(b"%%EOF")
