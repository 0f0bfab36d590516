"""The town's own rounds from the command line: routed as they are, and then improved."""

import datetime
import json
from pathlib import Path

import pytest
import shapely

from routeapp import api
from routeapp.cli.outputs import round_tables
from routeapp.words.language import PSEUDO, speaking
from tests.cli.test_settled_rounds import PLACES, QUICK, UNCHANGED, counted, planned, rows_of
from tests.maps import grid
from tests.review.driving import MONDAY, driving, write_csv

TOWN = f"plan city.osm {QUICK} --collect kerbside --points bins.csv --shift 1"


def round_of(number):
    """Hill is too large for its shift. One bin of Mill's lies among Ford's."""
    if number < 13:
        return "Hill", "Mon Thu", "06:00"
    return ("Mill", "Mon Thu", "06:00") if number in (13, 14, 15, 23) else ("Ford", "Thu", "14:00")


@pytest.fixture(autouse=True)
def city(run):
    grid(4, 4).write(Path("city.osm"))
    rows = [
        f"p{number},{at.lat},{at.lon},20,270,{','.join(round_of(number))}"
        for number, at in enumerate(PLACES)
    ]
    Path("bins.csv").write_text("\n".join(["id,lat,lon,waste_kg,service_s,round,day,start", *rows]))


def write_zones(**attributes):
    """Write a western and an eastern zone, with two values of each attribute."""
    areas = shapely.box(8.99, 44.99, 9.0015, 45.01), shapely.box(9.0015, 44.99, 9.01, 45.01)
    features = [
        {
            "type": "Feature",
            "geometry": shapely.geometry.mapping(area),
            "properties": {name: values[index] for name, values in attributes.items()},
        }
        for index, area in enumerate(areas)
    ]
    Path("z.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def days_by_name(result):
    return sorted((one["name"], one["day"]) for one in result["trucks"])


def test_a_list_s_rounds_are_routed_as_they_are_and_may_overrun(run):
    result, said, _ = planned(run, f"{TOWN} --as-today --out t.routeapp --out t.gpx --out t.xlsx")
    today = result["today"]
    assert days_by_name(result) == [("Ford", 4), ("Hill", 1), ("Hill", 4), ("Mill", 1), ("Mill", 4)]
    assert (today["truck_count"], today["round_count"], today["overruns"]) == (2, 5, 2)
    for key in ("length_m", "duration_s", "fuel_l"):
        assert today[key] == pytest.approx(result[key])
    for then, now in zip(today["rounds"], result["trucks"], strict=True):
        shared = ("name", "truck", "day", "shift", "length_m", "duration_s", "overrun_s")
        assert [then[key] for key in shared] == [now[key] for key in shared]
        assert then["load_kg"] == sum(trip["load_kg"] for trip in now["trips"])
        assert (then["overrun_s"] > 0, then["shift"] == 2) == (
            then["name"] == "Hill",
            then["name"] == "Ford",
        )
    assert "The working days are Mon,Thu" in said
    assert "2 shifts, from 06:00 and 14:00" in said
    assert result["changed"] is None
    assert all(Path(name).stat().st_size for name in ("t.gpx", "t.xlsx"))
    again, said, _ = planned(run, "plan t.routeapp")
    assert (again["today"], again["changed"], "--as-today" in said) == (today, UNCHANGED, False)


def lines_with(name, out):
    return [line.split() for line in out.splitlines() if line.startswith(f"  {name} ")]


def test_the_terminal_has_each_round_once_and_marks_those_that_overrun(run, monkeypatch):
    status, out, _ = run(f"{TOWN} --as-today")
    (hill,), (ford,) = lines_with("Hill", out), lines_with("Ford", out)
    assert (status, hill[1:3], "by" in hill) == (0, ["Mon,", "Thu"], True)
    assert (ford[1], "14:00" in ford, "by" in ford) == ("Thu", True, False)
    assert "3 rounds take" in out
    monkeypatch.setattr(round_tables, "_MOST_ROWS", 2)
    out = run(f"{TOWN} --as-today")[1]
    assert (lines_with("Hill", out), lines_with("Ford", out)) == ([hill], [])
    assert "1 overruns its shift" in out


def test_the_names_and_figures_are_the_same_in_another_language(run):
    english = run(f"{TOWN} --as-today --json")[1]
    with speaking(PSEUDO):
        assert run(f"{TOWN} --as-today --json")[1]["today"] == english["today"]
        _, out, said = run(f"{TOWN} --as-today")
    assert ("Hill" in out, "overrun" in out, "shift" in said.replace("--shift", "")) == (
        True,
        False,
        False,
    )


def test_without_the_option_the_rounds_are_only_mentioned(run):
    result, said, _ = planned(run, f"{TOWN} --days 5")
    assert ({one["name"] for one in result["trucks"]}, result["today"]) == ({None}, None)
    assert said.count("--as-today") == 1


def test_no_share_evens_out_the_rounds_that_overrun(run):
    _, _, before = planned(run, f"{TOWN} --as-today --out t.routeapp")
    for line in ("plan t.routeapp", f"{TOWN} --as-today"):
        result, _, after = planned(run, f"{line} --max-changes 0 --out even.routeapp")
        assert result["changed"] == counted(before, after)
        assert result["changed"]["truck"]["points"] == result["changed"]["points"] > 0
        assert result["today"]["overruns"] == 2
        assert not any(one["overrun_s"] for one in result["trucks"])
    assert "none, against 2 today" in run("plan even.routeapp")[1]


@pytest.mark.parametrize("share", ["0.25", "25%"])
def test_a_share_is_kept_to_and_not_stored(run, share):
    today, _, before = planned(run, f"{TOWN} --shift 3 --as-today --out t.routeapp")
    result, _, after = planned(run, f"plan t.routeapp --max-changes {share} --out t.routeapp")
    assert result["changed"] == counted(before, after)
    assert 0 < result["changed"]["truck"]["points"] == result["changed"]["points"] <= 6
    assert result["cost"] < today["cost"]
    assert planned(run, "plan t.routeapp")[2] == after


def test_todays_rounds_are_counted_against_a_stored_plan_and_name_its_locks(run):
    _, _, before = planned(run, f"{TOWN} --days 5 --out w.routeapp")
    assert run("plan w.routeapp --lock Mon --out w.routeapp")[0] == 0
    result, said, after = planned(run, "plan w.routeapp --as-today --out w.routeapp")
    assert result["changed"] == counted(before, after) != UNCHANGED
    assert "locked round" in said
    assert "truck 1 on Monday" in said
    assert api.load_project("w.routeapp")[0].locks == ()


@pytest.mark.parametrize("column", ["", "--round-column crew"])
def test_zones_give_the_streets_their_rounds(run, column):
    write_zones(route=("Hill", "Mill"), crew=("Ann", "Bob"), day=("Tue", "Fri"))
    status, result, said = run(f"plan city.osm {QUICK} --round-zones z.geojson {column} --json")
    west, east = ("Ann", "Bob") if column else ("Hill", "Mill")
    assert (status, days_by_name(result)) == (0, [(west, 2), (east, 5)])
    assert "--shift" in said


def test_the_street_table_names_rounds(run):
    assert run(f"plan city.osm {QUICK} --street-table all.csv")[0] == 0
    rows = [f"{row['id']},{row['name'].split()[0]}s" for row in rows_of("all.csv")]
    Path("rounds.csv").write_text("\n".join(["id,round", *rows]))
    line = f"plan city.osm {QUICK} --collect kerbside --shift 8 --edits rounds.csv"
    assert days_by_name(run(f"{line} --as-today --json")[1]) == [("Avenues", 1), ("Streets", 1)]
    assert "--as-today" in run(line)[2]


def test_traces_give_rounds_from_a_file_or_from_the_project(run):
    sketch, tuesday = grid(3, 3), MONDAY + datetime.timedelta(days=1)
    south = driving(sketch, "a1 b1 c1 c2 b2 b1 a1 a2 b2", kmh=6, vehicle="Ann")
    north = driving(sketch, "a2 a3 b3 c3 c2 c3 b3 b2", kmh=6, vehicle="Bob", date=tuesday)
    write_csv(Path("gps.csv"), south, north)
    town = f"town.osm {QUICK} --collect kerbside --depot 45,9"
    status, result, said = run(f"plan {town} --round-traces gps.csv --json")
    assert status == 0, said
    (ann, monday), (bob, second) = days_by_name(result)
    assert ("Ann" in ann, monday, "Bob" in bob, second) == (True, 1, True, 2)
    line = f"review {town} --trace gps.csv --no-comparison --keep-traces --out p.routeapp"
    assert run(line)[0] == 0
    assert days_by_name(run("plan p.routeapp --as-today --json")[1]) == days_by_name(result)
    only = run("plan p.routeapp --as-today --vehicle Bob --json")[1]
    assert {one["name"] for one in only["trucks"]} - {None} == {bob}
    project, _ = api.load_project("p.routeapp")
    assert days_by_name(api.route_figures(api.route_today(project))) == days_by_name(result)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--as-today", "names none of the town's rounds"),
        ("--points bins.csv --as-today --no-keep-rounds", "--no-keep-rounds plans afresh"),
        ("--points bins.csv --as-today --lock all", "--lock has none to keep"),
        ("--points bins.csv --as-today --vehicle Ann", "--vehicle is for GPS traces"),
        ("--date 2024-06-03", "--date is for GPS traces"),
        ("--round-column crew", "Name it with --round-zones"),
        ("--round-zones z.geojson --round-traces arcs.csv", "not both"),
        ("--round-zones absent.geojson", "absent.geojson does not exist"),
        ("--round-traces absent.csv", "absent.csv does not exist"),
        ("--round-zones z.geojson --round-column crew", "crew"),
        ("--round-zones z.geojson --out z.geojson", "would overwrite an input"),
        ("--max-changes 10", "as in 0.1 or 10%"),
        ("--max-changes -1%", "as in 0.1 or 10%"),
        ("--max-changes nan", "as in 0.1 or 10%"),
        ("--max-changes some", "as in 0.1 or 10%"),
        ("--max-changes 0 --no-keep-rounds", "Give one"),
        ("--max-changes 0.1 --shift 8", "has no rounds to improve"),
    ],
)
def test_what_cannot_go_together_is_refused(run, options, message):
    write_zones(route=("Hill", "Mill"))
    status, _, said = run(f"plan city.osm {options}")
    assert (status, message in said) == (2, True), said
