"""Days and rounds survive new input, and `changed` is what the two tables differ in."""

import csv
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import pytest

from routeapp import api
from routeapp.project.new_list import with_new_list
from routeapp.project.settings.description import with_values
from routeapp.route.kept_rounds import kept_rounds
from tests.limits import BRIEFLY, counted_flags
from tests.maps import Sketch, grid

QUICK = f"{counted_flags(BRIEFLY)} --cores 1"
WEEK = f"plan city.osm {QUICK} --collect kerbside --days 3 --shift 8 --capacity 9000"
WEST = "8.999,44.999,9.0010,45.004"
PLACES = [
    Sketch(at=(east, north + 6)).at("at")
    for north in range(0, 400, 100)
    for east in range(25, 300, 50)
]
NOTHING = {"streets": 0, "points": 0}
UNCHANGED = NOTHING | dict.fromkeys(("day", "week", "truck"), NOTHING)


def write_bins(name, places=PLACES, prefix=None, first=""):
    """Write a list, with ids if there is a `prefix` for them."""
    rows = [
        f"{'' if prefix is None else f'{prefix}{PLACES.index(at)},'}{at.lat},{at.lon},residual,200"
        for at in places
    ]
    header = f"{'' if prefix is None else 'id,'}lat,lon,fraction,service_s"
    Path(name).write_text("\n".join(filter(None, [header, first, *rows])))


def rows_of(name):
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def planned(run, line, of="points"):
    """Return the JSON, the remarks, and the day and truck of each point's place or each street."""
    status, result, said = run(f"{line} --json --{of[:-1]}-table table.csv")
    assert status == 0, said
    rounds = defaultdict(set)
    for row in rows_of("table.csv"):
        if of == "points":
            rounds[row["lat"], row["lon"]].add(
                (row["weekday"], row["truck"], row.get("shift", "1"))
            )
        elif row["planned_day"]:
            rounds[row["id"]].add((row["planned_day"].split()[0], row["planned_truck"], None))
    return result, said, rounds


def counted(before, after, of="points"):
    """Make `changed` from two tables of weekly rounds."""

    def days(rounds):
        return {day for day, *_ in rounds}

    moved = [work for work in before.keys() & after.keys() if before[work] != after[work]]
    day = sum(days(before[work]) != days(after[work]) for work in moved)
    kinds = {"day": day, "week": 0, "truck": len(moved) - day}
    return NOTHING | {of: len(moved)} | {kind: NOTHING | {of: n} for kind, n in kinds.items()}


@pytest.fixture
def week(run):
    """Stores w.routeapp, for points or for streets, and returns its rounds."""

    def store(of="points", prefix="p", more=""):
        grid(4, 4).write(Path("city.osm"))
        write_bins("bins.csv", prefix=prefix)
        points = "--points bins.csv" if of == "points" else ""
        result, _, rounds = planned(run, f"{WEEK} {points} {more} --out w.routeapp", of)
        assert (result["changed"], result["today"]) == (None, None)
        return rounds

    return store


@pytest.mark.parametrize("places", [PLACES[::-1], PLACES[3:]], ids=["sorted", "fewer"])
@pytest.mark.parametrize("lock", ["", "--lock Mon"])
def test_a_point_without_an_id_is_known_by_its_place(run, week, places, lock):
    before = week(prefix=None)
    write_bins("new.csv", places)
    result, _, after = planned(run, f"plan w.routeapp --points new.csv {lock}")
    assert (len(after), result["changed"]) == (len(places), UNCHANGED)
    assert after.items() <= before.items()


def test_locks_hold_by_place_when_the_ids_are_new(run, week):
    before = week()
    write_bins("new.csv", PLACES[::-1], prefix="X")
    line = "plan w.routeapp --lock all --points new.csv --no-keep-rounds --seed 5 --out x.routeapp"
    result, said, after = planned(run, line)
    assert (after, result["changed"], "Locked: " in said) == (before, UNCHANGED, True)
    project, _ = api.load_project("x.routeapp")
    locked = {point for kept in project.locks for it in kept.activities for point in it.points}
    assert locked == set(project.points.id)


def test_locks_hold_when_the_new_list_names_the_fraction(run, week):
    Path("plain.csv").write_text("lat,lon\n" + "\n".join(f"{at.lat},{at.lon}" for at in PLACES))
    before = week("streets", more="--points plain.csv")
    result, _, after = planned(run, "plan w.routeapp --lock all --points bins.csv", "streets")
    assert (after, result["changed"]) == (before, UNCHANGED)


@pytest.mark.parametrize("of", ["points", "streets"])
@pytest.mark.parametrize(
    "options", ["--lock all --collect corner", "--start 06:30", "--capacity 9001", "--weight 18"]
)
def test_the_rounds_outlast_other_settings(run, week, of, options):
    before = week(of)
    result, _, after = planned(run, f"plan w.routeapp {options}", of)
    assert (after, result["changed"]) == (before, UNCHANGED)


def test_the_rounds_outlast_a_new_fraction_at_the_top_of_the_list(run, week):
    before = week()
    write_bins("new.csv", prefix="p", first="g0,45.00005,9.0007,glass,")
    result, _, after = planned(run, "plan w.routeapp --points new.csv")
    assert (len(after), result["changed"]) == (len(before) + 1, UNCHANGED)
    assert before.items() <= after.items()


@pytest.mark.parametrize("of", ["points", "streets"])
@pytest.mark.parametrize(
    "options", ["--work-days Tu-Th", "--days 4 --shift 0.4", f"--give 2,Wed={WEST}"]
)
def test_what_must_change_is_counted_truly(run, week, of, options):
    before = week(of)
    result, _, after = planned(run, f"plan w.routeapp {options}", of)
    assert result["changed"] == counted(before, after, of)
    assert result["changed"][of] > 0


@pytest.mark.parametrize("of", ["points", "streets"])
def test_planning_afresh_is_counted_and_not_stored(run, week, of):
    before = week(of, more=f"--give Wed={WEST} --give Mon=9.002,44.999,9.01,45.001")
    line = "plan w.routeapp --give free=8,44,10,46 --no-keep-rounds --seed 3 --out w.routeapp"
    result, _, afresh = planned(run, line, of)
    assert result["changed"] == counted(before, afresh, of) != UNCHANGED
    assert api.load_project("w.routeapp")[0].settings.fleet.keep_rounds
    for options in ("", "--capacity 9001"):
        result, _, after = planned(run, f"plan w.routeapp {options}", of)
        assert (after, result["changed"]) == (afresh, UNCHANGED)


def test_a_project_that_was_stored_to_plan_afresh_keeps_its_rounds(run, week):
    before = week()
    project, route = api.load_project("w.routeapp")
    project = replace(project, settings=with_values(project.settings, {"fleet.keep_rounds": False}))
    api.save_project(project, replace(route, project=project), "old.routeapp")
    assert kept_rounds(api.load_project("old.routeapp")[1]) == kept_rounds(route)
    result, said, after = planned(run, "plan old.routeapp --seed 7 --capacity 9001")
    assert (after, result["changed"], "--no-keep-rounds" in said) == (before, UNCHANGED, True)


def test_a_day_that_was_given_outlasts_the_list(run, week):
    week(more=f"--give Wed={WEST}")
    result, _, _ = planned(run, "plan w.routeapp --points bins.csv --out w.routeapp")
    assert any(line.code == "choices-carried-over" for line in new_list_report("bins.csv"))
    assert set(new_list_report("bins.csv")) <= set(result["point_report"])
    _, _, after = planned(run, "plan w.routeapp --no-keep-rounds --seed 3")
    west = [rounds for (_, lon), rounds in after.items() if float(lon) < 9.001]
    assert [{day for day, *_ in rounds} for rounds in west] == [{"Wednesday"}] * 8


def new_list_report(name):
    """Return what a list keeps and loses of w.routeapp."""
    project, _ = api.load_project("w.routeapp")
    points = api.add_points(api.Project(project.network), name).points
    _, kept, lost = with_new_list(project, points)
    return (*kept, *lost)


def test_what_a_new_list_loses_is_named(run, week):
    week(more=f"--give Wed={WEST}")
    assert run("plan w.routeapp --lock all --out w.routeapp")[0] == 0
    write_bins("new.csv", PLACES[1:], prefix="p")
    lines = new_list_report("new.csv")
    assert {"choices-lost", "lock-shortened-by-list"} <= {line.code for line in lines}
    _, said, _ = planned(run, "plan w.routeapp --points new.csv")
    assert all(line in said for line in lines)
    status, _, said = run("plan w.routeapp --points none --out none.routeapp")
    assert (status, api.load_project("none.routeapp")[0].locks) == (0, ())
    assert ("Truck 1 on Monday" in said, "Locked" in said) == (True, False)


def test_a_street_table_names_the_days_that_it_takes_away(run, week):
    week("streets")
    Path("old.csv").write_bytes(Path("table.csv").read_bytes())
    assert run(f"plan w.routeapp --give Wed={WEST} --out w.routeapp --street-table new.csv")[0] == 0
    assert "takes away" not in run("plan w.routeapp --edits new.csv")[2]
    assert (
        "old.csv takes away the day or truck that 5 streets"
        in (run("plan w.routeapp --edits old.csv")[2])
    )


def test_one_truck_has_changed_nothing_until_it_gets_days(run):
    line = f"plan town.osm {QUICK} --collect kerbside --json --out one.routeapp"
    assert run(line)[1]["changed"] is None
    assert run("plan one.routeapp --json --objective time")[1]["changed"] == UNCHANGED
    assert "Changed" not in run("plan one.routeapp")[1]
    result, _, after = planned(run, "plan one.routeapp --days 2 --out two.routeapp", "streets")
    on_monday = dict.fromkeys(after, frozenset({("Monday", "1", None)}))
    assert result["changed"] == counted(on_monday, after, "streets") != UNCHANGED
    assert run("plan two.routeapp --days 1 --json")[1]["changed"] == result["changed"]
