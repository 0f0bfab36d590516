"""Working days, shifts, frequencies and planning the rest, from the command line."""

from dataclasses import replace
from pathlib import Path

import pytest

from routeapp import api
from routeapp.cli.outputs.plan_summary import print_summary
from routeapp.project.week import RoundKey
from routeapp.route.evaluate import evaluate
from tests.cli.test_week_options import QUICK, WEST, table
from tests.formats.test_day_zones import write_zones
from tests.handmade_week import plain_fleet, posted

PLAN = f"plan town.osm {QUICK} --collect kerbside"


def stored_fleet(name="a.routeapp"):
    return api.load_project(name)[0].settings.fleet


def write_bins(headers, *rows):
    """Write a list whose points stand beside the grid's streets, each at another."""
    places = "45.00005,9.0005", "45.00175,9.002", "45.00085,9.0005"
    lines = [f"b{number},{places[number]},{row}" for number, row in enumerate(rows)]
    Path("bins.csv").write_text("\n".join([f"id,lat,lon,{headers}", *lines]))


def keys_of_rounds(result, *keys):
    return {tuple(truck[key] for key in keys) for truck in result["trucks"]}


def test_daily_collection_on_named_working_days(run):
    _, result, _ = run(f"{PLAN} --work-days Su-Th --per-week daily --out a.routeapp --json")
    assert (result["work_days"], result["truck_count"]) == ([7, 1, 2, 3, 4], 1)
    assert sorted(truck["day"] for truck in result["trucks"]) == [1, 2, 3, 4, 7]
    _, result, _ = run("plan a.routeapp --days 2 --json")
    assert keys_of_rounds(result, "day") == {(1,), (2,)}


def test_each_option_is_stored_and_can_be_switched_off(run):
    on = "--work-days Sa-Mo --shift-starts 6:00,14.00 --per-week 2 --plan-the-rest"
    assert run(f"{PLAN} {on} --out a.routeapp")[0] == 0
    fleet = stored_fleet()
    assert (fleet.weekdays, fleet.shift_starts) == ((6, 7, 1), ("06:00", "14:00"))
    assert (fleet.per_week, fleet.plan_the_rest) == (2, True)
    off = "--work-days none --shift-starts none --per-week none --no-plan-the-rest"
    assert run(f"plan a.routeapp {off} --out b.routeapp")[0] == 0
    plain = {"work_days": None, "shift_starts": (), "per_week": None, "plan_the_rest": False}
    assert stored_fleet("b.routeapp") == replace(fleet, days=3, start="06:00", **plain)
    assert run("plan a.routeapp --start 9:00 --json")[1]["shift_starts"] == ["09:00"]


def test_fractions_have_their_frequencies(run):
    fractions = "--fraction food,2x --fraction rest,50,daily --fraction glass,four-weekly"
    _, result, _ = run(f"{PLAN} --days 3 {fractions} --out a.routeapp --json")
    assert stored_fleet().fractions == (
        api.Fraction("food", per_week=2),
        api.Fraction("rest", 50, per_week=7),
        api.Fraction("glass", four_weekly=True),
    )
    frequencies = keys_of_rounds(result, "fraction", "every_weeks")
    assert (frequencies, result["cycle_weeks"]) == ({("food", 1), ("rest", 1), ("glass", 4)}, 4)


def test_one_truck_works_two_shifts_and_one_of_them_is_locked(run):
    write_bins("hours", "06:00-09:00", "18:00-21:00")
    line = f"{PLAN} --points bins.csv --shift 8 --shift-starts 06:00,14:00 --out a.routeapp"
    _, result, _ = run(f"{line} --point-table t.csv --json")
    assert keys_of_rounds(result, "truck", "shift") == {(1, 1), (1, 2)}
    assert [(row["shift"], row["time"][:2]) for row in table("t.csv")] == [("1", "06"), ("2", "18")]
    status, _, said = run("plan a.routeapp --lock all --out b.routeapp --unlock", "1, shift 1")
    assert (status, "Locked: truck 1, shift 2." in said) == (0, True)


def test_a_week_is_given_and_locked(run):
    line = f"{PLAN} --work-days Sa-Su --fraction glass,four-weekly --out a.routeapp --json"
    _, result, _ = run(line, "--give", f"Sun,week D={WEST}")
    assert (7, "D") in keys_of_rounds(result, "day", "week")
    assert run("plan a.routeapp --out b.routeapp --lock", "week D")[0] == 0
    assert {kept.round_key.week for kept in api.load_project("b.routeapp")[0].locks} == {"D"}


def test_a_refusal_offers_to_plan_the_rest(run):
    write_bins("service_s", "60", "20000")
    line = f"{PLAN} --points bins.csv --shift 4"
    status, _, said = run(line)
    assert (status, "b1" in said, "--plan-the-rest" in said) == (2, True, True)
    _, result, _ = run(f"{line} --plan-the-rest --json")
    assert [point["id"] for point in result["left_out"]["points"]] == ["b1"]
    assert result["points_served"] == 1
    assert "Left out" in run(f"{line} --plan-the-rest")[1]


@pytest.mark.parametrize(
    ("days", "options", "work_days", "words"),
    [
        (["Sun", "Tue", "Wed", "Thu"], "", [7, 1, 2, 3, 4], "are Sun,Mon,Tue,Wed,Thu, to hold"),
        (["Wed"], "", [1, 2, 3], "are Mon,Tue,Wed, to hold"),
        (["Mon", "Fri"], "--work-days Su-Mo", [7, 1], "have another: East (Friday)"),
    ],
)
def test_zones_and_working_days(run, days, options, work_days, words):
    write_zones(Path("zones.geojson"), name=["West", "East", "c", "d"][: len(days)], day=days)
    _, result, said = run(f"{PLAN} --day-zones zones.geojson {options} --json")
    assert result["work_days"] == work_days
    assert words in said


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--work-days Funday", "--work-days Funday: 'Funday' is not a day"),
        ("--work-days 5", "give --days 5"),
        ("--work-days Su-Th --days 5", "not both"),
        ("--shift-starts 6:00,6:00", "Give different times"),
        ("--shift-starts 6,10,14,18", "up to 3 shifts"),
        ("--shift-starts 6:00,late", "'late' is not a time"),
        ("--shift-starts 6,14 --start 7", "not both"),
        ("--per-week 8", "--per-week 8:"),
        ("--per-week fortnightly", "make the fraction fortnightly"),
        ("--fraction glass,daily,fortnightly", "write one name"),
        (f"--work-days Su-Th --give Fri={WEST}", "Add it with --work-days"),
        (f"--days 2 --give B={WEST}", "there are no weeks"),
        (f"--fraction glass,fortnightly --give C={WEST}", "only the weeks A and B"),
        (f"--shift-starts 6,14 --give shift2={WEST}", "its hours decide the shift"),
    ],
)
def test_a_bad_option_is_named(run, options, message):
    status, _, said = run(f"plan town.osm {options}")
    assert status == 2
    assert message in said


def test_a_large_week_is_summed_up_by_day_and_shift(capsys):
    small = plain_fleet()
    itinerary = small.itinerary._replace(rounds=small.itinerary.rounds[:1] * 210)
    round_keys = [RoundKey(n // 14 + 1, n % 7 + 1, shift=n % 2 + 1) for n in range(210)]
    large = evaluate(small.project, itinerary).route
    print_summary(posted(large, round_keys, days=7, shift_starts=("06:00", "14:00")), None)
    lines = capsys.readouterr().out.splitlines()
    assert len(lines) < 50
    assert ["Sunday,", "shift", "2", "15", "15"] in [line.split()[:5] for line in lines]
