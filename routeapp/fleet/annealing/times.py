"""When each event can be left at the earliest, and must be at the latest.

A vehicle that comes too late is put back to the time at which it should have come, and the
difference is its lateness: the time warp of Nagata, Bräysy and Dullaert (2010). Each time is kept
for a crew that has not had its break and for one that has, so the break is always at its best
place. Times are worked out only as far as they are asked for.
"""

from routeapp.cover.compiled import inner, outlined
from routeapp.fleet.annealing.reading import end_of, leg
from routeapp.fleet.annealing.state import NEVER, NONE, Moment, Record


@inner
def read(times: Record) -> Moment:
    return times.time, times.lateness, times.rested_time, times.rested_lateness


@inner
def write(times: Record, moment: Moment) -> None:
    times.time, times.lateness, times.rested_time, times.rested_lateness = moment


@outlined
def first_start(cluster: Record, hours: int, period: int, arrival: float) -> tuple[float, float]:
    """Return when work can begin, and the lateness. What never opens counts as closed long ago."""
    closing = -NEVER
    for index in range(cluster.first_window[hours], cluster.first_window[hours + 1]):
        window = cluster.windows[index]
        if window.periods >> period & 1:
            if arrival <= window.latest:
                return max(arrival, window.earliest), 0.0
            closing = max(closing, window.latest)
    if closing == -NEVER:
        return arrival, arrival + cluster.unit_duration
    return closing, arrival - closing


@outlined
def _last_start(cluster: Record, hours: int, period: int, due: float) -> tuple[float, float]:
    """Return the latest arrival for work that should begin by `due`, and the lateness even then."""
    latest, first = -NEVER, NEVER
    for index in range(cluster.first_window[hours], cluster.first_window[hours + 1]):
        window = cluster.windows[index]
        if window.periods >> period & 1:
            first = min(first, window.earliest)
            if window.earliest <= due:
                latest = max(latest, min(due, window.latest))
    if first == NEVER:
        return due, abs(due) + cluster.unit_duration
    if latest == -NEVER:
        return first, first - due
    return latest, 0.0


@inner
def _advance(
    cluster: Record, moment: Moment, period: int, drive: float, stay: float, client: int
) -> Moment:
    """Move a moment on from leaving one event to leaving the next, done as this client."""
    time, lateness, rested_time, rested_lateness = moment
    rested_time += drive
    resting_lateness = lateness + max(time - cluster.break_latest, 0.0)
    resting_time = max(min(time, cluster.break_latest) + drive, cluster.break_earliest)
    resting_time += cluster.break_duration
    if resting_lateness < rested_lateness or (
        resting_lateness == rested_lateness and resting_time < rested_time
    ):
        rested_time, rested_lateness = resting_time, resting_lateness
    time += drive
    hours = cluster.clients[client].hours + 0
    if hours:
        time, more = first_start(cluster, hours, period, time)
        lateness += more
        rested_time, more = first_start(cluster, hours, period, rested_time)
        rested_lateness += more
    return time + stay, lateness, rested_time + stay, rested_lateness


@inner
def _retreat(cluster: Record, moment: Moment, period: int, link: Record, client: int) -> Moment:
    """Move a deadline back from leaving a client to leaving the event before it."""
    time, lateness, rested_time, rested_lateness = moment
    time -= link.stay
    rested_time -= link.stay
    hours = cluster.clients[client].hours + 0
    if hours:
        time, more = _last_start(cluster, hours, period, time)
        lateness += more
        rested_time, more = _last_start(cluster, hours, period, rested_time)
        rested_lateness += more
    time -= link.drive
    rest_due = rested_time - cluster.break_duration
    resting_lateness = rested_lateness + max(cluster.break_earliest - rest_due, 0.0)
    resting_time = min(max(rest_due, cluster.break_earliest) - link.drive, cluster.break_latest)
    if resting_lateness < lateness or (resting_lateness == lateness and resting_time > time):
        time, lateness = resting_time, resting_lateness
    return time, lateness, rested_time - link.drive, rested_lateness


@outlined
def _earliest(search: Record, event: int) -> Moment:
    cluster, links = search.cluster, search.now.links
    totals, period = (
        search.now.totals[links[event].round_no],
        cluster.rounds[links[event].round_no].period,
    )
    known = totals.early_until
    moment = read(search.early[known])
    while links[known].rank < links[event].rank:
        link = links[known]
        known = link.after
        moment = _advance(cluster, moment, period, link.drive, link.stay, links[known].client)
        write(search.early[known], moment)
    totals.early_until = known
    return read(search.early[event])


@inner
def _latest(search: Record, event: int) -> Moment:
    cluster, links = search.cluster, search.now.links
    totals, period = (
        search.now.totals[links[event].round_no],
        cluster.rounds[links[event].round_no].period,
    )
    known = totals.late_from
    moment = read(search.late[known])
    while links[known].rank > links[event].rank:
        client, known = links[known].client, links[known].before
        moment = _retreat(cluster, moment, period, links[known], client)
        write(search.late[known], moment)
    totals.late_from = known
    return read(search.late[event])


@outlined
def lateness_with(search: Record, before: int, client: int, tip: int) -> float:
    """Return the round's lateness if a client, and a tip unless `NONE`, followed an event."""
    cluster, link = search.cluster, search.now.links[before]
    period, moment, source = (
        cluster.rounds[link.round_no].period,
        _earliest(search, before),
        link.client,
    )
    for target in (client, tip, search.now.links[link.after].client):
        if target != NONE:
            _, drive, stay = leg(search, source, target)
            moment, source = _advance(cluster, moment, period, drive, stay, target), target
    time, lateness, rested_time, rested_lateness = moment
    due, further, rested_due, rested_further = _latest(search, link.after)
    return min(
        lateness + further + max(time - due, 0.0),
        rested_lateness + rested_further + max(rested_time - rested_due, 0.0),
    )


@inner
def _at_home(cluster: Record, round_no: int, moment: Moment) -> tuple[float, float]:
    time, lateness, rested_time, rested_lateness = moment
    shift = cluster.rounds[round_no].shift
    without = lateness + max(time - min(shift, cluster.break_latest), 0.0)
    rested = rested_lateness + max(rested_time - shift, 0.0)
    if without <= rested:
        return time + lateness, without
    return rested_time + rested_lateness, rested


@inner
def return_time(search: Record, round_no: int) -> tuple[float, float]:
    """Return how long a round takes, and its lateness."""
    return _at_home(search.cluster, round_no, _earliest(search, end_of(search, round_no)))


@inner
def plain_return_time(cluster: Record, round_no: int, busy: float) -> tuple[float, float]:
    """Return how long a round takes, and its lateness, if nothing has to be waited for."""
    rested = max(busy, cluster.break_earliest) + cluster.break_duration
    return _at_home(cluster, round_no, (busy, 0.0, rested, 0.0))


@inner
def is_timed(search: Record, round_no: int) -> bool:
    """Tell whether a round has hours or a tight break, so that `plain_return_time` won't do."""
    return bool(search.now.totals[round_no].with_hours > 0 or search.cluster.is_break_tight)


@inner
def outdate(lists: Record, round_no: int, before: int, after: int) -> None:
    """Forget the times that depend on what lies between two events."""
    links, totals = lists.links, lists.totals[round_no]
    if links[before].round_no == round_no and links[before].rank < links[totals.early_until].rank:
        totals.early_until = before
    if links[after].round_no == round_no and links[after].rank > links[totals.late_from].rank:
        totals.late_from = after
