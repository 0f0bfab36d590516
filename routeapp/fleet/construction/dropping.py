"""Chooses rounds that a plan might do without, and spreads the others evenly over the shifts."""

from collections.abc import Iterator
from dataclasses import replace

from routeapp.fleet.construction.placing import placed
from routeapp.fleet.problem import ANY_TRUCK, FleetProblem, FleetRound
from routeapp.fleet.state.objective import Objective
from routeapp.fleet.state.roster import Roster
from routeapp.fleet.state.rounds import MeasuredRound, Rounds, measure
from routeapp.fleet.state.streams import Stream

_FEW_VISITS = 150
"""With so few, the ways to and from the work are too much of a round for its hours to tell."""
_SAVED = 0.15
"""Of a round that is dropped, the share of its time that nobody else has to take on."""


def dispensable(objective: Objective, plan: Rounds, stream: Stream) -> list[Rounds]:
    """List sets of a stream's rounds that it would pay to drop, and that others may have time for.

    The sets that would gain most come first.
    """
    problem, roster = (
        objective.problem,
        Roster(objective.problem, (planned.slot for planned in plan)),
    )
    own = tuple(planned for planned in plan if planned.stream is stream)
    loose = [planned for planned in own if not stream.has_given_jobs(planned.jobs)]
    loose.sort(key=lambda planned: planned.busy)
    hired = {planned.slot.vehicle_type for planned in own if roster.is_overfull(planned.slot)}
    choices: list[Rounds] = []
    for vehicle_type in sorted(
        {planned.slot.vehicle_type for planned in own}, key=lambda index: index not in hired
    ):
        is_priced = objective.is_afresh and problem.vehicle_types[vehicle_type].round_price > 0
        of_type = [planned for planned in loose if planned.slot.vehicle_type == vehicle_type]
        if vehicle_type in hired:
            of_type = [planned for planned in of_type if roster.is_overfull(planned.slot)]
        elif not is_priced:
            continue
        shortest = tuple({planned.slot.days: planned for planned in reversed(of_type)}.values())
        most = roster.trucks(vehicle_type)
        at_the_peak = tuple(
            planned for planned in shortest if roster.out_with(planned.slot) == most
        )
        with_room = tuple(
            planned for planned in shortest if _may_fit(own, (planned,), across_days=False)
        )
        may_be_spread = stream.has_choice_of_days
        if _may_fit(own, at_the_peak, may_be_spread) or (
            vehicle_type in hired and len(stream.ways) > 1
        ):
            choices.append(at_the_peak)
        choices += [with_room, *((planned,) for planned in with_room)]
        if not objective.works_all_week or vehicle_type in hired:
            choices += [
                (planned,) for planned in of_type[:1] if _may_fit(own, (planned,), may_be_spread)
            ]
    choices += [(planned,) for planned in loose if objective.is_a_stub(planned)]
    return [dropped for dropped in dict.fromkeys(choices) if 0 < len(dropped) < len(own)]


def _may_fit(rounds: Rounds, dropped: Rounds, across_days: bool) -> bool:
    """Tell whether the rounds that stay have the time for the work of those that are dropped."""
    stream, days = rounds[0].stream, {planned.slot.days for planned in dropped}
    staying = [planned for planned in rounds if planned not in dropped]
    if not across_days and len(days) > 1:
        return all(_may_fit(rounds, (planned,), across_days) for planned in dropped)
    staying = [planned for planned in staying if across_days or planned.slot.days in days]
    if stream.visits.sum() <= _FEW_VISITS:
        return bool(staying)
    return sum(map(_free_time, staying)) >= (1 - _SAVED) * sum(planned.busy for planned in dropped)


def _free_time(planned: MeasuredRound) -> int:
    problem = planned.stream.problem
    limit = problem.time_limit(planned.slot)
    rest = problem.rest.duration if problem.rest and problem.rest.latest < limit else 0
    return max(limit - planned.busy - rest, 0)


def without(plan: Rounds, dropped: Rounds) -> Rounds:
    """Return the rounds of one stream, in which the jobs of some have joined their neighbours."""
    stream = dropped[0].stream
    staying = (planned for planned in plan if planned.stream is stream and planned not in dropped)
    others = tuple(planned for planned in plan if planned.stream is not stream)
    start = [FleetRound(planned.slot, planned.trips) for planned in staying]
    return placed(stream.problem, [stream], start, others).plan


def with_even_shifts(problem: FleetProblem, plan: Rounds) -> Rounds:
    """Move rounds that may be driven as well in another shift to one that has fewer trucks out."""
    if len(problem.shifts) == 1:
        return plan
    roster, rounds = Roster(problem, (planned.slot for planned in plan)), list(plan)
    for index in sorted(range(len(plan)), key=lambda index: plan[index].slot.days.bit_count()):
        roster.remove(plan[index].slot)
        rounds[index] = next(_in_emptier_shifts(plan[index], roster), plan[index])
        roster.add(rounds[index].slot)
    return tuple(rounds)


def _in_emptier_shifts(planned: MeasuredRound, roster: Roster) -> Iterator[MeasuredRound]:
    stream, own = planned.stream, planned.slot
    slots = [own._replace(shift=shift) for shift in range(len(stream.problem.shifts))]
    for slot in sorted(slots, key=roster.out_with) if own.number == ANY_TRUCK else ():
        if (
            roster.out_with(slot) < roster.out_with(own)
            and stream.allowed(planned.jobs, slot).all()
        ):
            moved = measure(stream, slot, planned.jobs, planned.options, planned.tips)
            if moved.lateness <= planned.lateness:
                yield moved


def unnumbered(planned: MeasuredRound) -> MeasuredRound:
    """Free a round from its truck's number, unless it has jobs that are given to that truck."""
    if planned.stream.has_given_jobs(planned.jobs):
        return planned
    return replace(planned, slot=planned.slot._replace(number=ANY_TRUCK))
