"""The options of `routeapp plan` that give a project its week, truck types and clock."""

import re
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from routeapp.cli.inputs.values import naming
from routeapp.cli.outputs.terminal import say, warning
from routeapp.errors import InputError
from routeapp.formats.reading.day_zones import read_day_zones
from routeapp.formats.reading.truck_table import read_truck_types
from routeapp.formats.tables.week_cells import is_read_by
from routeapp.project.calendar.frequencies import parse_frequency, parse_times_a_week
from routeapp.project.calendar.hours import parse_hours, parse_period, parse_time
from routeapp.project.calendar.weekdays import parse_days, parse_work_days, short_day_as_data
from routeapp.project.project import Project
from routeapp.project.settings.fleet import Fleet
from routeapp.project.settings.fraction import Fraction
from routeapp.project.settings.truck_type import TruckType
from routeapp.project.week import DayZone, TipTerms, with_zone_days
from routeapp.words import (
    Listing,
    listing,
    tr,
    tr_plural,
)
from routeapp.words.quantities import format_time

NONE = "none"
_ZONES_NAMED = 3


class WeekOptions(NamedTuple):
    """What the options for the week say, as far as that can be read without the map."""

    fleet: dict[str, Any]
    """The fields of `Fleet` whose options have a syntax of their own."""
    day_zones: tuple[DayZone, ...] | None
    """None to keep the project's."""


def week_files(arguments: Namespace) -> list[Path]:
    named = arguments.fleet, arguments.day_zones
    return [Path(file) for file in named if file not in (None, NONE)]


def read_week_options(arguments: Namespace) -> WeekOptions:
    fleet = _days(arguments) | _starts(arguments)
    if (often := arguments.per_week) is not None:
        with naming("--per-week", often):
            fleet["per_week"] = None if often == NONE else parse_times_a_week(often)
    if (window := arguments.break_window) is not None:
        with naming("--break-window", window):
            ends = () if window == NONE else parse_period(window)
            fleet["break_window"] = "-".join(map(format_time, ends)) or None
    if (file := arguments.fleet) is not None:
        fleet["types"] = () if file == NONE else _types(Path(file))
    if arguments.fraction:
        fleet["fractions"] = _fractions(arguments.fraction)
    return WeekOptions(fleet, _day_zones(arguments))


def _days(arguments: Namespace) -> dict[str, Any]:
    """Return the fleet's `work_days`, which would otherwise overrule a new number of days."""
    text = arguments.work_days
    if text in (None, NONE):
        return {} if text is None and arguments.days is None else {"work_days": None}
    if arguments.days is not None:
        raise InputError(tr("Give --days or --work-days, not both."))
    with naming("--work-days", text):
        parse_work_days(text)
        if re.fullmatch(r"\s*\d\s*", text):
            raise InputError(
                tr(
                    "name the days, as in {example}. For so many days, give --days {days}.",
                    example="Mo-Fr",
                    days=text,
                )
            )
    return {"work_days": text}


def _starts(arguments: Namespace) -> dict[str, Any]:
    """Return the fleet's `start` and `shift_starts`. Either option replaces both."""
    start, text = arguments.start, arguments.shift_starts
    if text not in (None, NONE):
        if start not in (None, NONE):
            raise InputError(tr("Give --start or --shift-starts, not both."))
        with naming("--shift-starts", text):
            starts = tuple(format_time(parse_time(time)) for time in re.split("[,;]", text))
            Fleet(shift_starts=starts)
        return {"start": starts[0], "shift_starts": starts}
    if start is None:
        return {} if text is None else {"shift_starts": ()}
    with naming("--start", start):
        start = None if start == NONE else format_time(parse_time(start))
    return {"start": start, "shift_starts": ()}


def _types(path: Path) -> tuple[TruckType, ...]:
    types = read_truck_types(path, say)
    counts = Listing(tuple(f"{truck_type.count} × {truck_type.name}" for truck_type in types))
    say(tr("{file} has {truck_types}.", file=path.name, truck_types=counts))
    return types


def _fractions(texts: list[str]) -> tuple[Fraction, ...]:
    if NONE in texts and len(texts) > 1:
        raise InputError(
            tr(
                "--fraction {none} takes all fractions away, so give no other --fraction.",
                none=NONE,
            )
        )
    return tuple(_fraction(text) for text in texts if text != NONE)


def _fraction(text: str) -> Fraction:
    """Read a name, and after it a waste per km and a frequency in either order, both optional."""
    name, *details = map(str.strip, text.split(","))
    figures = [detail for detail in details if re.fullmatch(r"\d+(\.\d+)?", detail)]
    often = [detail for detail in details if detail not in figures]
    with naming("--fraction", text):
        is_clear = all(is_read_by(parse_frequency, detail) for detail in often)
        if not (name and is_clear) or max(len(often), len(figures)) > 1:
            raise InputError(
                tr(
                    "write one name, and after it any of its kg per km and how often, as in "
                    "{examples}. Repeat --fraction for another.",
                    examples=Listing(("glass,80,fortnightly", "food,2x"), "or"),
                )
            )
        fraction = Fraction(name, float(figures[0]) if figures else None)
        if not often:
            return fraction
        frequency = parse_frequency(often[0])
        if frequency.is_by_the_month:
            say(tr("--fraction {text}: a month is planned as four weeks.", text=text))
        if frequency.every_weeks in (None, 1):
            return replace(fraction, per_week=frequency.times)
        is_fortnightly = frequency.every_weeks == 2
        return replace(fraction, fortnightly=is_fortnightly, four_weekly=not is_fortnightly)


def _day_zones(arguments: Namespace) -> tuple[DayZone, ...] | None:
    file = arguments.day_zones
    if file in (None, NONE):
        if arguments.day_column:
            raise InputError(
                tr("--day-column describes a file of zones. Name it with --day-zones.")
            )
        return None if file is None else ()
    zones = read_day_zones(Path(file), arguments.day_column, say)
    days = tuple(f"'{day}'" for day in dict.fromkeys(zone.day for zone in zones))
    say(
        tr_plural(
            "{file} gives days to {count:,} zone: {days}.",
            "{file} gives days to {count:,} zones: {days}.",
            count=len(zones),
            file=Path(file).name,
            days=Listing(days),
        )
    )
    return zones


def with_week(project: Project, options: WeekOptions, arguments: Namespace) -> Project:
    """Apply the day zones and the tips' terms to a project that has its fleet and its tips."""
    fleet = project.settings.fleet
    if options.day_zones is not None:
        if arguments.days is None and arguments.work_days is None:
            fleet = with_zone_days(options.day_zones, fleet)
            _name_added_days(project.settings.fleet, fleet)
        settings = replace(project.settings, fleet=fleet)
        project = replace(project, day_zones=options.day_zones, settings=settings)
    if options.day_zones or "work_days" in options.fleet:
        _name_zones_on_days_off(project.day_zones, fleet)
    if options.fleet.get("break_window") and not fleet.break_s:
        raise InputError(
            tr("--break-window says when the break begins. Give its length with --break.")
        )
    if arguments.trucks is not None and fleet.types:
        raise InputError(
            tr(
                "--trucks does not go with truck types, which each have their number. Change the "
                "table, or give --fleet {none}.",
                none=NONE,
            )
        )
    return replace(project, tip_terms=_tip_terms(project, arguments))


def _name_added_days(before: Fleet, fleet: Fleet) -> None:
    if fleet.days > before.days:
        say(
            tr(
                "The working days are {days}, to hold those of the zones. "
                "Set others with --days or --work-days.",
                days=work_days_as_option(fleet),
            )
        )


def _name_zones_on_days_off(zones: tuple[DayZone, ...], fleet: Fleet) -> None:
    idle = [
        f"{zone.name} ({zone.day})"
        for zone in zones
        if not parse_days(zone.day).weekdays <= set(fleet.weekdays)
    ]
    if idle:
        text = tr(
            "The working days are {days}, and these zones have another: {zones}. Add it with "
            "--work-days.",
            days=work_days_as_option(fleet),
            zones=listing(idle[:_ZONES_NAMED], len(idle)),
        )
        say(warning(text))


def work_days_as_option(fleet: Fleet) -> str:
    """Return such as 'Sun,Mon,Tue', which `--work-days` reads back."""
    return ",".join(short_day_as_data(day) for day in fleet.weekdays)


def _tip_terms(project: Project, arguments: Namespace) -> tuple[TipTerms, ...]:
    """Return the tips' hours and fractions, less those of a tip that `--tip` has replaced."""
    stored = {terms.location: terms for terms in project.tip_terms}
    terms = [stored.get(tip, TipTerms(tip)) for tip in project.tips]
    for text in arguments.tip_hours:
        with naming("--tip-hours", text):
            indices, hours = _which_tips(text, len(terms))
            parse_hours(hours := "" if hours == NONE else hours)
        for index in indices:
            terms[index] = replace(terms[index], hours=hours)
    for text in arguments.tip_fractions:
        with naming("--tip-fractions", text):
            indices, names = _which_tips(text, len(terms))
        fractions = () if names == "all" else tuple(filter(None, map(str.strip, names.split(","))))
        for index in indices:
            terms[index] = replace(terms[index], fractions=fractions)
    if not (arguments.tip or arguments.tip_hours or arguments.tip_fractions):
        return project.tip_terms
    return tuple(tip for tip in terms if tip.hours or tip.fractions)


def _which_tips(text: str, count: int) -> tuple[range, str]:
    """Split `[N=]REST` into the indices of the tips that it is for, and the rest."""
    if not count:
        raise InputError(tr("there is no tip. Give one with --tip, even if it is at the depot."))
    if not (found := re.fullmatch(r"\s*(\d{1,6})\s*=(.*)", text)):
        return range(count), text.strip()
    if not 1 <= (number := int(found[1])) <= count:
        raise InputError(
            tr("there is no tip {number}. They count from 1 to {last}.", number=number, last=count)
        )
    return range(number - 1, number), found[2].strip()
