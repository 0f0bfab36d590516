"""The annealer's state: a cluster's rounds as linked lists, in one record of fixed size.

An item is work that moves as one, on one day or on several. An event is an entry of a list: the
items' visits come first, then the rounds' starts, then their ends, then a pool of tippings.
A client is one way to do an event with one type of vehicle.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

MOST_VISITS = 4_000
MOST_CLIENTS = 40_000
MOST_LEGS = 10_000_000
"""In the tables of all types together."""
MOST_ROUNDS = 128
MOST_DAYS = 63
MOST_BORDERS = 200_000
MOST_PATTERNS = 100_000
MOST_WINDOWS = 100_000
NEIGHBOURS = 32
OUT = MOST_ROUNDS
"""The round of an event that is in none."""
NONE = -1
FAR = 2.0**40
"""The cost and the duration of a leg that cannot be driven. Sums of these are still exact."""
NEVER = 2.0**52
"""A time that does not come."""
_EVENTS = 3 * MOST_VISITS + 2 * MOST_ROUNDS

Record: TypeAlias = Any
"""Of one of the types below. Kernels read its fields as attributes, and Python by their names."""
Searches: TypeAlias = NDArray[np.void]
"""An array of one `SEARCH`. Kernels pass it as one pointer, where a tuple would be copied."""
Moment: TypeAlias = tuple[float, float, float, float]
"""A time and the lateness that goes with it: before the break, and then after it."""


def _record(**fields: Any) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


_LEG = _record(cost=np.float32, duration=np.float32)
CLIENT = _record(
    row=np.int32,  # The leg from one client to another is at the sum of its row and their column.
    column=np.int32,
    first_vertex=np.int32,  # Negative, and not equal, for all that is not a visit.
    last_vertex=np.int32,
    hours=np.int32,  # Which list of windows it has. 0 is always open.
    pass_key=np.int32,  # Clients that share it can be done in one pass.
    passing=bool,
    ends_set_up=bool,  # Whether its last visit has a setup, which the next one there can share.
    cost=float,  # Of the legs inside a batch, or of a tipping.
    loop_cost=np.float32,  # From its first vertex round to that vertex again.
    loop_duration=np.float32,
    duration=float,
    setup=float,
)
_WINDOW = _record(earliest=float, latest=float, periods=np.int64)
_ITEM = _record(
    first_event=np.int64,
    visits=np.int64,
    first_pattern=np.int64,  # Only those with several visits have patterns.
    end_pattern=np.int64,
    load=(float, (2,)),
)
_ROUND = _record(
    day=np.int64,
    period=np.int64,  # Which windows hold in it.
    vehicle_type=np.int64,
    first_clients=np.int64,  # Where its type's part of `first_client` begins.
    start_client=np.int64,
    end_client=np.int64,
    first_tip=np.int64,  # Its type's tips are a range of clients.
    end_tip=np.int64,
    capacity=(float, (2,)),
    daily_limit=(float, (2,)),
    shift=float,
    cost_factor=float,
    price=float,  # Of using it, as far as that steers the search.
    full_price=float,  # By which the best state is chosen.
    is_extra=bool,
)
# What stays the same during a search.
_CLUSTER = _record(
    item_count=np.int64,
    visit_count=np.int64,
    round_count=np.int64,
    day_count=np.int64,
    focus_count=np.int64,
    neighbours=np.int64,
    most_extra=np.int64,  # So many extra rounds may be in use.
    has_choices=bool,  # Whether any item has several clients of one type.
    has_hours=bool,
    is_small=bool,  # If not, the best state is looked for only now and then.
    has_parts=bool,  # Whether its rounds are single trips. They are not cut anew when too heavy.
    is_break_tight=bool,  # Whether one event can take up all the time in which the break may start.
    break_earliest=float,
    break_latest=float,
    break_duration=float,
    # What an average visit costs and takes, and the inverse of its loads.
    unit_cost=float,
    unit_duration=float,
    per_load=(float, (2,)),
    # Prices for each weight of a border, and for each unit of time.
    round_border_price=float,
    day_border_price=float,
    waiting_price=float,
    unevenness_price=float,
    usual_duration=float,
    busy_day_price=float,
    busy_day_scale=float,
    day_target=(float, MOST_DAYS),
    first_duration=float,  # Of all rounds, when those targets were set.
    rounds=(_ROUND, MOST_ROUNDS),
    items=(_ITEM, MOST_VISITS),
    item_of=(np.int64, MOST_VISITS),
    focus=(np.int64, MOST_VISITS),  # The items around which the search works.
    near=(np.uint16, (MOST_VISITS, NEIGHBOURS)),  # The nearest items, beginning with itself.
    first_border=(np.int64, MOST_VISITS + 1),
    border_item=(np.uint16, MOST_BORDERS),
    border_weight=(float, MOST_BORDERS),
    patterns=(np.int64, MOST_PATTERNS),
    first_window=(np.int64, MOST_CLIENTS),
    windows=(_WINDOW, MOST_WINDOWS),  # Each list is sorted by `earliest`.
    clients=(CLIENT, MOST_CLIENTS),
    first_client=(np.int64, MOST_ROUNDS * (MOST_VISITS + 1)),  # By type, and then by item.
    # What a visit costs in each round, besides legs, limits and the borders inside the cluster.
    bias=(float, MOST_VISITS * MOST_ROUNDS),
    legs=(_LEG, MOST_LEGS),
)
# An event's place in its round, and the leg that leaves it.
_LINK = _record(
    before=np.int64,
    after=np.int64,
    round_no=np.int64,
    trip=np.int64,  # The tipping that ends it.
    client=np.int64,
    rank=np.int64,  # It grows along a round.
    cost=float,
    drive=float,
    stay=float,  # At the next event.
    load=(float, (2,)),  # Of a tipping.
)
_TOTALS = _record(
    visits=np.int64,
    with_hours=np.int64,  # How many of its events have windows.
    cost=float,
    busy=float,  # Driving and working.
    load=(float, (2,)),
    # The times are up to date from the start to one event, and from another to the end.
    early_until=np.int64,
    late_from=np.int64,
    # These follow from the rest.
    is_priced=bool,
    duration=float,
    lateness=float,
    overload=float,  # In loads of an average visit.
    price=float,  # Without that of using it, and the penalties.
)
_LISTS = _record(
    links=(_LINK, _EVENTS),
    totals=(_TOTALS, MOST_ROUNDS),
    placement_price=float,  # Of all biases and borders.
)
_TIMES = _record(time=float, lateness=float, rested_time=float, rested_lateness=float)
_ENTRY = _record(event=np.int64, client=np.int64)  # A tipping's event is `NONE`.
_SEQUENCE = _record(size=np.int64, entries=(_ENTRY, _EVENTS))
_PLACE = _record(added=float, before=np.int64, client=np.int64, tip=np.int64, lateness=float)
_CUT = _record(
    price=float,
    previous=np.int64,
    tip=np.int64,
    detours=float,
    load=(float, (2,)),
)
SEARCH = _record(
    now=_LISTS,
    kept=_LISTS,  # As they were before the change that is being tried.
    early=(_TIMES, _EVENTS),  # The earliest at which each event can be left,
    late=(_TIMES, _EVENTS),  # and the latest at which it must.
    day_duration=(float, MOST_DAYS),
    # The targets follow the total by this factor. It lags, or wasting time would seem to pay.
    growth=float,
    # For each round: what an average visit's load, or time, costs beyond a limit.
    load_penalty=(float, MOST_ROUNDS),
    time_penalty=(float, MOST_ROUNDS),
    least_penalty=float,
    most_penalty=float,
    steps=np.int64,
    credit=np.int64,  # How many events the moves that rewrite whole rounds may still handle.
    rng=(np.int64, (1,)),
    # The best state since `is_recording` was set. At first, the one to begin with.
    is_recording=bool,
    best=_SEQUENCE,
    best_sizes=(np.int64, MOST_ROUNDS),
    best_breach=float,
    best_price=float,
    # Stacks, with their size in front.
    changed=(np.int64, _EVENTS + 1),  # Events whose links differ from those kept.
    touched=(np.int64, _EVENTS + 1),  # Rounds whose totals do.
    loose=(np.int64, _EVENTS + 1),  # Items with a visit that is in no round.
    gaps=(np.int64, _EVENTS + 1),  # Events after which a visit was taken out.
    candidates=(np.int64, _EVENTS + 1),  # Events that a loose visit might follow.
    # Working space.
    is_changed=(np.uint8, _EVENTS),
    is_touched=(np.uint8, MOST_ROUNDS),
    is_loose=(np.uint8, MOST_VISITS),
    is_candidate=(np.uint8, _EVENTS),
    is_near=(np.uint8, MOST_ROUNDS + 1),
    entry_price=(float, MOST_ROUNDS + 1),
    day_pull=(float, MOST_DAYS),
    places=(_PLACE, MOST_DAYS),
    sequences=(_SEQUENCE, 5),
    index_of=(np.int64, _EVENTS),
    chosen=(np.int64, _EVENTS),
    cuts=(_CUT, _EVENTS),
    queue=(np.int64, _EVENTS),
    keys=(float, MOST_CLIENTS),
    came_from=(np.int64, MOST_CLIENTS),
    nearness=(np.float32, (MOST_VISITS, NEIGHBOURS)),
    cluster=_CLUSTER,
)
