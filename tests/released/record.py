"""Has a release write its folder of `files/`: what its users stored, and what it made of that.

The tests only read those files. To record a release, or add to its files, list it in
`observing.RELEASES` and run this with a Git checkout of its commit:

    PYTHONPATH=CHECKOUT python tests/released/record.py

No route is recorded for planning to repeat: a seed is not known to give the same on every machine.
"""

import json
import os
import re
import shutil
import subprocess
import tempfile
from contextlib import chdir
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import observing
import rasterio
import shapely
from PySide6.QtWidgets import QApplication, QMainWindow

import routeapp
from routeapp import api
from routeapp.cli import arguments
from routeapp.formats.writing.street_table import write_street_table
from routeapp.gui.files import autosave
from routeapp.gui.state.preferences import Preferences
from tests.maps import Sketch, grid

CHECKOUT = Path(routeapp.__file__).parents[1]
RELEASE = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=CHECKOUT, text=True)[:7]
VERSION, FOLDER = observing.RELEASES[RELEASE], observing.FOLDERS[RELEASE]

COUNTED = api.Settings(time_limit_s=600, iteration_limit=500)
EDITS = (
    api.StreetEdit(api.DirectionEdit(factor=2.5), api.DirectionEdit(closed=True), waste_kg=12.5),
    api.StreetEdit(api.DirectionEdit(fixed_cost_m=40), collect="both-sides"),
    api.StreetEdit(backward=api.DirectionEdit(0.5, 0), opened=True, collect="kerbside"),
    api.StreetEdit(collect="none"),
)
BINS = """\
label,lat,lon,street,number,count,volume_l,waste_kg,service_s,fraction,per_week,day,earliest,latest,truck
A-1,45.00005,9.0006,Street 1,1,2,240,,,residual,2,,,,
A-2,45.00005,9.0019,,,1,1100,55.5,1800,residual,,Tue,,,
École 3,45.00095,9.0019,,,3,,,,residual,,,06:45,11:00,
007,45.00175,9.0006,,,1,660,,,glass,,,,,
B-5,45.00085,9.0032,,,,,20,,glass,,,,,3
B-6,,,Street 3,12,1,120,,,residual,,,,,
far,45.008,9.001,,,1,120,,,residual,,,,,
lost,,,Nowhere Lane,9,1,120,,,residual,,,,,
"""
TRUCKS = """\
name,count,capacity_kg,capacity_m3,weight_t,height_m,width_m,length_m,axle_load_t,shift_h,day_cost,km_cost,fractions,one_side
Large,2,450,20,18,3.4,2.5,9.5,11,6,450,1.2,residual,no
Narrow,2,400,,7.5,,2.0,,,5,300,0.6,residual; glass,yes
"""


def town():
    """A grid with a one-way, a ban, a bollard, a dead end and a street out of reach."""
    block = grid(4, 3)
    around = {"home": (160, 215), "bank": (40, 108), "spring": (-60, 0), "mouth": (-60, 200)}
    points = block.points | {"end": (400, 100), "p": (900, 0), "q": (990, 0)}
    sketch = Sketch(**points, **(around if VERSION >= 2 else {}))
    sketch.ways = block.ways
    sketch.way("a2 b2", name="Rue de l'Église 渋谷").way("c2 c3", oneway="yes")
    sketch.way("d2 end", name="=The Close").way("p q", name="Island")
    if VERSION >= 2:
        sketch.node("home", {"addr:street": "Street 3", "addr:housenumber": "12"}, building="house")
        sketch.node("bank", {"recycling:glass": "yes"}, amenity="recycling")
        sketch.way("home c3", highway="footway").way("spring mouth")
        sketch.ways["spring mouth"] = {"waterway": "river"}
    return sketch.node("d1", barrier="bollard").restrict("no_left_turn", "b1 b2", "b2", "a2 b2")


def on_a_slope(network, scratch):
    heights_m = np.linspace(160, 100, 100, dtype="float32")[:, None] * np.ones(200, "float32")
    place = rasterio.transform.from_origin(8.998, 45.006, 1e-4, 1e-4)
    layout = {"width": 200, "height": 100, "count": 1, "dtype": "float32", "crs": "EPSG:4326"}
    with rasterio.open(scratch / "slope.tif", "w", transform=place, **layout) as raster:
        raster.write(heights_m, 1)
    return api.add_heights(network, scratch / "slope.tif")


def projects(scratch):
    """By name: one truck and a fleet, with something of every kind set in them, and a bare map."""
    sketch = town()
    bare = api.load_map(sketch.write(FOLDER / "town.osm"))
    network = on_a_slope(bare, scratch)
    edited = (sketch.street(network, name) for name in ("b2 b3", "a2 b2", "b1 c1", "b3 c3"))
    one_truck = api.Project(
        network,
        depot=sketch.at("b1"),
        settings=replace(
            COUNTED,
            objective="time",
            climb_weight=15,
            u_turn_penalty_m=200,
            cross_traffic_penalty_m=10,
            driving_side="left",
            destination_penalty_m=500,
            gate_penalty_m=50,
            alleys=True,
            service_roads=True,
            max_walk_m=150,
            truck=api.Truck(weight_t=18, height_m=3.1, stop_s=25, idle_l_per_h=2.5),
            seed=7,
        ),
        edits={network.streets[at].id: edit for at, edit in zip(edited, EDITS, strict=True)},
        district=shapely.box(8.99, 44.99, 9.02, 45.01),
        pinned_stops=(sketch.at("c2"),),
    )
    limits = api.Fleet(200, 0.3, trucks=6, waste_kg_per_km=350, tipping_s=120, evenness=0.25)
    fleet = replace(
        one_truck,
        settings=replace(COUNTED, collect="kerbside", fleet=limits, time_limit_s=5),
        tips=(sketch.at("c3"), sketch.at("a2")),
    )
    return {"one-truck": one_truck, "fleet": fleet, "unplanned": api.Project(bare)}


def store_tables():
    """What a planner brings: bins, truck types, zones, and a drive round one block."""
    (FOLDER / "bins.csv").write_text(BINS, encoding="utf-8")
    (FOLDER / "trucks.csv").write_text(TRUCKS, encoding="utf-8")
    zones = {
        "West": ("Monday", shapely.box(8.999, 45.0012, 9.001, 45.003)),
        "North": ("Wednesday, week B", shapely.box(9.0028, 45.0012, 9.0045, 45.003)),
    }
    features = [
        {
            "type": "Feature",
            "properties": {"name": name, "day": day},
            "geometry": area.__geo_interface__,
        }
        for name, (day, area) in zones.items()
    ]
    write("zones.geojson", {"type": "FeatureCollection", "features": features})
    corners = [(at.lat, at.lon) for at in map(town().at, ("b1", "c1", "c2", "b2", "b1"))]
    fixes = [at for ends in pairwise(corners) for at in np.linspace(*ends, 4, endpoint=False)]
    rows = [
        f"Seven,03/06/2024 07:{index // 6:02}:{index % 6}0,{lat:.6f},{lon:.6f}\n"
        for index, (lat, lon) in enumerate([*fixes, corners[-1]])
    ]
    (FOLDER / "driven.csv").write_text("".join(["lorry,time,lat,lon\n", *rows]), encoding="utf-8")


def plans_since_2(one_truck, scratch):
    """By name, each with its route. Locks and kept traces come by way of the command line."""
    sketch, network = town(), one_truck.network

    def street(names):
        return network.streets[sketch.street(network, names)].id

    def after(command, project, route, *options):
        path = scratch / "changed.routeapp"
        api.save_project(project, route, path)
        assert observing.main([command, str(path), *map(str, options), "--out", str(path)]) == 0
        return api.load_project(path)

    def planned(project, previous=None):
        return project, api.plan(project, previous=previous)

    mended = replace(
        one_truck.with_edits({street("c2 c3"): api.StreetEdit(traffic="both-ways")}),
        settings=replace(one_truck.settings, max_reverse_m=35, skipped_classes=(), cores=1),
        at_junctions=frozenset(one_truck.pinned_stops),
        turning_marks=(api.TurningMark(sketch.at("end")), api.TurningMark(sketch.at("b3"), False)),
        turn_edits=(api.TurnEdit(sketch.at("c2"), street("b2 c2"), True, street("c2 c3"), True),),
    )
    mended = api.draw_road(mended, [sketch.at("end"), sketch.at("p")], "New Road")
    gone = town()
    del gone.ways["b3 c3"]
    newer = api.use_newer_map(mended, api.load_map(gone.write(scratch / "newer.osm")))
    assert newer.misfits

    defaults = api.PointDefaults(household_kg=11, lift_s=12)
    points = api.Project(network, depot=sketch.at("b1"), settings=COUNTED, point_defaults=defaults)
    points = api.add_points(points, [FOLDER / "bins.csv", "map"], columns={"id": "label"})

    fleet = api.Fleet(
        days=3,
        start="06:30",
        break_min=10,
        break_window="06:35-06:55",
        compactness=0.5,
        types=api.read_truck_types(FOLDER / "trucks.csv"),
        fractions=(
            api.Fraction("residual", waste_kg_per_km=300),
            api.Fraction("glass", waste_kg_per_km=80, fortnightly=True),
        ),
    )
    settings = replace(
        COUNTED, collect="kerbside", fleet=fleet, guess_empty_streets=True, iteration_limit=20
    )
    tips = (sketch.at("c3"), sketch.at("a2"))
    week = replace(
        points,
        settings=settings,
        edits={
            street("b2 b3"): api.StreetEdit(day="Tue", waste_kg=30, hours="not 07:30-08:30"),
            street("c1 c2"): api.StreetEdit(truck=4, waste_kg=25),
        },
        tips=tips,
        tip_terms=(
            api.TipTerms(tips[0], hours="Mo-Fr 06:00-16:00"),
            api.TipTerms(tips[1], fractions=("glass",)),
        ),
        day_zones=api.read_day_zones(FOLDER / "zones.geojson"),
    )
    plans = {"mended": planned(mended), "newer-map": (newer, None)}
    plans |= {"points": planned(points), "week": planned(week)}
    plans["locked"] = after("plan", *plans["week"], "--lock", "Tue", "--no-keep-rounds")
    trace = ("--trace", FOLDER / "driven.csv", "--trace-column", "vehicle=lorry")
    kept = ("--trace-dates", "day-first", "--keep-traces", "--no-comparison")
    plans["traces"] = after("review", *plans["points"], *trace, *kept)
    assert plans["locked"][0].locks
    assert len(plans["traces"][0].traces)
    return plans


def store_projects(scratch):
    plans = {
        name: (project, None if name == "unplanned" else api.plan(project))
        for name, project in projects(scratch).items()
    }
    if VERSION >= 2:
        store_tables()
        write("tables.json", observing.tables_of(FOLDER))
        plans |= plans_since_2(plans["one-truck"][0], scratch)
    seen = {}
    for name, (project, route) in plans.items():
        api.save_project(project, route, FOLDER / f"{name}.routeapp")
        project, stored = api.load_project(FOLDER / f"{name}.routeapp")
        assert (stored is None) == (route is None)
        seen[name] = observing.contents_of(project, stored, scratch)
    return seen


def store_street_tables():
    write_street_table(
        *api.load_project(FOLDER / "one-truck.routeapp"), FOLDER / "town-streets.csv"
    )
    if VERSION >= 2:
        week = api.load_project(FOLDER / "week.routeapp")
        write_street_table(*week, FOLDER / "week-streets.csv", semicolons=True)


def store_state():
    """The folder of a window that crashed, with a fleet as unsaved changes to the one truck."""
    shutil.rmtree(FOLDER / "state", ignore_errors=True)
    (FOLDER / "state" / "autosave").mkdir(parents=True)
    copy, unsaved = (autosave.RecoveryCopy, "locked") if VERSION >= 2 else (autosave.Draft, "fleet")
    draft = copy(FOLDER / "state" / "autosave" / "0123456789abcdef0123456789abcdef.routeapp")
    draft.write(*api.load_project(FOLDER / f"{unsaved}.routeapp"), Path("one-truck.routeapp"), None)

    window = QMainWindow()
    window.setGeometry(10, 40, 780, 640)
    os.environ["ROUTEAPP_HOME"] = str(FOLDER)
    preferences = Preferences()
    preferences.remember(Path("town.osm"), is_project=False)
    preferences.remember(Path("one-truck.routeapp"), is_project=True)
    services = ("nominatim_url", "overpass_url", "terrain_url", "tile_url")
    preferences.change(
        theme="dark",
        base_map=False,
        legend=False,
        offline=True,
        addresses={name: f"http://localhost/{name}/{{z}}/{{x}}/{{y}}" for name in services},
        has_exported=True,
        window=bytes(window.saveGeometry().data()).hex(),
        **({"csv_semicolons": True} if VERSION >= 2 else {}),
    )


def flags():
    """For each command, every flag with each of its choices; or with a value, if it takes one."""
    parsers = {
        "": arguments._window_parser(),
        "plan": arguments._plan_parser(),
        "solve arcs.csv --depot a": arguments._solve_parser(),
    }
    if VERSION >= 2:
        parsers["review"] = arguments._review_parser()
    return {
        command: [
            f"{flag} {value}".strip()
            for action in parser._actions
            for flag in action.option_strings
            for value in action.choices or ["" if action.nargs == 0 else "1"]
        ]
        for command, parser in parsers.items()
    }


def interface(scratch):
    errors = [name for name in api.__all__ if name.endswith("Error")]
    callables = [name for name in api.__all__ if name not in (*errors, "Route")]
    (FOLDER / "arcs.csv").write_text("tail,head,cost\na,b,1\nb,c,2\nc,a,3\n")
    outputs = {}
    for command in observing.COMMANDS | (observing.COMMANDS_SINCE_2 if VERSION >= 2 else {}):
        with chdir(shutil.copytree(FOLDER, scratch / command)):
            outputs[command] = observing.outputs_of(command)
    return {
        "names": api.__all__,
        "errors": errors,
        "arguments": {name: observing.arguments_of(name) for name in callables},
        "flags": flags(),
        "outputs": outputs,
        **({"results": observing.results_of(FOLDER)} if VERSION >= 2 else {}),
    }


def street_ids():
    samples = map(api.load_sample, ("helsinki", "hill-town"))
    helsinki, hill_town = ([street.id for street in network.streets] for network in samples)
    return {"helsinki": helsinki, "hill-town": hill_town}


def store_examples():
    page = (CHECKOUT / "docs" / "python.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    for name, example in zip(("example", "example-week")[:VERSION], examples, strict=True):
        (FOLDER / f"{name}.txt").write_text(example, encoding="utf-8")


def laid_out(value, indent=""):
    """As JSON, with whatever is short on one line."""
    text = json.dumps(value, ensure_ascii=False)
    if len(text) <= 400 or not isinstance(value, dict | list):
        return text
    inner = f"{indent} "
    if isinstance(value, dict):
        items = [f"{laid_out(key)}: {laid_out(each, inner)}" for key, each in value.items()]
    else:
        items = [laid_out(each, inner) for each in value]
    return f"{text[0]}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{text[-1]}"


def write(name, content):
    (FOLDER / name).write_text(f"{laid_out(content)}\n", encoding="utf-8")


if __name__ == "__main__":
    application = QApplication(["record", "-platform", "offscreen"])
    print(f"Recording {RELEASE} with {routeapp.__file__}")
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        write("projects.json", store_projects(Path(folder)))
        store_street_tables()
        write("interface.json", interface(Path(folder)))
    write("street-ids.json", street_ids())
    store_examples()
    store_state()
