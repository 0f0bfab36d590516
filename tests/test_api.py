"""What programs may rely on. Add to these lists; never take from them."""

import dataclasses
import inspect
import json
import pickle
import re

import pytest
import shapely

from routeapp import api
from routeapp.cli import main
from routeapp.runtime.folders import resource
from tests.limits import BRIEFLY, counted
from tests.maps import grid
from tests.review.driving import driving, write_csv

ARGUMENTS = {
    "load_map": "path",
    "load_sample": "key",
    "add_heights": "network files",
    "plan": "project on_progress should_stop previous",
    "route_today": "project zones",
    "export_route": "route path gpx semicolons",
    "save_project": "project route path",
    "load_project": "path tell",
    "apply_mend": "project mend",
    "draw_road": "project points name",
    "erase_road": "project street_id",
    "use_newer_map": "project network",
    "add_points": "project sources columns crs on_report download",
    "export_point_table": "route path semicolons",
    "read_truck_types": "path",
    "read_day_zones": "path column",
    "network_from_osmnx": "graph name",
    "network_to_osmnx": "network",
    "tour_cover": "graph depot weight",
    "route_figures": "route",
    "review_traces": """project files route columns crs date_order interval_s against_day
        against_truck on_report""",
    "compare_driven": "review rounds_a_year",
    "LatLon": "lat lon",
    "TruckType": "name",
    "Fraction": "name",
    "DayZone": "name area day",
    "TipTerms": "location",
    "Project": "network",
}
BY_NAME = {
    "plan": "max_changes",
    "add_points": "replacing",
    "route_today": "column on_report on_progress should_stop",
}
FIELDS = {
    "Project": """depot settings edits district pinned_stops tips turning_marks turn_edits misfits
        points point_defaults surroundings day_zones tip_terms locks traces today""",
    "Settings": """objective climb_weight turns u_turn_penalty_m forbid_u_turns driving_side
        cross_traffic_penalty_m destination_penalty_m gate_penalty_m alleys service_roads collect
        max_walk_m truck fleet method time_limit_s seed iteration_limit max_reverse_m
        skipped_classes guess_empty_streets""",
    "Truck": """weight_t height_m width_m empty_weight_t top_speed_kmh collecting_speed_kmh
        halt_spacing_m pull_away_kmh stop_s turn_s u_turn_s power_kw frontal_area_m2 drag
        rolling_resistance efficiency fuel_kwh_per_l idle_l_per_h length_m axle_load_t halt_s""",
    "PointDefaults": """household_kg household_recycling_kg household_organic_kg bin_120_kg
        bin_240_kg bin_660_kg bin_1100_kg recycling_kg_per_l organic_kg_per_l glass_kg_per_l lift_s
        crane_site_s crane_lift_s crane_from_l""",
    "Fleet": """capacity_kg shift_h trucks waste_kg_per_km tipping_s evenness compactness days start
        break_min break_window types fractions keep_rounds work_days shift_starts per_week
        plan_the_rest""",
    "TruckType": """count capacity_kg capacity_m3 weight_t height_m width_m length_m axle_load_t
        shift_h day_cost km_cost fractions one_side""",
    "GpxOptions": "legs max_points navigator",
    "Fraction": "waste_kg_per_km fortnightly four_weekly per_week",
    "TipTerms": "hours fractions",
    "StreetEdit": """forward backward opened collect waste_kg traffic day truck hours per_week
        round""",
    "TurnEdit": "junction from_street from_forward to_street to_forward allowed",
    "TurningMark": "location can_turn",
    "DirectionEdit": "factor fixed_cost_m closed",
}
ROUTE = """cost lower_bound gap optimal stopped length_m climb_m duration_s fuel_l u_turns
    longest_walk_m warnings covered unreachable by_truck bound_trucks cut_off
    points_served unserved shifts truck_count least_trucks cost_without_territories changed
    left_out start_s clock_time changes"""
REVIEW = "matched driven_m planned_m served missed unknown twice breaches gaps catch_up"
COMPARISON = "driven ours saving rounds_a_year"
SHARED_FLAGS = "method time-limit seed iteration-limit json offline cores"
FLAGS = {
    "solve": "depot",
    "plan": """sample place match bbox area elevation depot collect max-walk stop edits compare
        objective climb-weight turns u-turn-penalty forbid-u-turns cross-traffic-penalty
        driving-side destination-penalty gate-penalty alleys service-roads weight height width
        truck capacity shift trucks tip waste stop-time tipping-time evenness out gpx-legs
        gpx-max-points street-table length axle-load zone max-reverse skip-classes map points
        points-crs column point-default guess-empty-streets download point-table compactness days
        start break break-window fleet day-zones day-column fraction tip-hours tip-fractions
        keep-rounds give lock unlock out-folder sheet gpx-for csv-semicolons as-today
        round-zones round-column round-traces max-changes""",
    "review": """trace trace-crs trace-column trace-dates trace-interval vehicle date against-day
        against-truck out catch-up collected rounds-per-year keep-traces accept-suggestions
        no-comparison""",
}
SHARED_KEYS = "cost lower_bound gap optimal stopped paper_cost warnings"
KEYS = {
    "solve arcs.csv --depot a": "walk",
    "plan town.osm --capacity 9000 --compare": """cost_unit length_m climb_m duration_s fuel_l
        streets covered unreachable unreachable_streets stops longest_walk_m depot u_turns
        dead_end_turns malformed_restrictions trucks comparison notices bound_trucks
        turn_rounds cut_off truck_count least_trucks days busiest_day_above_mean
        cost_without_territories territories_price running_cost changed today""",
    "plan town.osm --points bins.csv": """points points_served points_unserved unserved_points
        point_report""",
}
REVIEW_KEYS = """fixes matched driven_m planned_m served_streets missed_streets unknown_streets
    twice_streets violations traces days suggestions comparison warnings trace_report"""


@pytest.mark.parametrize("name", ARGUMENTS)
def test_arguments_keep_their_names_and_places(name):
    promised = ARGUMENTS[name].split()
    assert list(inspect.signature(getattr(api, name)).parameters)[: len(promised)] == promised


@pytest.mark.parametrize("name", BY_NAME)
def test_arguments_that_are_passed_by_name_keep_it(name):
    assert set(BY_NAME[name].split()) <= inspect.signature(getattr(api, name)).parameters.keys()


@pytest.mark.parametrize("name", FIELDS)
def test_values_keep_their_fields(name):
    assert set(FIELDS[name].split()) <= {
        each.name for each in dataclasses.fields(getattr(api, name))
    }


def test_a_whole_program_with_plain_strings_for_paths(tmp_path):
    network = api.load_map(str(resource("samples/hill-town.osm.pbf")))
    network = api.add_heights(network, str(resource("samples/hill-town.tif")))
    project = api.Project(network, settings=api.Settings(iteration_limit=0))
    route = api.plan(project)
    api.save_project(project, route, name := str(tmp_path / "a.routeapp"))
    assert api.load_project(name)[1].climb_m == route.climb_m > 0
    assert [name for name in ROUTE.split() if not hasattr(route, name)] == []


def test_a_review_and_its_comparison(tmp_path):
    sketch, report = grid(3, 2), []
    file = str(write_csv(tmp_path / "a.csv", driving(sketch, "b1 b2 b1 b2 b1")))
    settings = api.Settings(collect="kerbside", iteration_limit=0)
    project = api.Project(sketch.network(), sketch.at("b1"), settings)
    review = api.review_traces(project, file, on_report=report.append)
    comparison = api.compare_driven(review, rounds_a_year=10)
    assert review.served.streets == {sketch.street(project.network, "b1 b2")}
    assert (comparison.driven.length_m, comparison.rounds_a_year) == (pytest.approx(400, abs=1), 10)
    assert report[0].startswith("a.csv: ")
    assert [name for name in REVIEW.split() if not hasattr(review, name)] == []
    assert [name for name in COMPARISON.split() if not hasattr(comparison, name)] == []
    with pytest.raises(api.InputError, match="another project"):
        api.review_traces(project, file, comparison.pairs[0].ours)
    with pytest.raises(api.InputError, match="day-first or month-first"):
        api.review_traces(project, file, date_order="American")
    with pytest.raises(api.InputError, match="no traces"):
        api.review_traces(project)


def test_todays_rounds_and_what_a_plan_changes_of_them(tmp_path):
    sketch, report = grid(3, 3), []
    areas = {
        "Hill": shapely.box(8.9, 44.9, 9.002, 45.1),
        "Mill": shapely.box(9.002, 44.9, 9.1, 45.1),
    }
    features = [
        {"type": "Feature", "geometry": area.__geo_interface__, "properties": {"crew": name}}
        for name, area in areas.items()
    ]
    zones = tmp_path / "zones.geojson"
    zones.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    settings = api.Settings(collect="kerbside", **counted(BRIEFLY))
    project = api.Project(sketch.network(), sketch.at("a1"), settings)
    today = api.route_today(project, str(zones), column="crew", on_report=report.append)
    baseline = today.project.today
    assert [one.posting.name for one in baseline.rounds] == ["Hill", "Mill"]
    assert (baseline.truck_count, baseline.overruns, bool(report)) == (2, [], True)
    for name in ("length_m", "duration_s", "fuel_l"):
        total = sum(getattr(figures, name) for figures in baseline.figures)
        assert getattr(baseline, name) == total == pytest.approx(getattr(today, name))
    assert all(figures.load_kg > figures.overrun_s == 0 for figures in baseline.figures)

    better = api.plan(today.project, previous=today, max_changes=1)
    assert better.changes.counts_of("truck").streets == len(better.changes.streets) > 0
    for change in better.changes.streets.values():
        assert (change.kind, change.before[0].name != change.after[0].name) == ("truck", True)
    assert not better.changes.points
    with pytest.raises(api.InputError, match="names none of the town's rounds"):
        api.route_today(project)
    with pytest.raises(api.InputError, match="file of zones"):
        api.route_today(project, column="crew")


def test_a_route_can_be_pickled_as_for_another_process():
    route = api.plan(api.Project(api.load_sample(), settings=api.Settings(iteration_limit=0)))
    again = pickle.loads(pickle.dumps(route))
    assert (again.cost, again.steps) == (route.cost, route.steps)


@pytest.mark.parametrize("command", FLAGS)
def test_commands_keep_their_flags(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    offered = set(re.findall(r"^  --([a-z-]+)", capsys.readouterr().out, re.MULTILINE))
    assert set(f"{SHARED_FLAGS} {FLAGS[command]}".split()) <= offered


@pytest.mark.parametrize("line", KEYS)
def test_json_keeps_its_keys(line, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    grid(3, 2).write(tmp_path / "town.osm")
    (tmp_path / "arcs.csv").write_text("tail,head,cost\na,b,1\nb,a,1\n")
    (tmp_path / "bins.csv").write_text("lat,lon\n45.0001,9.0005\n")
    assert main([*line.split(), "--json"]) == 0
    assert set(f"{SHARED_KEYS} {KEYS[line]}".split()) <= json.loads(capsys.readouterr().out).keys()


def test_a_reviews_json_keeps_its_keys(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    grid(3, 2).write(tmp_path / "town.osm")
    write_csv(tmp_path / "a.csv", driving(grid(3, 2), "a1 b1 b2"))
    assert main(["review", "town.osm", "--trace", "a.csv", "--no-comparison", "--json"]) == 0
    assert set(REVIEW_KEYS.split()) <= json.loads(capsys.readouterr().out).keys()
