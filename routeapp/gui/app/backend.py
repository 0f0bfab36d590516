"""The functions whose libraries take seconds to import. Only workers import this module.

All are imported here, so Python's lock on this module keeps two threads from importing the same
large package at once, which can hand one of them a half-made module.
"""

from routeapp.cover import warm_up
from routeapp.demand.points import point_demand_of
from routeapp.demand.todays_rounds import named_rounds, rounds_in_zones, with_days_of_zones
from routeapp.driving.sites import require_near_a_road
from routeapp.driving.survey import survey
from routeapp.formats.project_file import save_project
from routeapp.formats.reading.coordinates import parse_location
from routeapp.formats.reading.day_zones import read_day_zones
from routeapp.formats.reading.district import read_zones
from routeapp.formats.reading.identify import identify
from routeapp.formats.reading.opening import open_file, read_newer_map, window_around
from routeapp.formats.reading.points.conversion import MissingColumnsError, to_points
from routeapp.formats.reading.points.files import read_list
from routeapp.formats.reading.points.locating import MissingCrsError
from routeapp.formats.reading.points.recognition import recognise_columns, with_overrides
from routeapp.formats.reading.round_zones import read_round_zones
from routeapp.formats.reading.street_table import read_edits
from routeapp.formats.reading.traces.reading import read_traces
from routeapp.formats.reading.truck_table import read_truck_types
from routeapp.formats.writing.export import export_route
from routeapp.formats.writing.point_table import export_point_table
from routeapp.formats.writing.street_table import write_street_table
from routeapp.gui.printing.comparison import export_comparison
from routeapp.gui.printing.export import export_picture
from routeapp.gui.printing.folder import export_folder
from routeapp.gui.review.findings import ready_to_show
from routeapp.planning.compare import compare_collection
from routeapp.planning.fleet.kept.reference import ReferencePlan, carried_over, reference_for
from routeapp.planning.planner import PlanProgress, plan
from routeapp.planning.today import improve_on_today, route_today
from routeapp.review.adopting import adopted
from routeapp.review.comparison import compare
from routeapp.review.matching.traces import match_traces
from routeapp.review.reviewing import review
from routeapp.review.summary import small_print
from routeapp.review.todays_rounds import rounds_driven
from routeapp.review.week import needs_a_plan
from routeapp.route.directions.turns import directions
from routeapp.streets.heights import add_heights
from routeapp.streets.online.download import download_map
from routeapp.streets.online.places import search_places
from routeapp.streets.online.terrain import download_heights
from routeapp.streets.online.tiles import fetch_tile
from routeapp.streets.samples import load_sample
from routeapp.streets.surroundings.origin import surroundings_of

__all__ = [
    "MissingColumnsError",
    "MissingCrsError",
    "PlanProgress",
    "ReferencePlan",
    "add_heights",
    "adopted",
    "carried_over",
    "compare",
    "compare_collection",
    "directions",
    "download_heights",
    "download_map",
    "export_comparison",
    "export_folder",
    "export_picture",
    "export_point_table",
    "export_route",
    "fetch_tile",
    "identify",
    "improve_on_today",
    "load_sample",
    "match_traces",
    "named_rounds",
    "needs_a_plan",
    "open_file",
    "parse_location",
    "plan",
    "point_demand_of",
    "read_day_zones",
    "read_edits",
    "read_list",
    "read_newer_map",
    "read_round_zones",
    "read_traces",
    "read_truck_types",
    "read_zones",
    "ready_to_show",
    "recognise_columns",
    "reference_for",
    "require_near_a_road",
    "review",
    "rounds_driven",
    "rounds_in_zones",
    "route_today",
    "save_project",
    "search_places",
    "small_print",
    "surroundings_of",
    "survey",
    "to_points",
    "warm_up",
    "window_around",
    "with_days_of_zones",
    "with_overrides",
    "write_street_table",
]
