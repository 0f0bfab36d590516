"""What a program can see of routeapp, as plain data.

This is itself a program written against the releases: `record.py` runs it there, and the tests run
it here. What a release lacks is passed over, and the tests fail if today's code lacks what one had.
"""

import csv
import dataclasses
import inspect
import io
import json
import math
import sqlite3
from collections.abc import Mapping
from contextlib import closing, redirect_stdout
from pathlib import Path

import gpxpy
import shapely

from routeapp import api
from routeapp.cli import main

RELEASES = {"41f52f3": 1, "7e8fe27": 2}
"""Each one's commit, and the format version of its projects."""
FOLDERS = {release: Path(__file__).with_name("files") / release for release in RELEASES}
FIRST = next(iter(RELEASES))
FILES = FOLDERS[FIRST]
AUTOSAVED = {1: "fleet", 2: "locked"}
"""By format version."""

DECISIONS = """depot settings pinned_stops tips edits district at_junctions turning_marks turn_edits
    misfits points point_defaults surroundings day_zones tip_terms locks traces"""
ROUTE_FIGURES = """cost lower_bound gap optimal stopped length_m climb_m duration_s fuel_l u_turns
    longest_walk_m bound_trucks truck_count least_trucks cost_without_territories changed
    points_served unserved cut_off"""
OUTPUTS = "--out a.routeapp --out a.csv --out a.geojson --out a.gpx --street-table streets.csv"
COMMANDS = {
    "solve": "solve arcs.csv --depot a --method paper --time-limit 600 --seed 1 --offline",
    "one truck": f"""plan town.osm --depot 45,9.0012683 --stop 45.0009,9.0025366 --max-walk 150
        --edits town-streets.csv --compare --objective fuel --climb-weight 12 --turns legal
        --u-turn-penalty 250 --forbid-u-turns --cross-traffic-penalty 20 --driving-side left
        --destination-penalty 800 --gate-penalty 90 --alleys --service-roads --weight 18
        --height 3.2 --width 2.3 --truck power_kw=200 --truck drag=0.7 --time-limit 600 --seed 4
        --iteration-limit 20 --gpx-legs --gpx-max-points 50 {OUTPUTS}""",
    "fleet": f"""plan one-truck.routeapp --no-forbid-u-turns --no-alleys --no-service-roads
        --elevation none --bbox 8.99,44.99,9.02,45.01 --collect corner --capacity 200 --shift 0.25
        --trucks 9 --tip 45.0018,9.0012683 --waste 450 --stop-time 30 --tipping-time 120
        --evenness 0.5 --time-limit 60 --iteration-limit 5 {OUTPUTS}""",
}
"""Each runs in a copy of a release's folder."""
TABLES = f"{OUTPUTS} --out a.xlsx --out a.gpkg --point-table points.csv"
COMMANDS_SINCE_2 = {
    "points": f"""plan town.osm --depot 45,9.0012683 --points bins.csv --points map
        --column id=label --points-crs EPSG:4326 --point-default household_kg=12
        --guess-empty-streets --max-reverse 35 --skip-classes trunk,primary --axle-load 10
        --length 9 --cores 1 --time-limit 600 --iteration-limit 20 --gpx-for osmand {TABLES}""",
    "week": f"""plan points.routeapp --collect kerbside --days 3 --day-zones zones.geojson
        --day-column day --fleet trucks.csv --fraction residual,300 --fraction glass,80,fortnightly
        --tip 45.0018,9.0025366 --tip 45.0009,9 --tip-hours 1=06:00-16:00 --tip-fractions 2=glass
        --start 06:30 --break 10 --break-window 06:35-06:55 --compactness 0.3 --no-keep-rounds
        --give 1,Tue=9.0015,44.9999,9.0022,45.0002 --time-limit 60 --iteration-limit 5 {TABLES}""",
    "locks": "plan week.routeapp --lock all --unlock Tue --keep-rounds --iteration-limit 5",
    "review": """review points.routeapp --trace driven.csv --trace-column vehicle=lorry
        --trace-crs EPSG:4326 --trace-dates day-first --vehicle Seven --date 2024-06-03
        --rounds-per-year 26 --keep-traces --catch-up missed.gpx --out a.routeapp""",
}


def plain(value):
    """As it is after a journey through JSON. NaN becomes None."""
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    elif hasattr(value, "_asdict"):
        value = value._asdict()
    elif hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(plain, value))
    if isinstance(value, set | frozenset):
        return sorted(map(plain, value), key=json.dumps)
    if isinstance(value, shapely.Geometry):
        return value.wkt
    return None if isinstance(value, float) and math.isnan(value) else value


def attributes_of(value, names):
    return {name: getattr(value, name) for name in names.split() if hasattr(value, name)}


def arguments_of(name):
    """Each argument of a public function or class, in order, with its default if it has one."""
    described = {}
    for parameter in inspect.signature(getattr(api, name)).parameters.values():
        described[parameter.name] = {
            "kind": parameter.kind.name,
            "required": parameter.default is parameter.empty,
        }
        if isinstance(parameter.default, str | int | float | None):
            described[parameter.name]["default"] = parameter.default
    return described


def decisions_of(project):
    """All that the planner has put into a project."""
    return plain(attributes_of(project, DECISIONS))


def map_of(network):
    streets = {
        street.id: {"name": street.name, "length_m": street.length_m, "one_way": street.one_way}
        for street in network.streets
    }
    return plain({"name": network.name, "streets": streets})


def figures_of(route):
    streets = route.project.network.streets
    has_figures = hasattr(api, "route_figures")
    return plain(
        {
            **attributes_of(route, ROUTE_FIGURES),
            "covered": sorted(streets[index].id for index in route.covered),
            "unreachable": {streets[index].id: why for index, why in route.unreachable.items()},
            "by_truck": [part.length_m for part in route.by_truck],
            "shifts": [attributes_of(shift, "posting") for shift in route.shifts],
            **({"rounds": api.route_figures(route).get("trucks")} if has_figures else {}),
        }
    )


def drive_of(route, folder):
    """Where the trucks go and stop, and at what height, by way of a GPX file."""
    api.export_route(route, folder / "drive.gpx")
    gpx = gpxpy.parse((folder / "drive.gpx").read_text(encoding="utf-8"))

    def place(point):
        return f"{point.latitude:.7f} {point.longitude:.7f} {point.elevation}"

    return {
        "tracks": [list(map(place, track.walk(only_points=True))) for track in gpx.tracks],
        "waypoints": [f"{point.type} {place(point)}" for point in gpx.waypoints],
    }


def contents_of(project, route, folder):
    return {
        "map": map_of(project.network),
        "decisions": decisions_of(project),
        "figures": route and figures_of(route),
        "drive": route and drive_of(route, folder),
    }


def keys_of(value, path=""):
    """The way to each value in a JSON document, and its type: `trucks[].cost: number`."""
    if isinstance(value, dict):
        return {key for name, each in value.items() for key in keys_of(each, f"{path}.{name}")}
    if isinstance(value, list):
        return {key for each in value for key in keys_of(each, f"{path}[]")}
    kind = {str: "text", bool: "boolean", int: "number", float: "number"}.get(type(value))
    return {f"{path.lstrip('.')}: {kind}"} if kind else set()


def header_of(name):
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        return next(csv.reader(file))


def sheets_of(name):
    """The header of each sheet. A sheet leaves out the columns that say nothing of its route."""
    import openpyxl  # The first release does not depend on it.

    return {
        sheet.title: [cell.value for cell in sheet[1]] for sheet in openpyxl.load_workbook(name)
    }


def layers_of(name):
    query = """SELECT table_name || '.' || name || ': ' || type
        FROM gpkg_contents, pragma_table_info(table_name)"""
    with closing(sqlite3.connect(name)) as database:
        return sorted(field for (field,) in database.execute(query))


def outputs_of(command):
    """Runs one of the commands in the current folder."""
    line = (COMMANDS | COMMANDS_SINCE_2)[command]
    with redirect_stdout(io.StringIO()) as printed:
        status = main([*line.split(), "--json"])
    assert status == 0
    result = json.loads(printed.getvalue())
    outputs = {"keys": {"json": sorted({*result, *keys_of(result)})}, "columns": {}}
    if OUTPUTS in line:
        features = json.loads(Path("a.geojson").read_text(encoding="utf-8"))["features"]
        keys = (keys_of(each["properties"], each["properties"]["kind"]) for each in features)
        outputs["keys"]["geojson"] = sorted(set().union(*keys))
        outputs["columns"] = {name: header_of(name) for name in ("a.csv", "streets.csv")}
    if TABLES in line:
        outputs["keys"]["gpkg"] = layers_of("a.gpkg")
        outputs["keys"] |= {f"xlsx {title}": row for title, row in sheets_of("a.xlsx").items()}
        outputs["columns"]["points.csv"] = header_of("points.csv")
    if "--out a.routeapp" in line:
        outputs["decisions"] = decisions_of(api.load_project("a.routeapp")[0])
    return outputs


def tables_of(folder):
    """What the readers make of the planner's own tables."""
    bare = api.Project(api.load_map(folder / "town.osm"))
    return plain(
        {
            "trucks.csv": api.read_truck_types(folder / "trucks.csv"),
            "zones.geojson": api.read_day_zones(folder / "zones.geojson"),
            "bins.csv": api.add_points(bare, folder / "bins.csv", columns={"id": "label"}).points,
        }
    )


def results_of(folder):
    """Which of the attributes in docs/python.md the results have that no project stores."""
    project, route = api.load_project(folder / "traces.routeapp")
    review = api.review_traces(project, route=route)
    comparison = api.compare_driven(review)
    graph = api.network_to_osmnx(project.network)
    edge = next(iter(graph.edges(data=True)))[2]
    cover = api.tour_cover(graph.subgraph([1, 2, 4, 5]), 1, "length", iteration_limit=5)
    listed = {
        "review": (
            review,
            "matched driven_m planned_m served missed unknown twice breaches gaps catch_up",
        ),
        "missed": (review.missed, "streets points"),
        "comparison": (comparison, "driven ours saving rounds_a_year"),
        "saving": (comparison.saving, "length_m duration_s fuel_l co2_kg"),
        "cover": (cover, "walk edges cost lower_bound gap optimal warnings"),
    }
    found = {name: sorted(attributes_of(*each)) for name, each in listed.items()}
    return found | {"edge": sorted(edge), "figures": sorted(api.route_figures(route))}
