"""Inequalities that every tour satisfies."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.sparse import csr_array, vstack

from routeapp.arrays import Bools, Floats, Ints
from routeapp.cover.graph.instance import ROOT, Instance, Lists


@dataclass(frozen=True)
class Cuts:
    """`matrix @ flow >= demands`. All the numbers are whole and none is negative."""

    matrix: csr_array
    demands: Floats

    @classmethod
    def crossing(cls, arcs: Lists, arc_count: int) -> Self:
        """Make the cuts which say that a tour uses at least one arc of each list."""
        count = len(arcs.first) - 1
        matrix = csr_array((np.ones(len(arcs.items)), arcs.items, arcs.first), (count, arc_count))
        return cls(matrix, np.ones(count))

    def __len__(self) -> int:
        return len(self.demands)

    def __getitem__(self, rows: Ints | Bools) -> "Cuts":
        return Cuts(self.matrix[rows], self.demands[rows])

    def __add__(self, other: "Cuts") -> "Cuts":
        matrix = vstack((self.matrix, other.matrix), format="csr")
        return Cuts(matrix, np.concatenate((self.demands, other.demands)))

    @property
    def lengths(self) -> Ints:
        lengths: Ints = np.diff(self.matrix.indptr)
        return lengths

    def deepest(self, flow: Floats, entries: float) -> "Cuts":
        """Keep the cuts that are most violated for their length, up to so many entries in all."""
        order = np.argsort(self.slack(flow) / np.sqrt(self.lengths), kind="stable")
        return self[np.sort(order[np.cumsum(self.lengths[order]) <= entries])]

    def slack(self, flow: Floats) -> Floats:
        slack: Floats = self.matrix @ flow - self.demands
        return slack


def balance_matrix(instance: Instance) -> csr_array:
    """Build the matrix that, times a flow, gives each vertex's outflow less its inflow."""
    arcs = np.arange(instance.arc_count)
    return csr_array(
        (
            np.repeat([1.0, -1.0], len(arcs)),
            (np.concatenate((instance.tails, instance.heads)), np.tile(arcs, 2)),
        ),
        shape=(instance.vertex_count, len(arcs)),
    )


def set_cuts(instance: Instance) -> Cuts:
    """Build the cuts to start from: a tour leaves each required set, and so the root."""
    first, members = instance.members
    if instance.set_count:
        first, members = np.append(first, first[-1] + 1), np.append(members, ROOT)
    shape = (len(first) - 1, instance.vertex_count)
    holds = csr_array((np.ones(len(members)), members, first), shape)
    matrix = (holds @ balance_matrix(instance)).maximum(0)
    matrix.eliminate_zeros()
    return Cuts(matrix, np.ones(len(first) - 1))
