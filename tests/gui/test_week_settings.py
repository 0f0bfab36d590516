"""Setting up a week. With no depot, nothing is planned."""

import json
from dataclasses import replace

import pytest
import shapely
from PySide6.QtCore import QPoint

from routeapp.gui.files.attribute_dialog import AttributeDialog
from routeapp.gui.map.overlays.legend import legend_entries
from routeapp.gui.points.point_dialog import WEEK_TEXTS, PointDialog
from routeapp.gui.settings.fractions_dialog import FractionsDialog
from routeapp.gui.settings.rounds_dialog import RoundsDialog
from routeapp.gui.settings.truck_types_dialog import TruckTypesDialog
from routeapp.gui.sites.tips_dialog import TipsDialog
from routeapp.gui.state.command import Command
from routeapp.gui.week.commands import set_day_zones
from routeapp.project.calendar.frequencies import DAILY
from routeapp.project.points import Points
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.truck_type import TruckType
from routeapp.project.week import DayZone, TipTerms
from routeapp.streets.areas import square_around


@pytest.fixture
def week(user, town):
    user.load(*town, fleet=Fleet(days=3))
    return user


def fleet_of(user):
    return user.document.project.settings.fleet


def add_points(user, **columns):
    places = [user.sketch.at(name) for name in ("b2", "c2")]
    lat, lon = [place.lat for place in places], [place.lon for place in places]
    points = Points.of(id=["1", "2"], lat=lat, lon=lon, **columns)
    user.document.do(Command("Add points", lambda project: replace(project, points=points)))


def test_each_setting_appears_when_it_means_something(user, town):
    user.load(*town)
    user.tab("Trucks")
    panel = user.sidebar.trucks
    editors = panel.limits.editors | panel.work.editors

    def shown():
        return {
            path.removeprefix("fleet.") for path, editor in editors.items() if editor.isVisible()
        }

    assert shown() == {"capacity_kg", "shift_h"}
    user.click(editors["fleet.capacity_kg"].switch)
    assert shown() == {"capacity_kg", "shift_h", "waste_kg_per_km", "days"}
    user.click(panel.rounds)
    dialog = user.dialog(RoundsDialog)
    editors |= dialog.clock.editors | dialog.sharing.editors
    assert {"start", "break_min"} <= shown()
    assert not {"compactness", "keep_rounds", "break_window"} & shown()
    user.click(editors["fleet.shift_h"].switch)
    user.click(editors["fleet.break_min"].switch)
    assert {"compactness", "break_window"} <= shown()
    assert "keep_rounds" not in shown()
    assert not user.window.drawer.isVisible()
    user.type(editors["fleet.days"], "5")
    assert user.window.drawer.board.isVisible()
    user.press("Ctrl+Z")
    assert not user.window.drawer.isVisible()


def test_a_time_is_tidied_and_a_wrong_one_is_explained(week):
    week.menu("Route", "Clock and rounds")
    form = week.dialog(RoundsDialog).clock
    start = form.editors["fleet.start"]
    week.type(start, "6.15 am")
    assert fleet_of(week).start == start.text() == "06:15"
    week.type(start, "dawn")
    assert (fleet_of(week).start, form.problem.isVisible()) == ("06:15", True)
    assert "'dawn' is not a time" in form.problem.text()
    week.type(start, " ")
    assert (fleet_of(week).start, form.problem.isVisible()) == (None, False)


@pytest.mark.parametrize(
    ("typed", "weekdays", "shown"),
    [
        ("5", (1, 2, 3, 4, 5), "Mon–Fri"),
        ("su-th", (7, 1, 2, 3, 4), "Sun–Thu"),
        ("lunes, jueves", (1, 4), "Mon, Thu"),
        ("Sat", (6,), "Sat"),
        (" ", (1,), ""),
    ],
)
def test_the_working_days_are_a_number_or_their_names(user, town, typed, weekdays, shown):
    user.load(*town, fleet=Fleet(shift_h=8, work_days="Tu-Sa"))
    user.tab("Trucks")
    form = user.sidebar.trucks.work
    days = form.editors["fleet.days"]
    for wrong, complaint in (("8", "1 to 7 working days"), ("soon", "'soon' is not a day")):
        user.type(days, wrong)
        assert complaint in form.problem.text()
    user.type(days, typed)
    assert (fleet_of(user).weekdays, days.text()) == (weekdays, shown)
    user.press("Ctrl+Z")
    assert days.text() == "Tue–Sat"


def test_several_starts_are_shifts(week):
    week.menu("Route", "Clock and rounds")
    form = week.dialog(RoundsDialog).clock
    start = form.editors["fleet.start"]
    week.type(start, "6:00 14:00; 10 pm")
    assert start.text() == "06:00, 14:00, 22:00"
    assert fleet_of(week).shift_starts == ("06:00", "14:00", "22:00")
    week.type(start, "01:00, 02:00, 03:00, 04:00")
    assert "up to 3 shifts" in form.problem.text()
    week.type(start, "7:30")
    assert fleet_of(week) == Fleet(days=3, start="07:30")


def test_how_often_is_set_for_all_for_a_fraction_and_for_a_street(week):
    week.menu("Route", "Clock and rounds")
    dialog = week.dialog(RoundsDialog)
    week.choose(dialog.sharing.editors["fleet.per_week"], "Twice a week")
    dialog.close()
    assert fleet_of(week).per_week == 2

    week.menu("Route", "Fractions")
    dialog = week.dialog(FractionsDialog)
    choices = "As all: twice a week", "Once a week", "Daily", "Every four weeks"
    for name, choice in zip("abcd", choices, strict=True):
        week.click(dialog.add)
        dialog.rows[-1].name.setText(name)
        week.choose(dialog.rows[-1].how_often, choice)
    week.click(dialog.save)
    frequencies = [
        (fraction.every_weeks, fraction.per_week) for fraction in fleet_of(week).fractions
    ]
    assert frequencies == [(1, None), (1, 1), (1, DAILY), (4, None)]

    week.document.select([week.street("b2 c2")])
    week.choose(week.sidebar.street.week.per_week, "Daily")
    assert week.edit_of("b2 c2").per_week == DAILY


def test_with_one_day_nothing_asks_how_often(user, town):
    user.load(*town, fleet=Fleet(shift_h=8))
    user.document.select([user.street("b2 c2")])
    user.menu("Route", "Clock and rounds")
    editors = user.dialog(RoundsDialog).sharing.editors
    hidden = editors["fleet.per_week"], editors["fleet.plan_the_rest"]
    assert not any(editor.isVisible() for editor in (*hidden, user.sidebar.street.week.per_week))


def test_a_zone_s_day_is_added_to_named_working_days(user, town):
    user.load(*town, fleet=Fleet(work_days="Su-Tu"))
    area = square_around(user.sketch.at("a2"), 150)
    user.document.do(set_day_zones((DayZone("West", area, "Thursday"),)))
    assert set(fleet_of(user).weekdays) == {7, 1, 2, 4}


@pytest.mark.parametrize(("day", "weekdays"), [("Su-Th", (7, 1, 2, 3, 4)), ("Wed", (1, 2, 3))])
def test_zones_lengthen_a_week_from_monday_as_on_the_command_line(user, town, day, weekdays):
    user.load(*town, fleet=Fleet(days=2))
    area = square_around(user.sketch.at("a2"), 150)
    user.document.do(set_day_zones((DayZone("West", area, day),)))
    assert fleet_of(user).weekdays == weekdays


def test_truck_types_are_loaded_added_edited_and_removed(week, pick, tmp_path):
    (path := tmp_path / "fleet.csv").write_text(
        "name,count,capacity_kg\nLarge,2,9000\nOld,1,5000\nTotal,3,\n"
    )
    pick(path)
    week.menu("Route", "Truck types")
    dialog = week.dialog(TruckTypesDialog)
    week.click(dialog.load)
    week.settle()
    assert dialog.notes.isVisible()
    assert "row 4 was taken for a total" in dialog.notes.text()
    dialog.columns[1].remove.click()
    week.click(dialog.add)
    small = dialog.columns[1]
    small.name.setText("Small")
    small.fractions.setText("glass, paper")
    small.one_side.click()
    for width, complaint in (("narrow", "'narrow'; give a number"), ("21", "width (m)")):
        small.figures["width_m"].setText(width)
        week.click(dialog.save)
        assert complaint in dialog.problem.text()
    assert not fleet_of(week).types
    small.figures["width_m"].setText("2.1")
    week.click(dialog.save)
    assert fleet_of(week).types == (
        TruckType("Large", count=2, capacity_kg=9000),
        TruckType("Small", width_m=2.1, fractions=("glass", "paper"), one_side=True),
    )
    week.press("Ctrl+Z")
    assert not fleet_of(week).types


def test_points_with_no_fraction_stay_apart_when_another_is_made_fortnightly(week):
    add_points(week, fraction=["glass", ""])
    week.menu("Route", "Fractions")
    week.click(week.dialog(FractionsDialog).save)
    assert not fleet_of(week).fractions

    week.menu("Route", "Fractions")
    dialog = week.dialog(FractionsDialog)
    week.choose(dialog.rows[0].how_often, "Every other week")
    week.click(dialog.add)
    week.click(dialog.save)
    assert "no name" in dialog.problem.text()
    dialog.rows[2].name.setText("paper")
    dialog.rows[2].waste.setText("80")
    week.click(dialog.save)
    wanted = Fraction("glass", fortnightly=True), Fraction("residual"), Fraction("paper", 80)
    assert fleet_of(week).fractions == wanted


def test_a_tips_terms_go_where_it_goes(week):
    week.press("T")
    week.click_map("b2")
    week.menu("Route", "The tips")
    dialog = week.dialog(TipsDialog)
    dialog.rows[0].hours.setText("mornings")
    week.click(dialog.save)
    assert "cannot be read as hours" in dialog.problem.text()
    dialog.rows[0].hours.setText("07:00-12:00")
    week.click(dialog.save)

    head = QPoint(0, -12)
    week.drag(week.pixel("b2") + head, week.pixel("b2 c2"), week.pixel("c2") + head)
    (tip,) = week.document.project.tips
    assert tip.distance_m(week.sketch.at("c2")) < 3
    assert week.document.project.tip_terms == (TipTerms(tip, "07:00-12:00"),)
    week.click_map(week.pixel("c2") + head)
    assert (week.document.project.tips, week.document.project.tip_terms) == ((), ())


def test_a_street_gets_a_day_a_truck_and_hours(week):
    week.press("V")
    week.click_map("b2 c2")
    rows = week.sidebar.street.week
    week.choose(rows.day, "Wednesday")
    week.choose(rows.truck, "Truck 1")
    week.type(rows.hours, "never on Sunday")
    assert rows.problem.isVisible()
    week.type(rows.hours, "not 07:30-08:30")
    edit = week.edit_of("b2 c2")
    assert (edit.day, edit.truck, edit.hours) == ("Wednesday", 1, "not 07:30-08:30")
    week.menu("Edit", "Set the selection free")
    assert week.edit_of("b2 c2") == replace(edit, day="", truck=None)


@pytest.mark.parametrize(
    ("listed", "wanted"),
    [
        ({"earliest": ["09:00", ""]}, {"earliest": "08:00", "latest": "10:00", "per_week": "2"}),
        ({}, {"hours": "07:00-09:00, 14:00-16:00", "per_week": "daily"}),
        ({"week": ["A", ""]}, {"week": "C", "hours": "not 12:00-13:00", "per_week": "monthly"}),
    ],
)
def test_a_point_gets_its_days_hours_and_truck(week, listed, wanted):
    add_points(week, **listed)
    week.document.choose_points([1])
    week.press("F2")
    dialog = week.dialog(PointDialog)
    wanted = {"day": "Mon", "truck": "1", **wanted}
    assert dialog.texts.keys() & WEEK_TEXTS.keys() == wanted.keys()
    for name, text in wanted.items():
        dialog.texts[name].setText("soon")
        week.click(dialog.save)
        assert "'soon'" in dialog.problem.text()
        dialog.texts[name].setText(text)
    week.click(dialog.save)
    assert {name: getattr(week.document.project.points, name)[1] for name in wanted} == wanted


def test_days_come_from_the_chosen_attribute_of_zones_and_can_be_removed(week, pick, tmp_path):
    features = [
        {
            "type": "Feature",
            "properties": {"name": name, "refuse": refuse, "recycling": recycling},
            "geometry": shapely.geometry.mapping(square_around(week.sketch.at(name), 150)),
        }
        for name, refuse, recycling in (("a2", "Monday", "Tuesday"), ("d2", "Tuesday", "Friday"))
    ]
    pick(path := tmp_path / "zones.geojson")
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    week.menu("Map", "Take days from zones")
    week.settle()
    dialog = week.dialog(AttributeDialog)
    week.choose(dialog.attribute, "recycling: Friday")
    week.click(dialog.use)
    week.settle()
    assert [zone.day for zone in week.document.project.day_zones] == ["Tuesday", "Friday"]
    assert fleet_of(week).days == 5
    assert "now has 5 days" in week.message
    assert "Zone with a fixed day" in [entry.text for entry in legend_entries(week.canvas.scene)]
    week.menu("Map", "Remove the zones")
    assert not week.document.project.day_zones
