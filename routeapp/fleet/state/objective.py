"""The prices by which plans are compared, and the rank that they give. They are for one week."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats
from routeapp.fleet.annealing.pricing import STEEPENING
from routeapp.fleet.problem import FleetProblem, bits_of
from routeapp.fleet.state.changes import ChangePrice, count_changed
from routeapp.fleet.state.neighbours import Matrix, membership
from routeapp.fleet.state.roster import Roster
from routeapp.fleet.state.rounds import MeasuredRound, Rounds, by_stream, stops_in, visits_of
from routeapp.fleet.state.streams import Stream

_ROUND_BORDER = 1.0
"""At a compactness of a half, in costs of the whole plan for each weight of all borders."""
_MOST_COMPACT = 0.9
"""The price goes with the odds of this share of the compactness, and so stays finite."""
_DAY_BORDER = 2.0
_WAITING = 0.02
_BUSY_DAY = 12.0
"""These two are in what a unit of time costs on average."""
_BUSY_DAY_SCALE = 0.05
"""Of an average day: the excess that is neither small nor large."""
_TOLERANCE_AFRESH = 0.04
_TOLERANCE_LATER = 0.05
"""The share by which a day may be busier than the average one, at no price."""
_SHARED_ROUND = 0.25
"""In costs of an average round: the most that a round costs whose truck is needed anyway."""
_SPREAD = 0.01
"""Of a round's price, what a truck costs besides. It spreads the rounds over the days."""


class Rank(NamedTuple):
    """The lower, the better."""

    breach: float
    """By how many average visits the limits are broken."""
    hired: int
    excess: float
    """The changes from the reference plan beyond those that are allowed."""
    price: float


class StreamPrices(NamedTuple):
    unit_cost: float
    unit_duration: float
    """What an average stop costs and takes, with its share of all driving."""
    round_cost: float
    """Of an average one."""
    round_border: float
    day_border: float

    @classmethod
    def of(cls, stream: Stream, rounds: Rounds) -> "StreamPrices":
        problem = stream.problem
        approaches = np.concatenate([planned.approaches for planned in rounds])
        cost = sum(planned.cost for planned in rounds) + 1.0
        # The way into a street with hours can carry a toll, which says nothing of distances.
        has_hours = stream.hours[visits_of(rounds)[0]] > 0
        if not has_hours.all():
            cost -= np.maximum(approaches[has_hours] - approaches[~has_hours].max(), 0).sum()
        types = (problem.vehicle_types[planned.slot.vehicle_type] for planned in rounds)
        cost *= max(vehicle.cost_factor for vehicle in types) or 1
        per_border = cost / max(stream.borders.sum() / 2, 1)
        odds = problem.compactness / (1 - _MOST_COMPACT * problem.compactness) * (2 - _MOST_COMPACT)
        groups_days = problem.even_days and stream.has_choice_of_days
        return cls(
            unit_cost=cost / stops_in(rounds),
            unit_duration=(sum(planned.busy for planned in rounds) + 1) / stops_in(rounds),
            round_cost=cost / len(rounds),
            round_border=_ROUND_BORDER * odds * per_border,
            day_border=_DAY_BORDER * per_border if groups_days else 0.0,
        )

    @property
    def waiting(self) -> float:
        return _WAITING * self.unit_cost / self.unit_duration


@dataclass(frozen=True)
class Objective:
    problem: FleetProblem
    prices: Mapping[Stream, StreamPrices]
    round_cost: float
    """Of an average one, in any stream."""
    busy_day_price: float
    """For each unit of time beyond a day's target."""
    day_shares: Floats
    """Of all the time, what each day needs because of fixed days or of its number of rounds."""
    is_afresh: bool
    change_price: ChangePrice

    @classmethod
    def of(
        cls, problem: FleetProblem, plan: Rounds, day_shares: Floats | None, is_afresh: bool
    ) -> "Objective":
        """Take the units from a plan; and also the days' shares, if none are given."""
        prices = {
            stream: StreamPrices.of(stream, rounds) for stream, rounds in by_stream(plan).items()
        }
        cost = sum(prices[planned.stream].round_cost for planned in plan)
        addresses = sum(int(planned.stream.sizes[planned.jobs].sum()) for planned in plan)
        evens_days = any(own.day_border for own in prices.values())
        if day_shares is None:
            day_shares = day_durations(problem, plan) + 1
        return cls(
            problem=problem,
            prices=prices,
            round_cost=cost / len(plan),
            busy_day_price=_BUSY_DAY
            * cost
            / (sum(planned.busy for planned in plan) + 1)
            * evens_days,
            day_shares=day_shares / day_shares.sum(),
            is_afresh=is_afresh,
            change_price=ChangePrice(problem.changes, cost / addresses),
        )

    def without_territories(self) -> "Objective":
        prices = {
            stream: prices._replace(round_border=0.0) for stream, prices in self.prices.items()
        }
        return replace(self, prices=prices)

    @property
    def tolerance(self) -> float:
        return _TOLERANCE_AFRESH if self.is_afresh else _TOLERANCE_LATER

    @property
    def works_all_week(self) -> bool:
        """Tell whether a truck that is needed on one day is there, and paid for, on all."""
        return self.problem.even_days and self.problem.day_count > 1

    def round_price(self, vehicle_type: int) -> float:
        price = self.problem.vehicle_types[vehicle_type].round_price
        return min(price, _SHARED_ROUND * self.round_cost) if self.works_all_week else price

    def truck_price(self, vehicle_type: int) -> float:
        """Return what it costs to need one more, beyond the price of its rounds."""
        problem, price = self.problem, self.problem.vehicle_types[vehicle_type].round_price
        unused_shifts = len(problem.shifts) - 1
        by_day = price - self.round_price(vehicle_type) + unused_shifts * price
        return by_day * problem.weekdays + _SPREAD * price * (problem.day_count > 1)

    def is_a_stub(self, planned: MeasuredRound) -> bool:
        """Tell whether a round is too short to send a truck out for. One that is kept is not."""
        return self.is_afresh and planned.busy < self.problem.shortest_round

    def busy_day_scale(self, plan: Rounds) -> float:
        return float(_BUSY_DAY_SCALE * day_durations(self.problem, plan).mean() + 1)

    def day_slack(self, plan: Rounds, tolerance: float) -> Floats:
        """Return how much longer each day may take: about the average, or else its share."""
        durations = day_durations(self.problem, plan)
        targets = np.maximum(durations.mean(), self.day_shares * durations.sum())
        return np.asarray((1 + tolerance) * targets - durations)

    def busy_days_price(self, plan: Rounds) -> float:
        if not self.busy_day_price:
            return 0.0
        excess = np.maximum(-self.day_slack(plan, self.tolerance), 0)
        steepened = excess + STEEPENING * excess**2 / (excess + self.busy_day_scale(plan))
        return float(self.busy_day_price * steepened.sum() / self.problem.weeks)

    def breach(self, rounds: Rounds) -> float:
        """Return by how many average visits some rounds break the limits."""
        breach = sum(
            planned.lateness / self.prices[planned.stream].unit_duration
            + planned.overload
            + planned.faults * planned.stream.count
            for planned in rounds
        )
        return round(breach, 9)

    def rank(self, plan: Rounds) -> Rank:
        roster = Roster(self.problem, (planned.slot for planned in plan))
        types = range(len(self.problem.vehicle_types))
        usual = sum(planned.duration for planned in plan) / len(plan)
        price = self.busy_days_price(plan)
        price += sum(roster.trucks(vehicle) * self.truck_price(vehicle) for vehicle in types)
        price += sum(planned.repeats * self._price_of_round(planned, usual) for planned in plan)
        price += sum(self._borders_price(*item) for item in by_stream(plan).items())
        changed = 0 if self.is_afresh else count_changed(plan)
        return Rank(
            breach=self.breach(plan),
            hired=roster.hired,
            excess=max(changed - self.problem.changes.allowed, 0),
            price=float(price + self.change_price.least * changed),
        )

    def _price_of_round(self, planned: MeasuredRound, usual_duration: float) -> float:
        problem, vehicle_type = self.problem, planned.slot.vehicle_type
        vehicle, rest = problem.vehicle_types[vehicle_type], problem.rest
        waiting = max(planned.duration - planned.busy - (rest.duration if rest else 0), 0)
        return (
            (vehicle.round_price if self.is_a_stub(planned) else self.round_price(vehicle_type))
            + planned.cost * vehicle.cost_factor
            + self.prices[planned.stream].waiting * waiting
            + problem.unevenness_price * max(planned.duration - usual_duration, 0)
        )

    def _borders_price(self, stream: Stream, rounds: Rounds) -> float:
        prices, (jobs, round_of) = self.prices[stream], visits_of(rounds)
        day_of = np.array([stream.day_index(planned.slot) for planned in rounds])[round_of]
        return stream.repeats * sum(
            price * _cut(stream.borders, membership(jobs, group, (stream.count, group.max() + 1)))
            for price, group in ((prices.round_border, round_of), (prices.day_border, day_of))
            if price
        )


def day_durations(problem: FleetProblem, plan: Rounds) -> Floats:
    """Return the time of all rounds on each day of the cycle, with that of the other work."""
    durations = np.zeros(problem.day_count)
    for slot, duration in (*problem.taken, *((planned.slot, planned.duration) for planned in plan)):
        durations[bits_of(slot.days)] += duration
    return durations


def _cut(borders: Matrix, members: Matrix) -> float:
    """Return the weight of the borders between visits of different groups."""
    between = members.T @ borders @ members
    return float(between.sum() - between.diagonal().sum()) / 2
