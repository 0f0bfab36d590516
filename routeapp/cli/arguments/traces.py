"""The options that name GPS traces, how to read them, and what to hold them against."""

from pathlib import Path

from routeapp.cli.arguments.parser import HelpSection
from routeapp.words import tr


def add_traces(section: HelpSection) -> None:
    text = tr("GPX, or a table of fixes; may repeat. Without it, those that the project holds")
    section.add_repeatable("--trace", "FILE", text, type=Path)
    add_trace_reading(section)
    text = tr("hold them against this day's rounds, and not those of their own weekday")
    section.add("--against-day", "DAY", text, default="")
    section.add("--against-truck", "N", tr("hold them against this truck's rounds"), type=int)


def add_trace_reading(section: HelpSection) -> None:
    section.add("--trace-crs", "EPSG:N", tr("the coordinate system of the tables"))
    text = tr("which column holds what, as in {example}; may repeat", example="vehicle=Unit")
    section.add_repeatable("--trace-column", "NAME=HEADER", text)
    text = tr("how to read 03/06/2024")
    section.add("--trace-dates", None, text, choices=("day-first", "month-first"))
    section.add("--trace-interval", "S", tr("between fixes that have no times"), type=float)
    section.add_repeatable("--vehicle", "NAME", tr("only this vehicle's traces; may repeat"))
    section.add_repeatable("--date", "YYYY-MM-DD", tr("only this day's traces; may repeat"))
