"""Nothing is cut off in what a title bar and a task bar leave of a screen of 1366 by 768."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication, QDialog

from routeapp.gui.map.overlays.legend import legend_entries
from routeapp.gui.map.overlays.legend_card import ROW_PX
from routeapp.gui.sites.commands import pin
from routeapp.gui.state.document import OpenedProject
from routeapp.gui.streets.commands import edit_streets
from routeapp.gui.week.commands import assign
from routeapp.project.points import Points
from routeapp.project.settings.fleet import Fleet
from tests.gui.calendars import four_weeks

HEIGHT_PX = 705


@pytest.fixture
def week(user, town):
    user.window.resize(1366, HEIGHT_PX)
    fleet = Fleet(days=5, shift_h=1, tipping_s=60, start="07:00", break_min=5, compactness=0.5)
    user.load(*town, depot="a1", collect="kerbside", fleet=fleet, iteration_limit=50)
    assert user.summary.alert.isVisible()
    return user


def test_the_settings_of_a_week_need_no_scrolling(week):
    for title in ("Plan", "Trucks"):
        week.tab(title)
        assert week.sidebar.tabs.currentWidget().verticalScrollBar().maximum() == 0, title
    for title in ("Truck and rules", "Clock and rounds"):
        week.menu("Route", title)
        dialog = week.dialog(QDialog)
        assert dialog.height() < HEIGHT_PX - 60, title
        dialog.close()


def test_the_settings_of_some_streets_need_no_scrolling_on_the_whole_screen(user):
    route = four_weeks()
    user.window.resize(1366, 768)
    user.document.open(OpenedProject.of(route.project, route))
    user.document.select([0, 1])
    user.settle()
    assert user.sidebar.street.week.per_week.isVisible()
    assert user.sidebar.tabs.currentWidget().verticalScrollBar().maximum() == 0


def test_a_point_with_all_its_rows_fits(user):
    project = four_weeks().project
    lat, lon = project.network.lat[:1], project.network.lon[:1]
    points = Points.of(id=["1"], lat=lat, lon=lon, earliest=["08:00"])
    user.document.open(OpenedProject.of(replace(project, depot=None, points=points)))
    user.document.choose_points([0])
    user.press("F2")
    assert user.dialog(QDialog).height() < HEIGHT_PX - 60


def test_a_legend_that_is_taller_than_the_map_takes_more_columns(week):
    week.document.do(pin("tips", week.sketch.at("d3")))
    week.document.do(pin("pinned_stops", week.sketch.at("b2")))
    week.document.do(edit_streets("Open", [week.street("c2 c3")], opened=True))
    for names, day in (("a2 b2", "Monday"), ("b2 c2", "Wednesday"), ("c2 d2", "Friday")):
        week.document.do(assign([week.street(names)], [], None, day))
    week.settle()
    week.window.resize(1366, 400)
    QApplication.processEvents()
    week.canvas.grab()
    rows = len(legend_entries(week.canvas.scene))
    assert rows * ROW_PX > week.canvas.height() - 60
    assert week.canvas.rect().contains(week.canvas.legend.rect.toRect())
    assert week.canvas.legend.rect.top() >= 60


def test_a_dialog_that_grows_stays_on_the_screen(user, town):
    user.load(*town)
    user.menu("Route", "Truck types")
    dialog = user.dialog(QDialog)
    screen, height_px = dialog.screen().availableGeometry(), dialog.height()
    dialog.move(0, screen.bottom() - height_px - 40)
    user.click(dialog.add)
    user.wait_for(lambda: dialog.height() > height_px + 100)
    assert dialog.frameGeometry().bottom() <= screen.bottom()
