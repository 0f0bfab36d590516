"""A cluster as the annealer's record, and the annealer's best state as rounds."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from routeapp.arrays import Floats, Ints, runs, starts_of, sums
from routeapp.fleet.annealing.state import (
    CLIENT,
    FAR,
    MOST_BORDERS,
    NEIGHBOURS,
    NEVER,
    NONE,
    OUT,
    SEARCH,
    Record,
)
from routeapp.fleet.annealing.steps import begin
from routeapp.fleet.problem import NO_HOUSEHOLD, Break
from routeapp.fleet.state.neighbours import Matrix, membership, without_diagonal
from routeapp.fleet.state.objective import Objective
from routeapp.fleet.state.rounds import NO_TIP, MeasuredRound, Rounds, measure, visits_of
from routeapp.fleet.sweeps.clusters import Cluster
from routeapp.fleet.sweeps.items import Items
from routeapp.runtime.progress import Watcher

_EXACT = 2**24
"""The tables hold whole numbers below this exactly."""
_FEW_VISITS = 400
_MARGIN = 0.001
"""Of a shift, where tables are not exact: a cheaper path than theirs may be a little slower."""
_NO_BREAK = Break(earliest=0, latest=int(NEVER), duration=0)
_NOT_ENTERED, _NOT_LEFT = -1, -2


class _Block(NamedTuple):
    """The clients of one type: its tips, the starts and ends of its rounds, and the items'."""

    first_tip: int
    end_tip: int
    first_visit: int
    exits: Ints
    entries: Ints
    """The vertices at which each is left and entered."""

    def client_at(self, end_vertex: int) -> int:
        ends = self.exits[self.end_tip - self.first_tip : self.first_visit - self.first_tip]
        return self.end_tip + int(np.searchsorted(ends, end_vertex))


class ClusterRecord:
    def __init__(
        self,
        objective: Objective,
        plan: Rounds,
        cluster: Cluster,
        items: Items,
        stretch: float,
        watcher: Watcher,
    ) -> None:
        """Write a cluster as a record, with its shifts longer by the share `stretch`."""
        self._stretch = stretch
        self.stream, self._problem = cluster.stream, objective.problem
        self._objective, self._prices = objective, objective.prices[cluster.stream]
        self._cluster, self._items = cluster, items
        self.searches = np.zeros(1, dtype=SEARCH)
        self.search: Record = self.searches[0]
        self._fixed: Record = self.search["cluster"]
        spare_types = (priced.slot.vehicle_type for priced in cluster.slots[len(cluster.rounds) :])
        spares = map(self._problem.vehicle_types.__getitem__, spare_types)
        self._ends = [
            *(planned.ends for planned in cluster.rounds),
            *((v.start, v.end) for v in spares),
        ]
        self._blocks: dict[int, _Block] = {}
        self._inexact: set[int] = set()
        """The types whose tables may have a dearer leg than the cheapest."""
        self._client_count = self._leg_count = 0
        for vehicle_type in items.clients:
            self._add_block(vehicle_type, watcher)
        self._set_prices(plan)
        self._set_hours()
        self._set_rounds()
        self._set_items()
        self._set_placements(plan)
        self._set_first_state()
        self._make_present_legs_exact()
        watcher.check()
        begin(self.searches)
        # The annealer checks no index, and would crash on a state that it has not taken.
        assert self.search["kept"]["links"]["round_no"][0] != OUT, "the first state has no price"

    def rounds(self) -> Iterator[tuple[MeasuredRound | None, MeasuredRound]]:
        """Yield those of the best state, each after the one that had its slot, if any did."""
        before = self._cluster.rounds
        for index, order in self._orders():
            yield before[index] if index < len(before) else None, self._measured(index, order)

    def _measured(self, index: int, entries: Ints) -> MeasuredRound:
        slot = self._cluster.slots[index].slot
        block, clients = self._blocks[slot.vehicle_type], self._items.clients[slot.vehicle_type]
        start, end = map(block.client_at, self._ends[index])
        if slot.vehicle_type not in self._inexact:
            self._remember_legs(slot.vehicle_type, np.hstack([start, entries, end]))
        is_visit = entries >= block.first_visit
        chosen = entries[is_visit] - block.first_visit
        sizes = np.diff(clients.first_member)[chosen]
        client, within = runs(sizes)
        members = clients.first_member[chosen][client] + within
        tips = np.full(len(members), NO_TIP)
        last_members = np.cumsum(sizes)[np.cumsum(is_visit)[~is_visit] - 1] - 1
        tips[last_members] = entries[~is_visit] - block.first_tip
        jobs, options = clients.jobs[members], clients.options[members]
        return measure(self.stream, slot, jobs, options, tips, self._ends[index])

    def _remember_legs(self, vehicle_type: int, order: Ints) -> None:
        """Save a search for each new leg when the round is measured."""
        block, clients = self._blocks[vehicle_type], self._fixed["clients"]
        found = self._fixed["legs"][clients["row"][order[:-1]] + clients["column"][order[1:]]]
        legs = np.array([found["cost"], found["duration"]]).astype(np.int64)
        is_exact = legs.max(axis=0) < _EXACT
        sources = block.exits[order[:-1] - block.first_tip]
        targets = block.entries[order[1:] - block.first_tip]
        known = self.stream.ways[vehicle_type].legs
        known.remember(sources[is_exact], targets[is_exact], legs[:, is_exact])

    def _add_block(self, vehicle_type: int, watcher: Watcher) -> None:
        ways, clients = self.stream.ways[vehicle_type], self._items.clients[vehicle_type]
        pairs = zip(self._cluster.slots, self._ends, strict=True)
        ends = {
            end
            for planned, ends in pairs
            if planned.slot.vehicle_type == vehicle_type
            for end in ends
        }
        sites = [*(tip.vertex for tip in ways.tips), *sorted(ends)]
        block = self._blocks[vehicle_type] = _Block(
            first_tip=self._client_count,
            end_tip=self._client_count + len(ways.tips),
            first_visit=self._client_count + len(sites),
            exits=np.append(sites, clients.last_vertices),
            entries=np.append(sites, clients.first_vertices),
        )
        records = np.zeros(len(block.exits), dtype=CLIENT)
        sources, rows = _distinct(block.exits)
        targets, records["column"] = _distinct(block.entries)
        records["row"] = self._leg_count + rows * len(targets)
        table = self._fixed["legs"][self._leg_count :][: len(sources) * len(targets)]
        table = table.reshape(len(sources), len(targets))
        matrices = [table["cost"], table["duration"]]
        if not ways.vehicle.distances.fill(matrices, sources, targets, watcher):
            self._inexact.add(vehicle_type)
        records["first_vertex"], records["last_vertex"] = _NOT_ENTERED, _NOT_LEFT
        tips = records[: len(ways.tips)]
        tips["duration"] = [tip.duration for tip in ways.tips]
        tips["cost"] = [tip.cost for tip in ways.tips]
        tips["hours"] = self.stream.tip_hours[vehicle_type]
        self._describe(vehicle_type, records[len(sites) :])
        self._fixed["clients"][block.first_tip :][: len(records)] = records
        first_clients = self._fixed["first_client"][self._first_clients(vehicle_type) :]
        first_clients[: self._items.size + 1] = block.first_visit + clients.first_of_item
        self._fixed["has_choices"] |= np.diff(clients.first_of_item).max() > 1
        self._client_count += len(records)
        self._leg_count += table.size

    def _first_clients(self, vehicle_type: int) -> int:
        return list(self._items.clients).index(vehicle_type) * (self._items.size + 1)

    def _describe(self, vehicle_type: int, records: Record) -> None:
        """Fill in the items' clients."""
        stream, clients = self.stream, self._items.clients[vehicle_type]
        ways, jobs, vertices = stream.ways[vehicle_type], clients.jobs, clients.vertices
        client, index = runs(np.diff(clients.first_member))
        stays_put = vertices == np.roll(vertices, 1)
        later = np.flatnonzero((index > 0) & ~stays_put)
        costs, drives = np.minimum(ways.legs.between(vertices[later - 1], vertices[later]), FAR)
        firsts = jobs[clients.first_member[:-1]]
        records["first_vertex"] = clients.first_vertices
        records["last_vertex"] = clients.last_vertices
        records["hours"] = stream.hours[firsts]
        records["passing"] = stream.passing[firsts]
        records["pass_key"] = stream.pass_keys[firsts]
        records["setup"] = ways.setups[firsts]
        records["ends_set_up"] = ways.setups[jobs[clients.first_member[1:] - 1]] > 0
        records["cost"] = sums(client[later], costs, len(records))
        work = ways.durations[jobs] + ways.setups_in_order(jobs, stays_put) * (index > 0)
        records["duration"] = sums(client, work, len(records))
        records["duration"] += sums(client[later], drives, len(records))
        keyed = records["first_vertex"][records["pass_key"] != 0]
        may_come_again = records["passing"] & np.isin(records["first_vertex"], keyed)
        loops = np.minimum(ways.loops(records["first_vertex"][may_come_again]), FAR)
        records["loop_cost"][may_come_again], records["loop_duration"][may_come_again] = loops

    def _set_prices(self, plan: Rounds) -> None:
        fixed, prices, is_whole = self._fixed, self._prices, not self._cluster.has_parts
        fixed["unit_cost"] = prices.unit_cost
        fixed["unit_duration"] = prices.unit_duration
        fixed["per_load"] = self.stream.per_load
        fixed["round_border_price"] = prices.round_border * is_whole
        fixed["day_border_price"] = prices.day_border
        fixed["waiting_price"] = prices.waiting * is_whole
        fixed["unevenness_price"] = self._problem.unevenness_price * is_whole
        fixed["usual_duration"] = sum(planned.duration for planned in plan) / len(plan)
        fixed["busy_day_price"] = self._objective.busy_day_price
        fixed["busy_day_scale"] = self._objective.busy_day_scale(plan)
        fixed["first_duration"] = sum(planned.duration for planned in self._cluster.rounds)
        fixed["day_count"] = len(self.stream.days)
        fixed["day_target"][: len(self.stream.days)] = self._cluster.day_targets

    def _set_hours(self) -> None:
        """Give the lists of windows that are in use numbers of their own."""
        fixed, rest = self._fixed, self._problem.rest or _NO_BREAK
        if self._cluster.has_parts:  # They have time enough for a break.
            rest = _NO_BREAK
        clients = fixed["clients"][: self._client_count]
        used = np.union1d(0, clients["hours"])
        clients["hours"] = np.searchsorted(used, clients["hours"])
        lists = [self.stream.window_lists[index] for index in used]
        fixed["first_window"][: len(lists) + 1] = starts_of(
            np.array([len(values) for values in lists])
        )
        windows = [tuple(window) for values in lists for window in values]
        fixed["windows"][: len(windows)] = windows
        fixed["break_earliest"], fixed["break_latest"], fixed["break_duration"] = rest
        # A break can be taken inside a batch, so only single visits and tippings can hold it up.
        ways = [self.stream.ways[vehicle_type] for vehicle_type in self._blocks]
        stays = [
            *((way.durations + way.setups).max() for way in ways),
            *(tip.duration for way in ways for tip in way.tips),
        ]
        fixed["is_break_tight"] = max(stays) > rest.latest - rest.earliest
        fixed["has_hours"] = fixed["is_break_tight"] or len(lists) > 1

    def _set_rounds(self) -> None:
        problem, stream = self._problem, self.stream
        self._fixed["round_count"] = len(self._cluster.slots)
        self._fixed["most_extra"] = self._cluster.most_extra
        for record, priced, ends in zip(
            self._fixed["rounds"], self._cluster.slots, self._ends, strict=False
        ):
            slot = priced.slot
            vehicle, block = (
                problem.vehicle_types[slot.vehicle_type],
                self._blocks[slot.vehicle_type],
            )
            weight = slot.days.bit_count() / problem.weeks / stream.repeats
            record["day"] = stream.day_index(slot)
            record["period"] = problem.period_of(slot)
            record["vehicle_type"] = slot.vehicle_type
            record["first_clients"] = self._first_clients(slot.vehicle_type)
            record["start_client"], record["end_client"] = map(block.client_at, ends)
            record["first_tip"], record["end_tip"] = block.first_tip, block.end_tip
            record["capacity"] = vehicle.capacity
            record["daily_limit"] = vehicle.daily_limit
            margin = _MARGIN if slot.vehicle_type in self._inexact else 0
            record["shift"] = round((1 + self._stretch - margin) * problem.time_limit(slot))
            record["cost_factor"] = weight * vehicle.cost_factor
            record["price"] = weight * priced.price
            record["full_price"] = weight * priced.full_price
            record["is_extra"] = priced.is_extra

    def _set_items(self) -> None:
        fixed, items, visits, stream = self._fixed, self._items, self._items.visits, self.stream
        jobs, firsts = visits.jobs[items.members], items.first_member[:-1]
        records, counts = fixed["items"][: items.size], np.bincount(items.item_of)
        fixed["item_count"] = items.size
        fixed["visit_count"] = len(items.item_of)
        fixed["has_parts"] = self._cluster.has_parts
        fixed["is_small"] = len(items.item_of) <= _FEW_VISITS and not self._cluster.has_parts
        fixed["neighbours"] = min(NEIGHBOURS, items.size)
        fixed["item_of"][: len(items.item_of)] = items.item_of
        records["first_event"] = starts_of(counts)[:-1]
        records["visits"] = counts
        records["load"] = np.add.reduceat(stream.loads[jobs], firsts)
        used, eligibility = np.unique(stream.eligibility[jobs[firsts]], return_inverse=True)
        lists = [list(map(self._by_groups, stream.eligibilities[index].patterns)) for index in used]
        first_pattern = starts_of(np.array([len(values) for values in lists]))
        fixed["patterns"][: first_pattern[-1]] = np.concatenate(lists)
        records["first_pattern"] = first_pattern[eligibility]
        records["end_pattern"] = first_pattern[eligibility + (counts > 1)]
        focus = np.flatnonzero(np.maximum.reduceat(visits.is_focus[items.members], firsts))
        fixed["focus_count"] = len(focus)
        fixed["focus"][: len(focus)] = focus

    def _by_groups(self, pattern: int) -> int:
        """Return a pattern in the annealer's days, which are the stream's groups of days."""
        return sum(1 << index for index, days in enumerate(self.stream.days) if days & pattern)

    def _set_placements(self, plan: Rounds) -> None:
        """Fill in the borders between items, and the bias of each in each round."""
        stream, items, fixed = self.stream, self._items, self._fixed
        item, _ = runs(np.diff(items.first_member))
        members = membership(item, items.visits.jobs[items.members], (items.size, stream.count))
        bordering = members @ stream.borders
        bias = np.add.reduceat(self._member_bias(item), items.first_member[:-1])
        if fixed["day_border_price"]:
            bias += self._outside_bias(bordering, plan)
        fixed["bias"][: bias.size] = bias.ravel()
        if fixed["day_border_price"] or fixed["round_border_price"]:
            borders = without_diagonal(bordering @ members.T)
            borders.data[np.argsort(-borders.data, kind="stable")[MOST_BORDERS:]] = 0
            borders = borders.minimum(borders.T).tocsr()
            borders.eliminate_zeros()
            fixed["first_border"][: items.size + 1] = borders.indptr
            fixed["border_item"][: borders.nnz] = borders.indices
            fixed["border_weight"][: borders.nnz] = borders.data

    def _member_bias(self, item: Ints) -> Floats:
        """Return a row for each member of an item, and a column for each round."""
        stream, visits, members = self.stream, self._items.visits, self._items.members
        jobs = visits.jobs[members]
        events = np.bincount(self._items.item_of)[item]
        keeps_day = stream.visits[jobs] > events
        keeps_day |= stream.households[jobs] != NO_HOUSEHOLD
        price = self._objective.change_price.value
        bias = np.empty((len(members), len(self._cluster.slots)))
        for index, (slot, *_) in enumerate(self._cluster.slots):
            may_come = stream.allowed(jobs, slot) & visits.is_free[members]
            changes = stream.changes(jobs, slot)
            if stream.problem.changes.is_forbidden:
                may_come &= changes == 0
            may_come &= ~keeps_day | (visits.days[members] == slot.days)
            # A visit may always stay where it is, even with a truck that only stands in.
            is_allowed = may_come | (visits.rounds[members] == index)
            is_allowed |= (events > 1) & np.isin(jobs, visits.jobs[visits.rounds == index])
            bias[:, index] = np.where(is_allowed, price * changes, math.inf)
        return bias

    def _outside_bias(self, bordering: Matrix, plan: Rounds) -> Floats:
        """Return the price of the borders with other clusters' visits on other days."""
        stream = self.stream
        days = [stream.day_index(priced.slot) for priced in self._cluster.slots]

        def by_day(rounds: Rounds) -> Matrix:
            jobs, round_of = visits_of(rounds)
            day_of = np.array([stream.day_index(planned.slot) for planned in rounds])[round_of]
            return membership(jobs, day_of, (stream.count, len(stream.days)))

        everyone = tuple(planned for planned in plan if planned.stream is stream)
        weights = (bordering @ (by_day(everyone) - by_day(self._cluster.rounds))).toarray()
        elsewhere = weights.sum(axis=1, keepdims=True) - weights[:, days]
        return np.asarray(self._prices.day_border * elsewhere)

    def _set_first_state(self) -> None:
        items, visits, search = self._items, self._items.visits, self.search
        item, rounds = items.item_of[items.events], visits.rounds[items.heads]
        records = self._fixed["rounds"][rounds]
        clients = self._fixed["first_client"][records["first_clients"] + item]
        clients += visits.options[items.heads] * (np.diff(items.first_member)[item] == 1)
        tips = visits.tips[np.append(items.heads[1:], len(visits.tips)) - 1]
        ends = np.flatnonzero(tips != NO_TIP)
        entries = search["best"]["entries"][: len(item) + len(ends)]
        entries["event"] = np.insert(items.events, ends + 1, NONE)
        entries["client"] = np.insert(clients, ends + 1, (records["first_tip"] + tips)[ends])
        sizes = np.bincount(np.append(rounds, rounds[ends]))
        search["best_sizes"][: len(sizes)] = sizes
        search["now"]["links"]["round_no"] = search["kept"]["links"]["round_no"] = OUT

    def _make_present_legs_exact(self) -> None:
        """Keep a round that just fits its shift from seeming late."""
        clients, legs = self._fixed["clients"], self._fixed["legs"]
        for index, order in self._orders():
            if (vehicle_type := self._cluster.slots[index].slot.vehicle_type) in self._inexact:
                block, known = self._blocks[vehicle_type], self.stream.ways[vehicle_type].legs
                places = order - block.first_tip
                exact = known.between(block.exits[places[:-1]], block.entries[places[1:]])
                cells = clients["row"][order[:-1]] + clients["column"][order[1:]]
                legs["cost"][cells], legs["duration"][cells] = exact

    def _orders(self) -> Iterator[tuple[int, Ints]]:
        """Yield the index and the clients of each round that the best state uses."""
        sizes = self.search["best_sizes"][: len(self._ends)]
        entries = self.search["best"]["entries"]["client"][: sizes.sum()]
        for index, part in enumerate(np.split(entries, np.cumsum(sizes)[:-1])):
            if len(part):
                yield index, part


def _distinct(vertices: Ints) -> tuple[list[int], Ints]:
    """List vertices in the order in which they first come, which keeps neighbours together."""
    _, firsts, indices = np.unique(vertices, return_index=True, return_inverse=True)
    return vertices[np.sort(firsts)].tolist(), np.argsort(np.argsort(firsts))[indices]
