"""What every table says of a round: who drives it and when, and its times."""

from collections.abc import Iterable

from routeapp.project.calendar.weekdays import day_name
from routeapp.route.reports.round_words import has_days, has_shifts, time_texts
from routeapp.route.route import Route


def round_key_cells(part: Route) -> dict[str, object]:
    """Return the cells, by column, that tell one round from the others."""
    round_key = part.round_key
    return {
        "truck": round_key.truck,
        "day": round_key.day,
        "weekday": day_name(round_key.day) if has_days(part) else "",
        "week": round_key.week,
        "fraction": round_key.fraction,
        "shift": round_key.shift,
        "every_weeks": round_key.every_weeks,
    }


def calendar_columns(route: Route) -> tuple[str, ...]:
    """Return the columns that a table has only for several shifts, or a cycle of four weeks."""
    applies = {
        "shift": has_shifts(route),
        "every_weeks": any(shift.round_key.every_weeks == 4 for shift in route.shifts),
    }
    return tuple(name for name in applies if applies[name])


def time_cells(part: Route, elapsed_s: Iterable[float]) -> list[str]:
    """Return the cells for moments so long after one round has left the depot."""
    return time_texts(part.project, part.start_s, elapsed_s)
