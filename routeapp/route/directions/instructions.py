"""What the driver does, row by row: every turn and every stop, in driving order."""

from dataclasses import dataclass

from routeapp.project.calendar.clock import has_a_clock
from routeapp.route.directions.lift_words import kerbs_in_words, stop_in_words
from routeapp.route.directions.narrator import CueTurn, Kind
from routeapp.route.directions.turns import Direction, directions
from routeapp.route.route import Route, Stop
from routeapp.route.timetable import timetable

COLLECT = "Collect at the kerb"


@dataclass(frozen=True)
class Instruction:
    turn: Kind | None
    """None for a stop."""
    number: int
    """Turns are counted from 1. Stops keep the numbers that they have in the fleet."""
    text: str
    steps_before: int
    distance_m: float
    """How far to drive after a turn; for a stop, how far it lies beyond the last turn."""
    at_the_kerb: str = ""
    """What to collect on the way after a turn."""
    time: str = ""
    """HH:MM, where there is a clock."""
    time_s: float = 0.0
    """From the start of the round."""
    onto: CueTurn | None = None
    """None where the truck does not drive on."""

    @property
    def in_words(self) -> str:
        text = self.text if self.turn else f"Stop {self.number}: {self.text}"
        return ". ".join(filter(None, (text, self.at_the_kerb)))


def turn_and_lifts(route: Route, direction: Direction) -> tuple[str, str]:
    """A direction's text in its two parts. The second is empty if it lifts no point."""
    lifts = kerbs_in_words(route, route.steps[direction.first_step : direction.last_step])
    return direction.text.removesuffix(f". {lifts}"), lifts


def instructions(route: Route) -> list[Instruction]:
    """Of a route with one round."""
    driven_m = route.track.distance_m[route.track.step_starts]
    is_timed = bool(route.shifts) and has_a_clock(route.project)
    stop_s = timetable(route).stop_s

    def time(elapsed_s: float) -> str:
        return route.clock_time(elapsed_s) if is_timed else ""

    rows = []
    for number, each in enumerate(directions(route), 1):
        turn, lifts = turn_and_lifts(route, each)
        rows.append(
            Instruction(
                turn=each.kind,
                number=number,
                text=turn,
                steps_before=each.first_step,
                distance_m=each.length_m,
                at_the_kerb=lifts or (COLLECT if each.kerbside else ""),
                time=time(each.time_s),
                time_s=each.time_s,
                onto=each.onto,
            )
        )
        for place in each.stops:
            stop = route.stops[place]
            beyond_m = float(driven_m[stop.steps_before] - driven_m[each.first_step])
            rows.append(
                Instruction(
                    turn=None,
                    number=route.first_stop + place,
                    text=_waste_at(stop, route),
                    steps_before=stop.steps_before,
                    distance_m=beyond_m,
                    time=time(stop_s[place]),
                    time_s=float(stop_s[place]),
                )
            )
    return rows


def _waste_at(stop: Stop, route: Route) -> str:
    streets = route.project.network.streets
    named_first = sorted(stop.streets, key=lambda street: not streets[street].name)
    names = list(dict.fromkeys(streets[street].label for street in named_first))
    whose = ", ".join(["Pinned stop", *names] if stop.pinned else names)
    return ". ".join(filter(None, [whose, stop_in_words(route, stop)]))
