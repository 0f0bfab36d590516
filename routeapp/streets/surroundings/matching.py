"""Finds where a street and house number lie, among the map's own addresses. Nothing is sent out."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from routeapp.arrays import Floats
from routeapp.intake.plain_text import folded
from routeapp.streets.geo import Plane
from routeapp.streets.surroundings import names
from routeapp.streets.surroundings.model import Addresses
from routeapp.words import Listing, Message

_LEAST_SIMILARITY = 0.8
"""The share of a name's letters that must be right."""
_NEIGHBOURS = 10
"""How far a house number may be from the one that stands in for it."""
_ONE_PLACE_M = 300.0
_ONE_STREET_GAP_M = 2000.0


class AddressMatch(NamedTuple):
    """The outcome of looking up one address. Its two texts are messages, or empty."""

    address: int
    """An index into the map's addresses; -1 if there is a problem."""
    doubt: str = ""
    """Why the address that was found may be the wrong one."""
    problem: str = ""
    """Why none was found."""


class _Street:
    """The map's addresses whose street has one key."""

    def __init__(self, addresses: Addresses, members: list[int], xy: Floats) -> None:
        self.name: str = addresses.street[members[0]]
        self.exact: dict[str, list[int]] = defaultdict(list)
        self.within: dict[str, list[int]] = defaultdict(list)
        self.by_figure: dict[int | None, list[int]] = defaultdict(list)
        for address in members:
            number = addresses.number[address]
            self.exact[names.number_key(number)].append(address)
            self.by_figure[names.leading_number(number)].append(address)
            for key in names.numbers_within(number):
                self.within[key].append(address)
        widest_gap_m = np.diff(np.sort(xy[members], axis=0), axis=0).max(initial=0)
        self.is_in_several_places = bool(widest_gap_m > _ONE_STREET_GAP_M)

    def find(self, number: str) -> tuple[list[int], bool]:
        """Return the addresses with this number, or else a near one; and whether it is this one."""
        key, figure = names.number_key(number), names.leading_number(number)
        if found := self.exact.get(key) or self.within.get(key):
            return found, True
        if figure is None:
            return [], False
        # The same side of the street comes before the other.
        steps = sorted(range(-_NEIGHBOURS, _NEIGHBOURS + 1), key=lambda step: (step % 2, abs(step)))
        near = (self.exact.get(str(figure + s)) or self.by_figure.get(figure + s) for s in steps)
        return next(filter(None, near), []), False


class AddressBook:
    """The map's addresses, arranged for looking up many rows."""

    def __init__(self, addresses: Addresses) -> None:
        self.addresses = addresses
        self._members: dict[str, list[int]] = defaultdict(list)
        for address, street in enumerate(addresses.street):
            if key := names.street_key(street):
                self._members[key].append(address)
        self._keys = list(self._members)
        self._keys_by_core: dict[str, list[str]] = defaultdict(list)
        for key, members in self._members.items():
            if core := names.street_core(addresses.street[members[0]]):
                self._keys_by_core[core].append(key)
        self._streets: dict[str, _Street] = {}
        self._found: dict[str, tuple[list[_Street], bool]] = {}

    @cached_property
    def _xy(self) -> Floats:
        lat, lon = self.addresses.lat, self.addresses.lon
        return Plane.around(lat, lon).xy(lat, lon)

    def split(self, address: str) -> tuple[str, str]:
        """Split a cell into a street and a number. Of several readings, the map's is taken."""
        whole = address, ""
        readings = [*names.address_readings(address, loosely=True), whole]
        known = (reading for reading in readings if names.street_key(reading[0]) in self._members)
        return next(known, None) or next(iter(names.address_readings(address)), whole)

    def match(self, street: str, number: str) -> AddressMatch:
        """Find the map's address for a street and house number, or the nearest to them."""
        if not self._keys:
            return AddressMatch(-1, problem=Message("address-map-has-none"))
        streets, is_that_name = self._streets_named(street)
        if not streets:
            return AddressMatch(-1, problem=Message("address-street-unknown", street=street))
        if not number:
            return AddressMatch(-1, problem=Message("address-lacks-number"))
        chosen = max(streets, key=lambda candidate: _quality(*candidate.find(number)))
        found, is_that_number = chosen.find(number)
        if not found:
            problem = Message("address-number-unknown", number=number, street=chosen.name)
            return AddressMatch(-1, problem=problem)
        # Two streets may differ only in what their keys leave out, such as an accent.
        found = [address for address in found if self.addresses.street[address] == street] or found
        doubts = []
        if not is_that_name:
            doubts.append(Message("address-street-guessed", street=street, taken=chosen.name))
        if not is_that_number:
            taken = self.addresses.number[found[0]]
            doubts.append(Message("address-number-guessed", number=number, taken=taken))
        if len(found) > 1 and np.ptp(self._xy[found], axis=0).max() > _ONE_PLACE_M:
            doubts.append(Message("address-in-several-places"))
        elif chosen.is_in_several_places:
            doubts.append(Message("address-street-in-several-places", street=chosen.name))
        return AddressMatch(found[0], doubt=_as_one(doubts))

    def _streets_named(self, name: str) -> tuple[list[_Street], bool]:
        """Return the streets that a name may mean, the likeliest first; and whether it is sure."""
        if name not in self._found:
            keys, is_certain = self._keys_like(name)
            for key in set(keys) - self._streets.keys():
                self._streets[key] = _Street(self.addresses, self._members[key], self._xy)
            self._found[name] = [self._streets[key] for key in keys], is_certain
        return self._found[name]

    def _keys_like(self, name: str) -> tuple[list[str], bool]:
        """Return the keys of the streets that `_streets_named` gives, and whether it is sure."""
        key = names.street_key(name)
        if key in self._members:
            return [key], True
        if keys := self._keys_by_core.get(names.street_core(name)):
            return keys, len(keys) == 1 and not names.has_street_kind(name)
        if keys := _most_similar(key, self._keys):
            return keys, False
        # A slip in 'street' itself leaves the word unabbreviated, and the keys far apart.
        spelled = _most_similar(folded(name), self._key_by_spelling)
        return [self._key_by_spelling[spelling] for spelling in spelled], False

    @cached_property
    def _key_by_spelling(self) -> dict[str, str]:
        streets = self.addresses.street
        return {folded(streets[members[0]]): key for key, members in self._members.items()}


def _as_one(doubts: list[Message]) -> str:
    if len(doubts) > 1:
        return Message("address-doubts", doubts=Listing(tuple(doubts), "semicolons"))
    return doubts[0] if doubts else ""


def _quality(found: list[int], is_that_number: bool) -> tuple[bool, bool]:
    return is_that_number, bool(found)


def _most_similar(name: str, choices: Iterable[str]) -> list[str]:
    """Return the choices that are most like a name, if any is close and has the same figures.

    5th Avenue is no misspelling of 6th Avenue.
    """
    scored = process.extract(
        name, list(choices), scorer=OSA.normalized_similarity, score_cutoff=_LEAST_SIMILARITY
    )
    figures = re.findall(r"\d+", name)
    alike = [(text, score) for text, score, _ in scored if re.findall(r"\d+", text) == figures]
    return [text for text, score in alike if score == alike[0][1]]
