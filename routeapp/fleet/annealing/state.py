"""The annealer's state: a cluster's trips as linked lists, in one record of fixed size.

An item is a consignment, or the start or the end of a trip. The consignments come first, then the
starts, then the ends. A client is one way to do an item, and has a row and a column in the tables.

Kernels pass the record as one pointer, where a tuple of thirty arrays would be copied.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

MOST_CLIENTS = 3_000
"""Of consignments."""
MOST_TRIPS = 100
NEIGHBOURS = 48
OUT = MOST_TRIPS
"""The trip of a consignment that is in none."""
_ROOM = MOST_CLIENTS + 2 * MOST_TRIPS + 16
_INDEX = np.uint16

Record: TypeAlias = Any
"""Of one of the types below. Kernels read its fields as attributes, and Python by their names."""
Searches: TypeAlias = NDArray[np.void]
"""An array of one `SEARCH`, which is how a kernel is handed it."""


def _record(**fields: Any) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


# What stays the same during a search.
_CLUSTER = _record(
    consignments=np.int64,
    trips=np.int64,
    trucks=np.int64,
    neighbours=np.int64,
    capacity=float,
    timed=bool,  # Whether durations matter.
    price=float,  # Of each unit of time beyond the usual.
    # From client to client. A duration includes the time spent at the second.
    cost=(np.float32, (_ROOM, _ROOM)),
    duration=(np.float32, (_ROOM, _ROOM)),
    # For each item.
    first_client=(_INDEX, _ROOM),
    load=(float, _ROOM),
    approach=(float, _ROOM),  # The cheapest leg to it from another consignment.
    near=(_INDEX, (_ROOM, NEIGHBOURS)),  # The nearest consignments, beginning with itself.
    # For each trip.
    truck=(_INDEX, MOST_TRIPS),
    # For each truck: how long its trips in this cluster may take, and do take as a rule.
    limit=(float, MOST_TRIPS),
    usual=(float, MOST_TRIPS),
)
# An item's place in its trip, and the leg that leaves it.
_LINK = _record(
    before=_INDEX,
    after=_INDEX,
    trip=_INDEX,
    client=_INDEX,
    cost=np.float32,
    duration=np.float32,
)
_TRIPS = _record(
    links=(_LINK, _ROOM),
    cost=float,
    load=(float, MOST_TRIPS),  # Of each trip.
    duration=(float, MOST_TRIPS),  # Of each truck.
)
SEARCH = _record(
    cluster=_CLUSTER,
    trips=_TRIPS,
    kept=_TRIPS,  # As they were before the change that is being tried.
    load_penalty=float,  # For each unit over the capacity.
    time_penalty=float,  # For each unit over a truck's limit.
    rng=(np.int64, (1,)),
    # Stacks of items, with their size in front.
    changed=(_INDEX, _ROOM),  # Their links differ from those kept.
    loose=(_INDEX, _ROOM),  # They are in no trip.
    gaps=(_INDEX, _ROOM),  # A string was taken out after them.
    candidates=(_INDEX, _ROOM),  # A loose one might follow them.
    # Working space.
    is_changed=(np.uint8, _ROOM),
    is_candidate=(np.uint8, _ROOM),
    is_ruined=(np.uint8, MOST_TRIPS),
    keys=(float, _ROOM),
    came_from=(_INDEX, _ROOM),
)
