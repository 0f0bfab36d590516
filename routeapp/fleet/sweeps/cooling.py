"""Anneals one cluster for a while. Its best state is then in its record."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from routeapp.fleet.annealing.steps import anneal
from routeapp.fleet.state.objective import Objective
from routeapp.fleet.sweeps.record import ClusterRecord

STEP_S = 2e-5
"""About what a step takes."""
_STEPS_AT_ONCE = 200
_LEAST_PENALTY = 0.5
_FIRST_PENALTY = 5.0
_CLOSING_PENALTY = 30.0
"""What an average visit's load or time costs beyond a limit, in costs of an average visit."""
_TRIP_PENALTY = 2.0
"""The least where rounds are single trips. It rises all along, since nothing else empties one."""
_CLOSING = 0.75
"""After this share of the time, the penalties rise so that the limits are kept."""
_WORSE = 0.15
"""Temperatures for each item: how much worse a large cluster may end than it began."""
_SETTLED = 0.1
"""With few visits, states count from this share of the time. Else they do from the closing."""


class Cooling(NamedTuple):
    """Temperatures, in costs of an average visit."""

    first: float
    last: float

    def at(self, done: float) -> float:
        return float(self.first * (self.last / self.first) ** done)


class AnnealingSettings(NamedTuple):
    cooling: Cooling
    most_penalty: float
    progress: Callable[[int], float]
    """From the steps so far, the share of the time that has gone."""


def cool(
    record: ClusterRecord, objective: Objective, effort: AnnealingSettings, rng: Random
) -> int:
    """Return the number of steps."""
    search, stream = record.search, record.stream
    unit_cost = objective.prices[stream].unit_cost
    unit = unit_cost * (1 + effort.cooling.first)
    search["rng"] = rng.getrandbits(62)
    dearest_change = 0 if objective.is_afresh else objective.change_price.value * stream.sizes.max()
    search["most_penalty"] = effort.most_penalty * (unit + dearest_change)
    search["load_penalty"] = search["time_penalty"] = _FIRST_PENALTY * unit
    counts_from = _SETTLED if search["cluster"]["is_small"] else _CLOSING
    if not search["cluster"]["is_small"]:
        # A large cluster may not get back what it gave up early on, while limits were cheap.
        _record_the_present_state(record)
        search["best_price"] += (
            _WORSE * effort.cooling.last * unit_cost * search["cluster"]["item_count"]
        )
    steps = 0
    while (done := effort.progress(steps)) < 1:
        closing = max(done - _CLOSING, 0) / (1 - _CLOSING)
        search["least_penalty"] = (
            unit * _LEAST_PENALTY * (_CLOSING_PENALTY / _LEAST_PENALTY) ** closing
        )
        if search["cluster"]["has_parts"]:
            penalty = _TRIP_PENALTY * unit * (_CLOSING_PENALTY / _TRIP_PENALTY) ** done
            search["least_penalty"] = penalty
        search["is_recording"] = done >= counts_from or not objective.is_afresh
        anneal(record.searches, _STEPS_AT_ONCE, effort.cooling.at(done) * unit_cost)
        steps += _STEPS_AT_ONCE
    _record_the_present_state(record)
    return steps


def _record_the_present_state(record: ClusterRecord) -> None:
    """Make it the best one, if it is better."""
    record.search["is_recording"] = True
    anneal(record.searches, 0, 0.0)
