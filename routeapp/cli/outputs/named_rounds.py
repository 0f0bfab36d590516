"""The town's own rounds in the terminal: each once, however many days it is driven on."""

from collections import defaultdict
from collections.abc import Iterable

from routeapp.cli.outputs.terminal import print_line, print_rows
from routeapp.project.calendar.clock import has_a_clock
from routeapp.route.reports.board import overrun_s, working_days
from routeapp.route.reports.figures import caption_of
from routeapp.route.reports.round_words import has_days, short_day
from routeapp.route.route import Route, Shift
from routeapp.words import Listing, Quantity, format_number, tr, tr_plural
from routeapp.words.message import Argument
from routeapp.words.quantities import format_duration, format_length, format_load, format_time


def print_named_rounds(route: Route, most_rows: int) -> None:
    """Print every round while they are few, and else those that overrun most. Then add them up."""
    fleet, rounds = route.project.settings.fleet, _by_name(route)

    def late_s(shifts: list[Shift]) -> float:
        return max(overrun_s(shift, fleet) for shift in shifts)

    late = sorted(filter(late_s, rounds), key=late_s, reverse=True)
    shown = rounds if len(rounds) <= most_rows else late[:most_rows]
    print()
    if shown:
        rows = [_cells(route, shifts) for shifts in shown]
        filled = [name for name in rows[0] if any(row[name] for row in rows)]
        cells = (tuple(row[name] for name in filled) for row in rows)
        print_rows([tuple(map(caption_of, filled)), *cells])
        print()
    sentences = [_total(route, len(rounds)), _overruns(len(late), len(shown))]
    if len(rounds) < len(route.shifts):
        sentences.append(
            tr("The figures above the tables count a round once for each of its days.")
        )
    if any(len({format_duration(shift.duration_s) for shift in shifts}) > 1 for shifts in shown):
        sentences.append(tr("A round whose days differ is shown with its longest."))
    for sentence in sentences:
        print_line(f"  {sentence}")


def _by_name(route: Route) -> list[list[Shift]]:
    """Group the days of each round, in working order. Those that have no name come last."""
    days, rounds = working_days(route), defaultdict(list)
    for shift in sorted(route.shifts, key=lambda shift: days.index(shift.round_key.day)):
        key = shift.round_key
        slot = () if key.name else (key.truck, key.shift)
        rounds[not key.name, key.name, key.fraction, slot].append(shift)
    return [rounds[name] for name in sorted(rounds)]


def _cells(route: Route, shifts: list[Shift]) -> dict[str, str]:
    """Word a round by the name of each column. Its figures are those of its longest day."""
    fleet, keys = route.project.settings.fleet, [shift.round_key for shift in shifts]
    longest = max(shifts, key=lambda shift: (overrun_s(shift, fleet), shift.duration_s))
    late_s = overrun_s(longest, fleet)
    return {
        "round": keys[0].name or tr("(new)"),
        "fraction": keys[0].fraction,
        "days": _each_once(map(short_day, keys)) if has_days(route) else "",
        "truck": _each_once(format_number(key.truck) for key in keys),
        "start": format_time(longest.start_s(fleet)) if has_a_clock(route.project) else "",
        "time": format_duration(longest.duration_s),
        "load": format_load(sum(trip.load_kg for trip in longest.trips)),
        "distance": format_length(longest.length_m),
        "overruns": tr("by {time}", time=Quantity(late_s, "s")) if late_s else "",
    }


def _each_once(values: Iterable[Argument]) -> str:
    return str(Listing(tuple(dict.fromkeys(values))))


def _total(route: Route, rounds: int) -> str:
    return tr_plural(
        "{count:,} round takes {time} and {distance} over all its days, for {load}.",
        "{count:,} rounds take {time} and {distance} over all their days, for {load}.",
        count=rounds,
        time=Quantity(route.duration_s, "s"),
        distance=Quantity(route.length_m, "m"),
        load=Quantity(sum(trip.load_kg for trip in route.trips), "kg"),
    )


def _overruns(late: int, shown: int) -> str:
    if not late:
        return tr("None overruns its shift.")
    if late > shown:
        return tr_plural(
            "{count:,} overruns its shift; the worst {shown:,} are listed. --max-changes 0 evens "
            "it out.",
            "{count:,} overrun their shift; the worst {shown:,} are listed. --max-changes 0 evens "
            "them out.",
            count=late,
            shown=shown,
        )
    return tr_plural(
        "{count:,} overruns its shift. --max-changes 0 evens it out.",
        "{count:,} overrun their shift. --max-changes 0 evens them out.",
        count=late,
    )
