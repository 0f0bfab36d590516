"""From a fractional flow to a tour: round up a few far-apart arcs, solve again, and repeat."""

import numpy as np

from routeapp.arrays import Bools, Floats, Ints
from routeapp.cover.bound.certificate import reduced_costs
from routeapp.cover.bound.connectivity import violated_cuts
from routeapp.cover.bound.first_order import FirstOrder
from routeapp.cover.graph.circulation import mend
from routeapp.cover.graph.instance import Instance
from routeapp.cover.steps import Steps


def dive(program: FirstOrder, rounds: int, rng: np.random.Generator) -> Steps[Ints]:
    instance = program.instance
    for _ in range(rounds):
        unsettled = (program.flow > 0.4) & (program.flow < 0.9)
        if not unsettled.any():
            break
        priority = unsettled * (program.flow + 0.1 * rng.random(instance.arc_count))
        chosen = unsettled & _local_peaks(instance, priority)
        chosen &= priority >= np.quantile(priority[chosen], 0.6)
        regret = reduced_costs(instance, program.cuts, program.prices)
        program.low[regret > 2 * np.median(instance.costs)] = 0
        program.low[chosen] = 1
        yield from program.optimise(50)
        program.add((yield from violated_cuts(instance, program.flow, 0.3, 100)))
        yield from program.optimise(50)
    return (yield from mend(instance, np.rint(program.flow).astype(np.int64)))


def _local_peaks(instance: Instance, priority: Floats) -> Bools:
    """The arcs that no arc within two hops outranks."""
    leaving, entering = instance.leaving, instance.entering
    highest = priority
    for _ in range(2):
        at_vertex = np.maximum(
            np.maximum.reduceat(highest, leaving.first[:-1]),
            np.maximum.reduceat(highest[entering.arcs], entering.first[:-1]),
        )
        highest = np.maximum(at_vertex[instance.tails], at_vertex[instance.heads])
    return priority >= highest
