"""Some trips as the annealer's record, and that as trips again."""

import threading
from collections.abc import Sequence

import numpy as np

from routeapp.fleet.annealing.neighbours import find_neighbours
from routeapp.fleet.annealing.outings import Outing
from routeapp.fleet.annealing.state import NEIGHBOURS, SEARCH, Record, Searches
from routeapp.fleet.batches import Consignment
from routeapp.fleet.measuring import Goal, along
from routeapp.fleet.paths import Paths
from routeapp.fleet.problem import UNLIMITED, Trip, Visit, Work
from routeapp.progress import Watcher

_local = threading.local()


class Model:
    """A thread has one at a time: they share its record, since fresh memory is slow to touch."""

    def __init__(
        self,
        paths: Paths,
        work: Work,
        goal: Goal,
        outings: Sequence[Outing],
        consignments: Sequence[Sequence[Consignment]],
        watcher: Watcher,
    ) -> None:
        """`consignments` are those of each outing, in order."""
        if not hasattr(_local, "searches"):
            _local.searches = np.zeros(1, SEARCH)
        self.searches: Searches = _local.searches
        self.search: Record = self.searches[0]
        self._cluster, self._work, self._outings = self.search["cluster"], work, outings
        flat = [consignment for each in consignments for consignment in each]
        self._count, self._batches = len(flat), [batch for each in flat for batch in each.batches]
        self._describe_items(flat)
        self._fill_tables(paths, watcher)
        find_neighbours(self.searches, np.empty((len(flat), len(flat)), dtype=np.float32))
        self._link_trips([len(each) for each in consignments])
        self._limit_trucks(goal)

    def _describe_items(self, consignments: Sequence[Consignment]) -> None:
        cluster, work = self._cluster, self._work
        cluster["consignments"], cluster["trips"] = self._count, len(self._outings)
        cluster["neighbours"] = min(NEIGHBOURS, self._count)
        cluster["capacity"], cluster["timed"] = work.capacity, work.shift < UNLIMITED
        clients = [len(each.batches) for each in consignments] + [1, 1] * len(self._outings)
        cluster["first_client"][: len(clients) + 1] = np.cumsum([0, *clients])
        cluster["load"] = cluster["approach"] = 0
        cluster["load"][: self._count] = [
            sum(work.tasks[visit.task].load for visit in each.batches[0]) for each in consignments
        ]
        trucks, truck = np.unique([each.truck for each in self._outings], return_inverse=True)
        cluster["trucks"], cluster["truck"][: len(truck)] = len(trucks), truck

    def _fill_tables(self, paths: Paths, watcher: Watcher) -> None:
        batches, outings = self._batches, self._outings
        ends = [each.start for each in outings] + [each.trip.tip for each in outings]
        exits = [batch[-1].vertex for batch in batches] + ends
        entries = [batch[0].vertex for batch in batches] + ends
        cost = self._cluster["cost"][: len(exits), : len(exits)]
        if not self._cluster["timed"]:
            paths.hierarchy().fill([cost], exits, entries, watcher)
            return
        duration = self._cluster["duration"][: len(exits), : len(exits)]
        paths.hierarchy().fill([cost, duration], exits, entries, watcher)
        loading = [along(paths, self._work, batch).duration for batch in batches]
        duration[:, : len(batches)] += np.array(loading, dtype=np.float32)
        # A trip that stays empty is not made, and so takes no time at its tip.
        duration[: len(batches), -len(outings) :] += paths.roadmap.tipping

    def _link_trips(self, sizes: Sequence[int]) -> None:
        cluster, trips, count = self._cluster, self.search["trips"], self._count
        trips["links"] = trips["load"] = trips["duration"] = 0
        links = trips["links"][: count + 2 * len(sizes)]
        links["client"] = cluster["first_client"][: len(links)]
        links["before"] = links["after"] = np.arange(len(links))
        for trip, items in enumerate(np.split(np.arange(count), np.cumsum(sizes)[:-1])):
            chain = np.concatenate([[count + trip], items, [count + len(sizes) + trip]])
            links["trip"][chain] = trip
            links["after"][chain[:-1]] = chain[1:]
            links["before"][chain[1:]] = chain[:-1]
        left = links[: count + len(sizes)]
        legs = left["client"], links["client"][left["after"]]
        left["cost"] = cluster["cost"][legs]
        if cluster["timed"]:
            left["duration"] = cluster["duration"][legs]
        trips["cost"] = left["cost"].sum(dtype=float)
        np.add.at(trips["load"], left["trip"], cluster["load"][: len(left)])
        np.add.at(trips["duration"], cluster["truck"][left["trip"]], left["duration"])
        self.search["kept"] = trips

    def _limit_trucks(self, goal: Goal) -> None:
        """However the other clusters use their shares, a truck then keeps within its limit."""
        cluster = self._cluster
        cluster["price"] = goal.price
        cluster["limit"] = cluster["usual"] = self.search["trips"]["duration"]
        for truck, outing in zip(cluster["truck"], self._outings, strict=False):
            cluster["limit"][truck] += outing.share * (goal.limit - outing.shift)
            cluster["usual"][truck] += outing.share * ((goal.usual or goal.limit) - outing.shift)

    def is_feasible(self) -> bool:
        cluster, trips = self._cluster, self.search["trips"]
        overloaded = trips["load"] > cluster["capacity"]
        return not (overloaded.any() or (trips["duration"] > cluster["limit"]).any())

    def cost(self) -> float:
        """With the price of long shifts."""
        cluster, trips = self._cluster, self.search["trips"]
        over = np.maximum(trips["duration"] - cluster["usual"], 0).sum()
        return float(trips["cost"] + cluster["price"] * over)

    def trips(self) -> list[Trip]:
        """The present trip of each outing. Some may be empty."""
        links = self.search["trips"]["links"]
        after, client = links["after"].tolist(), links["client"].tolist()
        trips = []
        for start, outing in enumerate(self._outings, self._count):
            visits: list[Visit] = []
            item = start
            while (item := after[item]) < self._count:
                visits += self._batches[client[item]]
            trips.append(Trip(tuple(visits), outing.trip.tip))
        return trips
