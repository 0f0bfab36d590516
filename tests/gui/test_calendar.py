"""Working days, shifts, cycles of weeks and large fleets, on weeks that are made by hand."""

from dataclasses import replace

import pytest
import shapely
from PySide6.QtTest import QTest

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.layers.round_tags import tag_text
from routeapp.gui.map.overlays.legend import Detail, legend_entries
from routeapp.gui.map.shapes.day_sets import days_in
from routeapp.gui.points.columns import POINT_LAYOUT
from routeapp.gui.points.descriptions import point_lines
from routeapp.gui.points.table_data import PointTableData
from routeapp.gui.printing.heading import sheet_warnings
from routeapp.gui.week import commands as week_commands
from routeapp.gui.week.board_painter import lock_place
from routeapp.gui.week.focus import Focus
from routeapp.project.points import Points
from routeapp.project.settings.fraction import Fraction
from routeapp.project.week import RoundKey
from routeapp.route.evaluate import evaluate
from routeapp.route.itinerary import Itinerary
from tests.gui.calendars import (
    SUNDAY,
    THREE_SHIFTS,
    four_weeks,
    large_fleet,
    repeated,
    several_times_a_week,
)
from tests.gui.test_board import click_heading, legend, show
from tests.gui.user import LEFT, PLAIN
from tests.handmade_week import plain_fleet


def offered(choice):
    return [choice.itemText(number) for number in range(choice.count())]


def in_sight(view, line, place):
    return view.viewport().rect().contains(view.visualRect(view.model().index(line, place)))


def street_of(route, index):
    return next(step.street for step in route.by_truck[index].steps if step.kerbside)


def test_the_board_has_the_working_days_of_four_weeks_and_a_row_for_each_shift(user):
    trucks, days, cells = show(user, four_weeks()).cells
    assert [truck.title for truck in trucks] == [f"Truck 1, shift {n}" for n in (1, 2, 3)]
    assert [days[n].title for n in (0, 1, 19)] == [
        "Sunday, week A",
        "Monday, week A",
        "Thursday, week D",
    ]
    weekly, fortnightly = {(0, n): 0 for n in (0, 5, 10, 15)}, {(1, 6): 1, (1, 16): 1}
    assert {at: cell.round for at, cell in cells.items()} == weekly | fortnightly | {(2, 14): 2}
    assert [cells[at].detail[:5] for at in ((0, 0), (1, 6), (2, 14))] == ["06:00", "14:00", "22:30"]
    assert user.window.minimumSizeHint().width() <= 1366


def test_a_day_of_week_d_a_shift_and_a_round_can_be_shown_alone(user):
    show(user, four_weeks())
    rounds = user.window.playback_bar.rounds
    for text, index in (
        ("Monday, week D", 1),
        ("Shift 1, from 06:00", 0),
        ("Truck 1 on Thursday, week C of four, shift 3 (bulky)", 2),
    ):
        user.choose(rounds, text)
        assert user.document.shown_round == index
    user.choose(rounds, "Sunday, week D")
    assert in_sight(user.window.drawer.board.view, 0, 15)
    assert "Thursday, week A" not in offered(rounds)
    assert offered(rounds).index("Sunday, week A") < offered(rounds).index("Monday, week B")


def test_clock_times_count_from_each_round_s_own_start(user):
    route = four_weeks()
    show(user, route)
    user.tab("Directions")
    departures = [row for row in user.sidebar.directions.list.rows if row.icon == "turn-depart"]
    assert [row.detail.split(" · ")[1] for row in departures] == ["06:00", "14:00", "22:30"]

    user.workspace.playback.seek(sum(shift.length_m for shift in route.shifts[:2]) + 0.1)
    assert user.window.playback_bar.position.text().endswith("Thu C/4 22:30")

    user.document.select([street_of(route, 2)])
    assert "week C of four, shift 3 (bulky), at 22:3" in user.sidebar.street.outcome.text()

    user.menu("View", "Trips")
    trips = user.window.drawer.trips.view
    last = {
        trips.horizontalHeaderItem(n).text(): trips.item(trips.rowCount() - 1, n).text()
        for n in range(trips.columnCount())
    }
    assert (last["Day"], last["Shift"], last["From"]) == ("Thu C/4", "3", "22:30")


def test_a_lock_holds_one_shift_and_assigning_offers_the_working_days(user, hold):
    hold().heed_stop = True
    route = large_fleet(2, 2, THREE_SHIFTS)
    board = show(user, route)
    user.workspace.assigner.toggle_lock(board.cells.cells[1, 0].round)
    assert [lock.round_key for lock in user.document.project.locks] == [RoundKey(1, 1, shift=2)]
    assert [board.look_at(line, 0).is_locked for line in range(3)] == [False, True, False]

    board = show(user, four_weeks())
    user.document.select(user.document.route.covered)
    days = offered(user.window.controls.assigning.day)
    assert (days[1], days[-1], "Friday" in days) == ("Sunday", "Thu, week D", False)
    menu = board.menu_for(0, 12)
    assert menu.actions()[0].text() == "Give the selection to truck 1 on Tuesday, week C"


def test_the_shifts_of_a_single_day_are_the_board_s_columns(user):
    board = show(user, large_fleet(17, 1, THREE_SHIFTS))
    assert board.isVisible()
    assert (len(board.cells.trucks), len(board.cells.cells)) == (17, 51)
    assert board.cells.days[1].title == "Shift 2, from 14:00"
    click_heading(board.view.horizontalHeader(), 1)
    assert {round_key.shift for round_key in user.document.shown.round_keys} == {2}
    click_heading(board.view.verticalHeader(), 1)
    assert user.window.playback_bar.rounds.currentText() == "Truck 2, all day"
    assert legend(user)[:3] == [f"Truck 2, shift {shift}" for shift in (1, 2, 3)]
    shown = user.document.shown
    assert shown.round_colours.tolist() == [0, 1, 2]
    assert sorted(tag_text(shown, patch, 3) for patch in shown.territory_pieces) == [
        f"Truck 2, {start}" for start in THREE_SHIFTS
    ]


@pytest.mark.parametrize(("trucks", "starts"), [(50, THREE_SHIFTS[:1]), (17, THREE_SHIFTS)])
def test_a_large_board_is_slim_and_scrolls_to_the_round_shown(user, hold, trucks, starts):
    hold().heed_stop = True
    board = show(user, large_fleet(trucks, 6, starts))
    view, last = board.view, (trucks * len(starts) - 1, 5)
    assert view.horizontalScrollBar().maximum() == 0
    assert in_sight(view, 5, 5)
    assert not in_sight(view, *last)

    round_key = board.cells.cells[last].round_key
    user.workspace.go_to_rounds(Focus.on(round_key))
    assert in_sight(view, *last)
    lock = lock_place(view.visualRect(view.model().index(*last)), is_slim=True)
    QTest.mouseClick(view.viewport(), LEFT, PLAIN, lock.center())
    assert [lock.round_key for lock in user.document.project.locks] == [round_key]


def test_a_round_that_repeats_is_drawn_once_in_the_colour_of_its_days(user):
    route = several_times_a_week()
    board, shown = show(user, route), user.document.shown
    assert legend(user)[:4] == ["Days · first day's truck", "Mon, Wed, Fri", "Tue, Thu", "Thursday"]
    assert sorted(tag_text(shown, patch, 3) for patch in shown.territory_pieces) == [
        "Mon, Wed, Fri, truck 1",
        "Thu, truck 3",
        "Tue, Thu, truck 2",
    ]
    areas = [patch.area for patch in shown.territory_pieces]
    assert sum(area.area for area in areas) == pytest.approx(shapely.union_all(areas).area)
    assert shown.traced.sum() == len(plain_fleet().steps)

    colours = {at: board.look_at(*at).colour for at in board.cells.cells}
    assert colours[0, 0] == colours[0, 2] == colours[0, 4]
    assert colours[2, 3] == LIGHT.trucks[3]
    assert len(set(colours.values())) == 3
    click_heading(board.view.verticalHeader(), 1)
    assert board.look_at(1, 1).colour == colours[1, 1]

    user.document.select([street_of(route, 0)])
    assert user.sidebar.street.outcome.text().endswith("\nTruck 1 on Mon, Wed, Fri, at 06:00")
    click_heading(board.view.horizontalHeader(), 2)
    (wednesday,) = user.document.shown.territory_pieces
    around = shapely.union_all(user.document.shown.other_territories)
    assert around.area > 0
    assert (around & wednesday.area).area < 1e-3 * around.area


def test_days_are_listed_in_the_order_of_the_working_week(user):
    days = (SUNDAY, 1, 2, 3, 4)
    rounds = {RoundKey(1, day): 0 for day in days} | {RoundKey(2, 2): 1, RoundKey(2, SUNDAY): 2}
    show(user, repeated(rounds, work_days="Su-Th"))
    assert legend(user)[1:4] == ["Sunday", "Sun–Thu", "Tuesday"]


def test_the_two_sides_of_a_street_on_two_days_are_no_repeat(user):
    route = repeated({RoundKey(1, 1): 0, RoundKey(1, 2): 0}, days=2)
    half = len(route.steps) // 2
    back = [replace(step, from_m=step.to_m, to_m=step.from_m) for step in route.steps[:half]]
    route = replace(route, steps=(*route.steps[:half], *back[::-1]))
    for rule, days in (("kerbside", ["Mon, Tue", "Depot"]), ("both-sides", ["Monday", "Tuesday"])):
        project = replace(route.project, settings=replace(route.project.settings, collect=rule))
        show(user, replace(route, project=project))
        assert legend(user)[:2] == days


def test_from_afar_the_legend_has_only_the_days_of_the_first_listed_fraction(user):
    rounds = {RoundKey(1, 2, "", "glass"): 0} | {RoundKey(1, day, "", "food"): 0 for day in (1, 3)}
    show(user, repeated(rounds, days=3, fractions=(Fraction("food"), Fraction("glass"))))
    assert legend(user)[:3] == ["Territories: food", "Mon, Wed", "Tuesday"]
    from_afar = legend_entries(user.canvas.scene, Detail(drives=False))
    assert [entry.text for entry in from_afar] == ["Territories: food", "Mon, Wed", "Depot"]


def test_a_turn_round_is_listed_with_its_round_and_how_far_along_that_it_lies(user):
    route = several_times_a_week()
    steps, second = list(route.steps), route.shifts[1].first_step + 1
    steps[second] = replace(steps[second], turn_round="junction")
    show(user, replace(route, steps=tuple(steps)))
    user.tab("Notices")
    assert user.sidebar.notices.list.rows[-1].detail == "Truck 1 on Wednesday, after 200 m"


def test_rare_sets_of_days_share_a_grey(user):
    plain = repeated({RoundKey(n + 1, day): n for n in range(3) for day in range(1, 8)}, days=7)
    # Each street is collected on the days that its number has as bits.
    steps = [
        replace(step, kerbside=step.kerbside and part.round_key.day in days_in(step.street + 1))
        for part in plain.by_truck
        for step in part.steps
    ]
    show(user, replace(plain, steps=tuple(steps)))
    assert "Other days" in legend(user)


@pytest.mark.parametrize(
    ("day", "wanted"),
    [
        (None, ["Mon, Wed, Fri", "Tue"]),
        ("Wednesday", ["Mon, Wed, Fri", "Wednesday"]),
        ("", ["", ""]),
    ],
)
def test_what_is_given_to_a_truck_can_keep_its_own_days(day, wanted):
    project = several_times_a_week().project
    lat, lon = project.network.lat[:2], project.network.lon[:2]
    points = Points.of(id=["1", "2"], lat=lat, lon=lon, day=["Mon, Wed, Fri", "Tue"])
    given = week_commands.assign([], [0, 1], 2, day).apply(replace(project, points=points)).points
    assert (given.day.tolist(), given.truck.tolist()) == (wanted, ["2", "2"])


def test_a_point_that_is_heavier_than_a_truck_says_in_how_many_loads_it_goes(user):
    plain = plain_fleet()
    step = plain.steps[0]
    place = plain.project.network.locate(step.move.start._replace(offset_m=100))
    points = Points.of(id=["skip"], lat=[place.lat], lon=[place.lon], waste_kg=[1500])
    fleet = replace(plain.project.settings.fleet, shift_starts=THREE_SHIFTS[:2])
    settings = replace(plain.project.settings, fleet=fleet)
    first = plain.itinerary.rounds[0]._replace(collecting=[0], lifting={0: [0]})
    rounds = [first._replace(round_key=RoundKey(shift=shift)) for shift in (1, 2)]
    project = replace(plain.project, points=points, settings=settings)
    board = show(user, evaluate(project, Itinerary(plain.depot, rounds)).route)
    assert [cell.load for cell in board.cells.cells.values()] == ["750 kg", "750 kg"]
    assert point_lines(user.canvas.scene, 0)[2:5] == [
        "Lifted at the kerb, in 2 loads",
        "Truck 1, shift 1, at 06:00",
        "Truck 1, shift 2, at 14:00",
    ]
    assert sheet_warnings(user.document.route.by_truck[1])[0].endswith("visit: Point skip, 750 kg.")
    data = PointTableData.of(project, user.document.planned)
    assert POINT_LAYOUT.columns["clock_time"].text(data, 0) == "06:00, 14:00"
    assert {"week", "hours", "per_week"} <= data.blank_column_codes()
