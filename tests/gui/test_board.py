"""The board, the territories and the clock, on a week that is made by hand."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.overlays.legend import legend_entries
from routeapp.gui.state.command import Command
from routeapp.gui.state.document import OpenedProject, PlannedRoute
from routeapp.gui.week.focus import EVERYTHING
from routeapp.project.notices import Notice
from routeapp.project.week import RoundKey
from routeapp.route.timetable import timetable
from routeapp.words import Listing, Message, Quantity
from routeapp.words.language import PSEUDO, speaking
from tests.gui.user import LEFT, PLAIN
from tests.handmade_week import AWKWARD, ROUND_KEYS, handmade_week, plain_fleet, posted
from tests.limits import BRIEFLY
from tests.words.messages import arguments_of


def show(user, route):
    user.document.open(OpenedProject.of(route.project, route))
    user.settle()
    return user.window.drawer.board


@pytest.fixture
def board(user):
    return show(user, handmade_week())


def click_heading(header, section):
    along = header.sectionViewportPosition(section) + 12
    at = QPoint(along, 8) if header.width() > header.height() else QPoint(8, along)
    QTest.mouseClick(header.viewport(), LEFT, PLAIN, at)


def legend(user):
    return [entry.text for entry in legend_entries(user.canvas.scene)]


def too_long(round_key):
    name, duration = round_key.title_in(plain_fleet().project.settings.fleet), Quantity(32_400, "s")
    message = Message("round-longer-than-shift", round=name, duration=duration)
    return Notice("shift", message, rounds=(round_key,))


def test_a_plain_fleet_has_no_board(user):
    assert not show(user, plain_fleet()).isVisible()
    assert not user.window.do.board.isVisible()
    assert legend(user)[:3] == ["Truck 1", "Truck 2", "Truck 3"]


def test_a_fortnight_has_two_weeks_and_a_weekly_round_stands_in_both(user, board):
    assert board.isVisible()
    trucks, days, cells = board.cells
    assert [truck.totals for truck in trucks[:3]] == [AWKWARD, "Small, not needed", "Small"]
    assert [days[n].title for n in (0, 4)] == ["Monday, week A", "Tuesday, week B"]
    rounds = {place: cell.round for place, cell in cells.items()}
    assert rounds == {(0, 0): 0, (0, 3): 0, (0, 4): 1, (2, 1): 2, (2, 4): 2}
    route = user.document.route
    assert cells[0, 4].detail == f"06:30–{route.clock_time(route.shifts[1].duration_s)} · glass"
    tuesday_h = (route.shifts[1].duration_s + route.shifts[2].duration_s) / 3600
    assert days[4].totals.startswith(f"{tuesday_h:.1f} h")
    assert user.window.minimumSizeHint().width() <= 1366
    assert user.window.minimumSizeHint().height() <= 700


def test_a_cell_a_day_and_a_truck_each_show_their_rounds(user, board):
    assert {"Monday", "Tuesday"} <= set(legend(user))
    assert [user.canvas.scene.round_colour(n) for n in range(3)] == [
        LIGHT.trucks[n] for n in (0, 1, 1)
    ]

    board.view.scrollTo(board.view.model().index(0, 4))
    click_heading(board.view.horizontalHeader(), 4)
    assert user.canvas.scene.route.round_keys == ROUND_KEYS[1:]
    assert [user.canvas.scene.round_colour(n) for n in range(2)] == [
        LIGHT.trucks[n] for n in (0, 2)
    ]
    assert "Truck 3 (Small)" in legend(user)
    lengths_m = [shift.length_m for shift in user.document.route.shifts]
    assert user.workspace.playback.length_m == pytest.approx(sum(lengths_m[1:]))

    click_heading(board.view.verticalHeader(), 0)
    assert user.canvas.scene.route.round_keys == ROUND_KEYS[:2]
    user.click_cell(board.view, 2, 1)
    assert user.canvas.scene.route.route is user.document.route.by_truck[2]
    assert user.window.playback_bar.rounds.currentText() == "Truck 3 on Tuesday (paper)"
    assert [board.look_at(*place).is_shown for place in ((2, 1), (0, 0))] == [True, False]
    user.click(board.everything)
    assert user.document.focus == EVERYTHING


def test_the_round_that_is_shown_stays_so_when_a_new_plan_lists_it_elsewhere(user, board):
    user.click_cell(board.view, 2, 1)
    route = posted(user.document.route, ROUND_KEYS[::-1])
    user.document.show_route(PlannedRoute.of(route, user.document.streets))
    assert user.document.shown_round == 0


def test_a_selected_street_says_whose_it_is_and_when(user, board):
    part = user.document.route.by_truck[2]
    number, step = next((n, step) for n, step in enumerate(part.steps) if step.kerbside)
    user.document.select([step.street])
    at = part.clock_time(timetable(part).step_s[number])
    assert f"Truck 3 on Tuesday (paper), at {at}" in user.sidebar.street.outcome.text()
    marked = {place for place in board.cells.cells if board.look_at(*place).has_the_selection}
    assert marked == {(2, 1), (2, 4)}

    user.press("Ctrl+Shift+T")
    user.settle()
    model = user.window.drawer.streets.model
    line = model.order.tolist().index(step.street)
    columns = map(user.window.drawer.streets.column_number, ("day", "truck"))
    assert [model.index(line, column).data() for column in columns] == ["Tue", "3"]


def test_directions_and_playback_tell_the_time(user, board):
    user.click_cell(board.view, 0, 0)
    user.tab("Directions")
    part, rows = user.document.route.by_truck[0], user.sidebar.directions.list.rows
    end = part.clock_time(part.duration_s)
    assert (rows[0].detail[:5], rows[-1].detail[:5]) == ("06:30", end)
    assert sum(row.icon == "turn-break" for row in rows) == 1
    user.workspace.playback.seek(part.track.distance_m[part.track.step_starts[3]] + 0.01)
    after_the_break = part.clock_time(timetable(part).step_s[3])
    assert user.window.playback_bar.position.text().endswith(after_the_break)


def test_the_summary_has_the_bound_the_price_and_the_changes(user, board):
    assert user.summary.fleet[0][1].text() == "2 (the fewest)"
    price, changed = user.figure("territories"), user.figure("changed")
    assert arguments_of(price, "figure-territories-price")["share"] == pytest.approx(0.04, abs=5e-4)
    assert arguments_of(changed, "figure-streets") == {"count": 3}
    assert user.summary.remarks.text() == f"Territories: {price}\nChanged: {changed}"
    show(user, replace(handmade_week(), least_trucks=1))
    assert user.summary.fleet[0][1].text() == "2 (at least 1)"


def test_a_broken_limit_marks_its_round_and_exporting_asks_first(user, pick, tmp_path):
    violation = too_long(RoundKey(10))
    route = posted(
        plain_fleet(),
        [RoundKey(1), RoundKey(10), RoundKey(2)],
        types=handmade_week().project.settings.fleet.types,
    )
    board = show(user, replace(route, violations=(violation,)))
    assert [cell.round for cell in board.cells.cells.values() if cell.violations] == [1]
    assert user.window.controls.changes.text.text() == violation.text

    pick(path := tmp_path / "week.csv")
    for answer in ("Cancel", "Export"):
        user.will_answer(answer)
        user.menu("File", "Export the route", "Streets")
        user.settle()
        assert path.exists() == (answer == "Export")
    assert user.questions == ["This route breaks 1 rule. Export it?"] * 2


def test_a_limit_that_an_edit_breaks_is_told_once_whatever_language_it_was_made_in(user, hold):
    hold().heed_stop = True
    show(user, plain_fleet())
    user.document.do(Command("Move", lambda project: replace(project, depot=None)))
    user.workspace.planner.stop()
    told, untold = too_long(RoundKey(1)), too_long(RoundKey(2))
    with speaking(PSEUDO):
        limits = Listing((too_long(RoundKey(1)).message,), "sentences")
    change = Notice("changes", Message("change-breaks-limits", change="+1 km", limits=limits))
    route = replace(
        plain_fleet(), project=user.document.project, notices=(change,), violations=(told, untold)
    )
    user.document.show_route(PlannedRoute.of(route, user.document.streets))
    lines = user.window.controls.changes.text.text().splitlines()
    assert lines == [change.text, f"In the plan shown: {untold.text}"]


def test_the_stops_of_a_day_keep_the_numbers_of_the_week(user, town):
    fleet = replace(plain_fleet().project.settings.fleet, shift_h=0.12, tipping_s=60)
    user.load(*town, depot="a1", fleet=fleet, iteration_limit=BRIEFLY)
    route = user.document.route
    round_keys = [RoundKey(n // 2 + 1, n % 2 + 1) for n in range(len(route.shifts))]
    board = show(user, posted(route, round_keys, days=2))
    click_heading(board.view.horizontalHeader(), 0)
    mondays = route.by_truck[::2]
    assert len(mondays) > 1
    numbers = [part.first_stop + n for part in mondays for n in range(len(part.stops))]
    assert user.document.shown.stop_numbers.tolist() == numbers
