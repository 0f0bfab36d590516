"""The zones of a district file, and choosing among them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import shapely

from routeapp.errors import InputError
from routeapp.intake.plain_text import without_accents
from routeapp.streets.areas import Area
from routeapp.words import Listing, tr, tr_plural

MOST_LISTED = 60


class ZonePart(NamedTuple):
    """One feature of the file, in longitude and latitude."""

    area: Area
    attributes: Mapping[str, str]


class Zone(NamedTuple):
    """The features that share a name."""

    name: str
    parts: tuple[ZonePart, ...]
    detail: str = ""
    """What else helps to know it, such as its weekday."""

    @property
    def label(self) -> str:
        return f"{self.name} ({self.detail})" if self.detail else self.name


@dataclass(frozen=True)
class ZoneFile:
    name: str
    zones: tuple[Zone, ...]
    warning: str = ""
    """A message, if lines were left out or a code page was guessed."""

    def area(self, wanted: Sequence[str] = ()) -> Area:
        """Return the zones that these words choose, or all of them, as one area.

        A word is a zone's name, a value of another attribute, or `attribute=value`.
        """
        parts = [part for word in wanted for part in self._chosen_by(word)] or self._parts
        return shapely.union_all([part.area for part in parts])

    def listing(self) -> str:
        """Return an indented line for each zone."""
        lines = [zone.label for zone in self.zones[:MOST_LISTED]]
        if (more := len(self.zones) - MOST_LISTED) > 0:
            lines.append(tr_plural("and {count:,} more", "and {count:,} more", count=more))
        return "\n".join(f"  {line}" for line in lines)

    @property
    def _parts(self) -> list[ZonePart]:
        return [part for zone in self.zones for part in zone.parts]

    def _chosen_by(self, word: str) -> list[ZonePart]:
        named = [zone for zone in self.zones if zone.name == word] or [
            zone for zone in self.zones if _plain(word) in _spellings(zone)
        ]
        if named:
            return [part for zone in named for part in zone.parts]
        parts = self._parts
        matches = _matches(parts, word)
        if not matches:
            raise InputError(
                tr(
                    "{name} has no zone '{zone}'. Its zones are:\n{zones}",
                    name=self.name,
                    zone=word,
                    zones=self.listing(),
                )
            )
        if len(set(map(tuple, matches.values()))) > 1:
            choices = Listing(tuple(f"'{key}={word}'" for key in matches), "or")
            raise InputError(
                tr(
                    "In {name}, '{word}' fits different zones by different attributes. Write "
                    "{choices}.",
                    name=self.name,
                    word=word,
                    choices=choices,
                )
            )
        return [parts[index] for index in next(iter(matches.values()))]


def _matches(parts: Iterable[ZonePart], word: str) -> dict[str, list[int]]:
    """Return, for each attribute that has this value, the indices of the parts that have it.

    A bare number matches nothing: it would find row numbers and counts.
    """
    wanted_key, _, wanted_value = map(_plain, word.partition("="))
    bare = _plain(word) if any(map(str.isalpha, word)) else None
    matches = defaultdict(list)
    for index, part in enumerate(parts):
        for key, text in part.attributes.items():
            if _plain(text) == bare or (_plain(key), _plain(text)) == (wanted_key, wanted_value):
                matches[key].append(index)
    return matches


def _spellings(zone: Zone) -> tuple[str, ...]:
    """Return the ways to type a zone: as listed, and with or without 'zone' before its name."""
    name = _plain(zone.name)
    return name, _plain(zone.label), f"zone {name}", name.removeprefix("zone ")


def _plain(text: str) -> str:
    return " ".join(without_accents(text).replace("–", "-").split())
