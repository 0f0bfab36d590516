"""The public Python API, listed in docs/python.md. Every other module may change without notice."""

from routeapp.errors import CheckError, InputError, RouteappError, ServiceError, StoppedError
from routeapp.formats.graphs.networkx_graphs import tour_cover
from routeapp.formats.project_file import load_project, save_project
from routeapp.formats.reading.day_zones import read_day_zones
from routeapp.formats.reading.points.adding import add_points
from routeapp.formats.reading.routing_today import route_today
from routeapp.formats.reading.traces.reviewing import compare_driven, review_traces
from routeapp.formats.reading.truck_table import read_truck_types
from routeapp.formats.writing.export import export_route
from routeapp.formats.writing.gpx.options import GpxOptions
from routeapp.formats.writing.point_table import export_point_table
from routeapp.formats.writing.route_json import route_figures
from routeapp.planning.planner import plan
from routeapp.project.map_edits.mending import apply_mend, draw_road, erase_road
from routeapp.project.map_edits.mends import TurnEdit, TurningMark
from routeapp.project.map_edits.newer_map import use_newer_map
from routeapp.project.project import DirectionEdit, Project, StreetEdit
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.general import Settings
from routeapp.project.settings.point_defaults import PointDefaults
from routeapp.project.settings.truck import Truck
from routeapp.project.settings.truck_type import TruckType
from routeapp.project.week import DayZone, TipTerms
from routeapp.route.route import Route
from routeapp.streets.geo import LatLon
from routeapp.streets.heights import add_heights
from routeapp.streets.load import load_map
from routeapp.streets.osmnx_graphs import network_from_osmnx, network_to_osmnx
from routeapp.streets.samples import load_sample

__all__ = [
    "CheckError",
    "DayZone",
    "DirectionEdit",
    "Fleet",
    "Fraction",
    "GpxOptions",
    "InputError",
    "LatLon",
    "PointDefaults",
    "Project",
    "Route",
    "RouteappError",
    "ServiceError",
    "Settings",
    "StoppedError",
    "StreetEdit",
    "TipTerms",
    "Truck",
    "TruckType",
    "TurnEdit",
    "TurningMark",
    "add_heights",
    "add_points",
    "apply_mend",
    "compare_driven",
    "draw_road",
    "erase_road",
    "export_point_table",
    "export_route",
    "load_map",
    "load_project",
    "load_sample",
    "network_from_osmnx",
    "network_to_osmnx",
    "plan",
    "read_day_zones",
    "read_truck_types",
    "review_traces",
    "route_figures",
    "route_today",
    "save_project",
    "tour_cover",
    "use_newer_map",
]
