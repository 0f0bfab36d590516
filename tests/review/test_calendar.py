"""Which rounds are due on a date, with shifts, several collections and four weeks."""

from routeapp.review.round_choice import RoundChoice
from routeapp.review.week import group_drives, has_a_week
from routeapp.review.work import as_one_day
from tests.review.driving import MONDAY, driving, reviewed
from tests.route.by_hand import LAP, TOWN, lap, priced, with_bins, with_street


def test_a_street_is_due_on_each_of_its_days():
    project = with_street({"day": "Sun, Wed"}, work_days="Su-Th")
    plan = priced(project, lap(project, {0: []}, day=7), lap(project, {0: []}, day=3))
    elsewhere = driving(TOWN, "a2 a3 b3 b2 a2")
    assert reviewed(project, elsewhere, plan=plan, day="Sunday").missed.streets == plan.covered
    assert (
        reviewed(project, driving(TOWN, LAP), plan=plan, day="Wed").served.streets == plan.covered
    )


def test_all_shifts_of_a_day_are_due_together():
    project = with_bins(2, days=2, shift_starts=("06:00", "14:00"))
    plan = priced(project, lap(project, {0: [0]}), lap(project, {1: [1]}, shift=2))
    assert reviewed(project, driving(TOWN, LAP), plan=plan).due.points == {0, 1}


def test_one_week_of_four_can_be_chosen():
    project = with_bins(2, {"week": ["A", "C"]})
    rounds = (lap(project, {n: [n]}, week=w, four_weekly=True) for n, w in enumerate("AC"))
    plan = priced(project, *rounds)
    drives = reviewed(project, driving(TOWN, LAP), plan=plan).drives
    ((_, planned),) = group_drives(MONDAY, drives, plan, RoundChoice("week C"))
    assert (planned.work.points, planned.every_weeks) == ({1}, 4)
    assert has_a_week(project)
    assert not has_a_week(as_one_day(project))
