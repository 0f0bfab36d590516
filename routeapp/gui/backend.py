"""The functions whose libraries take seconds to import. Only workers import this module.

They all come in through this one door, so Python's lock on it keeps two threads from importing the
same large package at once, which can hand one of them a half-made module.
"""

from routeapp.cover import warm_up
from routeapp.driving.sites import require_near_a_road
from routeapp.driving.survey import survey
from routeapp.formats.coordinates import parse_location
from routeapp.formats.district import read_zones
from routeapp.formats.export import export_route
from routeapp.formats.opening import open_file, read_newer_map, window_around
from routeapp.formats.project_file import save_project
from routeapp.formats.street_table import read_edits, write_street_table
from routeapp.gui.printing.export import export_picture
from routeapp.planning.compare import compare_collection
from routeapp.planning.planner import plan
from routeapp.route.directions import directions
from routeapp.streets.heights import add_heights
from routeapp.streets.online.download import download_map
from routeapp.streets.online.places import search_places
from routeapp.streets.online.terrain import download_heights
from routeapp.streets.online.tiles import fetch_tile
from routeapp.streets.samples import load_sample

__all__ = [
    "add_heights",
    "compare_collection",
    "directions",
    "download_heights",
    "download_map",
    "export_picture",
    "export_route",
    "fetch_tile",
    "load_sample",
    "open_file",
    "parse_location",
    "plan",
    "read_edits",
    "read_newer_map",
    "read_zones",
    "require_near_a_road",
    "save_project",
    "search_places",
    "survey",
    "warm_up",
    "window_around",
    "write_street_table",
]
