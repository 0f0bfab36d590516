"""The options that `routeapp review` has beside those of `plan`."""

from argparse import ArgumentParser
from pathlib import Path


def add_review(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("traces").add_argument
    text = "GPX, or a table of fixes; may repeat. Without it, those that the project holds"
    add("--trace", type=Path, action="append", default=[], metavar="FILE", help=text)
    add("--trace-crs", metavar="EPSG:N", help="the coordinate system of the tables")
    text = "which column holds what, as in vehicle=Unit; may repeat"
    add("--trace-column", action="append", default=[], metavar="NAME=HEADER", help=text)
    add("--trace-dates", choices=("day-first", "month-first"), help="how to read 03/06/2024")
    add("--trace-interval", type=float, metavar="S", help="between fixes that have no times")
    text = "only this vehicle's traces; may repeat"
    add("--vehicle", action="append", default=[], metavar="NAME", help=text)
    text = "only this day's traces; may repeat"
    add("--date", action="append", default=[], metavar="YYYY-MM-DD", help=text)
    text = "hold them against this day's rounds, and not those of their own weekday"
    add("--against-day", default="", metavar="DAY", help=text)
    add("--against-truck", type=int, metavar="N", help="hold them against this truck's rounds")

    add = parser.add_argument_group("output").add_argument
    text = ".pdf for today's round beside ours, or .routeapp for the project; may repeat"
    add("--out", type=Path, action="append", default=[], metavar="FILE", help=text)
    text = "a round for what was missed, in any format of `plan --out`; may repeat"
    add("--catch-up", type=Path, action="append", default=[], metavar="FILE", help=text)
    text = "a project that collects what the traces collected"
    add("--collected", type=Path, metavar="FILE.routeapp", help=text)
    add("--rounds-per-year", type=float, metavar="N", help="for the year's figures (default 52)")
    add("--keep-traces", action="store_true", help="store the traces in the projects written")
    text = "use the speed and the stop time that the traces suggest"
    add("--accept-suggestions", action="store_true", help=text)
    text = "plan only what the review needs, and leave out today's round beside ours"
    add("--no-comparison", action="store_true", help=text)
