"""The exact LP, by HiGHS's dual simplex method, which starts each round from the last basis."""

import highspy
import numpy as np
from scipy.sparse import csr_array

from routeapp.arrays import Bools, Floats, Ints
from routeapp.cover.bound.certificate import Prices, certified_bound, reduced_costs
from routeapp.cover.bound.cuts import Cuts
from routeapp.cover.bound.relaxation import Relaxation
from routeapp.cover.graph.instance import Instance
from routeapp.cover.steps import Steps

DEVEX = 1


def cost_unit(costs: Ints) -> float:
    """Return the unit that brings costs to one size, since the tolerances of HiGHS are absolute."""
    return max(float(np.median(costs)) / 100, 1.0)


class LinearProgram:
    """HiGHS, run a few pivots at a time so that it can be stopped. Variables are 0 or more."""

    def __init__(self) -> None:
        self.highs = highspy.Highs()
        self.highs.setOptionValue("output_flag", False)
        self.highs.setOptionValue("presolve", "off")
        self.highs.setOptionValue("threads", 1)
        self.highs.setOptionValue("simplex_dual_edge_weight_strategy", DEVEX)
        self.pivots = 0

    def add_rows(self, matrix: csr_array, low: Floats, high: Floats) -> None:
        starts, indices = _index_arrays(matrix)
        self.highs.addRows(len(low), low, high, matrix.nnz, starts, indices, matrix.data)

    def add_columns(self, costs: Floats, transposed: csr_array) -> None:
        low, high = np.zeros(len(costs)), np.full(len(costs), np.inf)
        starts, indices = _index_arrays(transposed)
        self.highs.addCols(
            len(costs), costs, low, high, transposed.nnz, starts, indices, transposed.data
        )

    def run(self) -> Steps[highspy.HighsModelStatus]:
        size = self.highs.getNumNz() + 10 * self.highs.getNumRow() + 1
        self.highs.setOptionValue("simplex_iteration_limit", max(100, 50_000_000 // size))
        while True:
            self.highs.run()
            self.pivots += self.highs.getInfo().simplex_iteration_count
            yield
            if (status := self.highs.getModelStatus()) != highspy.HighsModelStatus.kIterationLimit:
                return status

    def solution(self) -> tuple[Floats, Floats]:
        """Return the values of the variables, and the duals of the rows."""
        solution = self.highs.getSolution()
        return np.array(solution.col_value), np.array(solution.row_dual)


def _index_arrays(matrix: csr_array) -> tuple[np.ndarray, np.ndarray]:
    """Return where each row starts, and each entry's column, in the type that HiGHS takes."""
    return matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)


class Simplex(Relaxation):
    tolerance = 1e-6

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        self.program = LinearProgram()
        self.feasible = True
        self._unit = cost_unit(instance.costs)
        self.program.add_columns(instance.costs / self._unit, csr_array((instance.arc_count, 1)))
        zeros = np.zeros(instance.vertex_count)
        self.program.add_rows(self.balance, zeros, zeros)
        self._limits = self.low.copy(), self.high.copy()
        self._loose = self.high[0]
        self._columns: Ints = np.arange(instance.arc_count)

    def discard(self, useless: Bools) -> None:
        """Fix these arcs at 0 for good. HiGHS forgets them, if they are most of all."""
        gone = np.flatnonzero(useless[self._columns])
        if len(gone) > len(self._columns) / 2:
            self.program.highs.deleteCols(len(gone), gone.astype(np.int32))
            self._columns = np.delete(self._columns, gone)

    def optimise(self) -> Steps[None]:
        self.feasible = bool(np.all(self.low <= self.high))
        if self.feasible:
            self._pass_limits()
            self.feasible = (yield from self.program.run()) != highspy.HighsModelStatus.kInfeasible
        if self.feasible:
            flow = np.zeros(self.instance.arc_count)
            flow[self._columns], duals = self.program.solution()
            potentials, tolls = np.split(duals * self._unit, [self.instance.vertex_count])
            self.flow, self.prices = np.maximum(flow, 0), Prices(potentials, np.maximum(tolls, 0))

    def bound(self) -> float:
        if not self.feasible:
            return np.inf
        reduced = reduced_costs(self.instance, self.cuts, self.prices)
        return certified_bound(self.cuts, self.prices.tolls, reduced, self.low, self.high)

    def _pass_limits(self) -> None:
        low, high = self._limits
        changed = np.flatnonzero(((self.low != low) | (self.high != high))[self._columns])
        if len(changed):
            arcs, columns = self._columns[changed], changed.astype(np.int32)
            top = np.where(self.high[arcs] < self._loose, self.high[arcs], np.inf)
            self.program.highs.changeColsBounds(len(arcs), columns, self.low[arcs], top)
            self._limits = self.low.copy(), self.high.copy()

    def _append(self, cuts: Cuts) -> None:
        super()._append(cuts)
        self.program.add_rows(
            cuts.matrix[:, self._columns], cuts.demands, np.full(len(cuts), np.inf)
        )

    def _keep(self, kept: Bools) -> None:
        super()._keep(kept)
        rows = self.instance.vertex_count + np.flatnonzero(~kept)
        self.program.highs.deleteRows(len(rows), rows.astype(np.int32))
