"""What the driver does, row by row: every turn and every stop, in driving order."""

from dataclasses import dataclass

from routeapp.project.calendar.clock import has_a_clock
from routeapp.route.directions.lift_words import stop_in_words
from routeapp.route.directions.manoeuvres import ManoeuvreKind, NextRoad
from routeapp.route.directions.turns import directions
from routeapp.route.route import Route, Stop
from routeapp.route.timetable import timetable
from routeapp.words import Listing, Message, in_words, tr


@dataclass(frozen=True)
class Instruction:
    """One row of a driver's list: a manoeuvre, or a stop."""

    turn: ManoeuvreKind | None
    """None for a stop."""
    number: int
    """Turns are counted from 1. Stops keep the numbers that they have in the fleet."""
    message: Message
    """The manoeuvre; or for a stop, whose waste is loaded there, with its lifts."""
    steps_before: int
    distance_m: float
    """How far to drive after a turn; for a stop, how far it lies beyond the last turn."""
    kerbside: bool = False
    """Waste is collected on the way after a turn."""
    lifts: str = ""
    """A message about the points to lift on that way, or at a stop; '' if there are none."""
    time: str = ""
    """HH:MM, where there is a clock."""
    time_s: float = 0.0
    """From the start of the round."""
    onto: NextRoad | None = None
    """None where the truck does not drive on."""

    @property
    def text(self) -> str:
        """Word `message` in the current language."""
        return in_words(self.message)

    @property
    def at_the_kerb(self) -> str:
        """Say what to collect on the way after a turn. Return '' if there is nothing."""
        if self.turn and self.lifts:
            return in_words(self.lifts)
        return Message("collect-at-kerb") if self.kerbside else ""

    @property
    def in_words(self) -> str:
        """Word the whole row: a stop with its number, or a turn with what to collect after it."""
        if self.turn is None:
            return tr("Stop {number}: {work}", number=self.number, work=self.message)
        if work := self.at_the_kerb:
            return Message("direction-with-lifts", direction=self.message, lifts=work)
        return self.text


def instructions(route: Route) -> list[Instruction]:
    """List the turns of a route with one round, each followed by the stops that come after it."""
    driven_m = route.track.distance_m[route.track.step_starts]
    is_timed = bool(route.shifts) and has_a_clock(route.project)
    stop_s = timetable(route).stop_s

    def time(elapsed_s: float) -> str:
        return route.clock_time(elapsed_s) if is_timed else ""

    rows = []
    for number, direction in enumerate(directions(route), 1):
        rows.append(
            Instruction(
                turn=direction.kind,
                number=number,
                message=direction.message,
                steps_before=direction.first_step,
                distance_m=direction.length_m,
                kerbside=direction.kerbside,
                lifts=direction.lifts,
                time=time(direction.time_s),
                time_s=direction.time_s,
                onto=direction.onto,
            )
        )
        for place in direction.stops:
            stop = route.stops[place]
            lifts = stop_in_words(route, stop)
            rows.append(
                Instruction(
                    turn=None,
                    number=route.first_stop + place,
                    message=_work_at(stop, route, lifts),
                    steps_before=stop.steps_before,
                    distance_m=float(driven_m[stop.steps_before] - driven_m[direction.first_step]),
                    lifts=lifts,
                    time=time(stop_s[place]),
                    time_s=float(stop_s[place]),
                )
            )
    return rows


def _work_at(stop: Stop, route: Route, lifts: str) -> Message:
    """Name the streets whose waste is brought to a stop, and then its lifts."""
    streets = [route.project.network.streets[street] for street in stop.streets]
    named_first = sorted(streets, key=lambda street: not street.name)
    labels = list({street.name: street.label for street in named_first}.values())
    if stop.pinned:
        labels.insert(0, Message("direction-pinned-stop"))
    if isinstance(lifts, Message) and not labels:
        return lifts
    whose = Message("direction-stop-streets", streets=Listing(tuple(labels)))
    return Message("direction-with-lifts", direction=whose, lifts=lifts) if lifts else whose
