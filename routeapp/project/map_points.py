"""Points from what the map itself knows: its addresses, homes and containers."""

from collections import defaultdict

import numpy as np

from routeapp.arrays import Bools
from routeapp.arrays.columns import Texts
from routeapp.project.points import FROM_THE_MAP, LARGEST_AMOUNTS, Points, join_points
from routeapp.streets.geo import Plane
from routeapp.streets.surroundings.model import Addresses, Containers, Surroundings
from routeapp.streets.surroundings.names import leading_number, number_key, street_key
from routeapp.words import Message

_SAME_ADDRESS_M = 150.0
"""Equal addresses that are further apart than this are taken for those of two villages."""
_SAME_NUMBER_M = 20.0
_SHARED_CONTAINER_L = 1100.0


def points_from_map(
    surroundings: Surroundings,
    homes: bool = True,
    containers: bool = True,
    litter_baskets: bool = False,
) -> Points:
    """Return a point for each home or other premises with an address, and for each container.

    A building is one point, however many entrances, shops and corners have an address. Only a
    row of houses under one roof is several.
    """
    kinds = surroundings.containers.kind
    wanted = np.where(kinds == "waste_basket", litter_baskets, containers)
    lists = [_premises(surroundings)] if homes else []
    return join_points([*lists, _containers(surroundings.containers.subset(wanted))])


def _premises(surroundings: Surroundings) -> Points:
    """Return a point for each front door with an address, and for each home without one."""
    addresses, buildings = surroundings.addresses, surroundings.buildings
    within: dict[int, list[int]] = defaultdict(list)
    for address, building in enumerate(addresses.building.tolist()):
        within[building].append(address)

    count = np.full(len(addresses), np.nan)
    chosen = np.zeros(len(addresses), bool)
    flats = np.minimum(buildings.flats, LARGEST_AMOUNTS["count"])
    for building, members in within.items():
        if building >= 0 and buildings.use[building] != "outbuilding":
            doors = _front_doors(
                addresses, members, buildings.id[building], buildings.use[building]
            )
            chosen[doors] = True
            count[doors] = flats[building] / len(doors)
    addresses_kept = chosen | _unrepeated(addresses, buildings.use)
    addressed = addresses.subset(addresses_kept)

    unaddressed = np.isin(buildings.use, ("home", "row"))
    unaddressed[addresses.building[addresses.building >= 0]] = False
    others = buildings.subset(unaddressed)
    return join_points(
        [
            Points.of(
                id=addressed.id,
                lat=addressed.lat,
                lon=addressed.lon,
                street=addressed.street,
                number=addressed.number,
                count=count[addresses_kept],
                source=[FROM_THE_MAP] * len(addressed),
            ),
            Points.of(
                id=others.id,
                lat=others.lat,
                lon=others.lon,
                count=flats[unaddressed],
                source=[FROM_THE_MAP] * len(others),
            ),
        ]
    )


def _front_doors(addresses: Addresses, members: list[int], building_id: str, use: str) -> list[int]:
    """Choose which of a building's addresses are points: several only for houses on one street."""
    own = [address for address in members if addresses.id[address] == building_id]
    houses_on: dict[str, dict[object, int]] = defaultdict(dict)
    for address in members:
        if address not in own:
            number = addresses.number[address]
            # In a block of flats, 5 A and 5 B are staircases. In a row, they are houses.
            house = number_key(number) if use == "row" else leading_number(number)
            houses_on[street_key(addresses.street[address])].setdefault(house, address)
    houses = list(max(houses_on.values(), key=len, default={}).values())
    return houses if len(houses) > 1 or not own else own[:1]


def _unrepeated(addresses: Addresses, uses: Texts) -> Bools:
    """Return a mask of the addresses in no building that repeat no other address nearby."""
    kept = np.zeros(len(addresses), bool)
    loose = addresses.building < 0
    if not loose.any():
        return kept
    xy = Plane.around(addresses.lat, addresses.lon).xy(addresses.lat, addresses.lon)
    is_counted = ~loose
    is_counted[~loose] = uses[addresses.building[~loose]] != "outbuilding"
    seen: dict[tuple[str, str], list[int]] = defaultdict(list)
    for address in [*np.flatnonzero(is_counted), *np.flatnonzero(loose)]:
        street = street_key(addresses.street[address])
        same = seen[street, number_key(addresses.number[address])]
        if loose[address]:
            # Without a street's name, an equal number a block away is another house.
            reach_m = _SAME_ADDRESS_M if street else _SAME_NUMBER_M
            kept[address] = not same or np.hypot(*(xy[same] - xy[address]).T).min() > reach_m
        same.append(address)
    return kept


def _containers(containers: Containers) -> Points:
    is_basket = containers.kind == "waste_basket"
    note = Message("container-volume-assumed", litres=_SHARED_CONTAINER_L)
    return Points.of(
        id=containers.id,
        lat=containers.lat,
        lon=containers.lon,
        fraction=containers.fraction,
        volume_l=np.where(is_basket, np.nan, _SHARED_CONTAINER_L),
        note=["" if basket else note for basket in is_basket],
        source=[FROM_THE_MAP] * len(containers),
    )
