"""Anneals one cluster for a while, and leaves it within capacity and shift."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from routeapp.fleet.annealing.model import Model
from routeapp.fleet.annealing.steps import anneal
from routeapp.progress import Watcher

STEP_S = 1e-5
"""About what a step takes."""
_STEPS_AT_ONCE = 256
_FIRST_STRICTNESS = 3
_LAST_STRICTNESS = 30
"""What an average task's load costs beyond the capacity, in costs of an average task."""
_TIME_LENIENCE = 0.2
"""Time beyond a shift costs only this share of that."""
_MENDING_TRIES = 40
_MENDING_GROWTH = 1.3


class Units(NamedTuple):
    """What an average task costs, weighs and takes, with its share of all driving."""

    cost: float
    load: float
    duration: float


class Cooling(NamedTuple):
    """Temperatures, in costs of an average task."""

    first: float
    last: float

    def at(self, done: float) -> float:
        return float(self.first * (self.last / self.first) ** done)


def cool(
    model: Model,
    units: Units,
    cooling: Cooling,
    progress: Callable[[float], float],
    rng: Random,
    watcher: Watcher,
) -> bool:
    """Anneal until `progress`, given the nominal seconds so far, reaches 1. True if feasible.

    Too much load or time is allowed at a price, since full trucks could otherwise trade nothing.
    That price rises all along, and at the end until no trip is over.
    """

    def run(heat: float, strictness: float) -> None:
        watcher.check()
        price = strictness * units.cost * (1 + heat)
        model.search["load_penalty"] = price / units.load
        model.search["time_penalty"] = _TIME_LENIENCE * price / units.duration
        anneal(model.searches, _STEPS_AT_ONCE, heat * units.cost)

    model.search["rng"] = rng.getrandbits(62)
    steps = 0
    while (done := progress(steps * STEP_S)) < 1:
        run(cooling.at(done), _FIRST_STRICTNESS * (_LAST_STRICTNESS / _FIRST_STRICTNESS) ** done)
        steps += _STEPS_AT_ONCE
    for attempt in range(_MENDING_TRIES):
        if model.is_feasible():
            break
        run(cooling.last, _LAST_STRICTNESS * _MENDING_GROWTH**attempt)
    return model.is_feasible()
