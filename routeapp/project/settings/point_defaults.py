"""The waste and the service time of each point, where its row does not give them."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.arrays.columns import distinct
from routeapp.intake.plain_text import folded
from routeapp.project.points import Points
from routeapp.project.settings.checks import require_range
from routeapp.words.quantities import counted

_AUDIT = "City of Onkaparinga, bin audit, 2014"
_BINS = "360carbon.org, estimates"
_DENSITIES = "Irish EPA and SEPA, second-hand"
_UNDERGROUND = "N-Wouda/Urban-Waste-Collection"

_RESIDUAL, _RECYCLING, _ORGANIC, _GLASS = range(4)
_FRACTION_WORDS = {
    _RESIDUAL: r"residu|\brest|non ?recycl|general|indiferenc|indifferenz",
    _GLASS: r"glas|vidr|verre|vetro|\blasi|\bsklo|szklo",
    _ORGANIC: r"organi|\bbio|food|green|garden|compost|kompost|\bgft\b|umido",
    _RECYCLING: r"rec[yi]cl|pap[ei]|card|cart[ao]|plasti|packag|embal|envase|verpack|\bpmd\b|muovi",
}
"""Tried in this order, on text without accents or capitals."""


def _figure(default: float, label: str, largest: float, source: str) -> Any:
    return field(default=default, metadata={"label": label, "largest": largest, "source": source})


@dataclass(frozen=True)
class PointDefaults:
    """Each field's `metadata` has a `label`, its `largest` value and its `source`."""

    household_kg: float = _figure(10.4, "A household's residual waste", 1000, _AUDIT)
    household_recycling_kg: float = _figure(4.8, "A household's recycling", 1000, _AUDIT)
    household_organic_kg: float = _figure(4.9, "A household's green waste", 1000, _AUDIT)
    bin_120_kg: float = _figure(20.0, "A full bin of 120 l", 2000, _BINS)
    bin_240_kg: float = _figure(32.0, "A full bin of 240 l", 2000, _BINS)
    bin_660_kg: float = _figure(88.0, "A full bin of 660 l", 2000, _BINS)
    bin_1100_kg: float = _figure(140.0, "A full bin of 1,100 l", 2000, _BINS)
    recycling_kg_per_l: float = _figure(0.06, "A litre of dry recycling", 3, _DENSITIES)
    organic_kg_per_l: float = _figure(0.34, "A litre of organic waste", 3, _DENSITIES)
    glass_kg_per_l: float = _figure(0.33, "A litre of glass", 3, _DENSITIES)
    lift_s: float = _figure(
        10.5, "The time for a bin or a household", 3600, 'thecif.ca, "Put a lid on it", part III'
    )
    crane_site_s: float = _figure(120.0, "The time to set up a crane", 3600, _UNDERGROUND)
    crane_lift_s: float = _figure(60.0, "The time for a lift by crane", 3600, _UNDERGROUND)
    crane_from_l: float = _figure(
        2000.0, "The smallest container that needs a crane", 100_000, "routeapp's own assumption"
    )

    def __post_init__(self) -> None:
        for figure in fields(self):
            about = figure.metadata
            require_range(about["label"], getattr(self, figure.name), 0, about["largest"])


DEFAULT_NAMES = tuple(figure.name for figure in fields(PointDefaults))


def defaults_in_words(points: Points, defaults: PointDefaults) -> Iterator[str]:
    """A line for each default on which some point's waste or time depends, with its source."""
    points = points.subset(points.usable)
    usual_kg, usual_s = loads_kg(points, defaults), service_times_s(points, defaults)
    for figure in fields(defaults):
        about, value = figure.metadata, getattr(defaults, figure.name)
        # A point depends on a default if another value would change it.
        other = replace(
            defaults, **{figure.name: 0 if value == about["largest"] else about["largest"]}
        )
        changed = loads_kg(points, other) != usual_kg
        changed |= service_times_s(points, other) != usual_s
        if changed.any():
            source = about["source"] if value == figure.default else "your own figure"
            yield (
                f"Default for {counted(int(changed.sum()), 'point')}: {figure.name}={value:g}. "
                f"{about['label']} ({source})."
            )


def loads_kg(points: Points, defaults: PointDefaults) -> Floats:
    """From the row, else from its count of full containers, else from its count of households."""
    fraction = _fractions(points)
    container_kg = np.choose(
        fraction,
        [
            _residual_bin_kg(points.volume_l, defaults),
            points.volume_l * defaults.recycling_kg_per_l,
            points.volume_l * defaults.organic_kg_per_l,
            points.volume_l * defaults.glass_kg_per_l,
        ],
    )
    household_kg = np.choose(
        fraction,
        [
            defaults.household_kg,
            defaults.household_recycling_kg,
            defaults.household_organic_kg,
            defaults.household_recycling_kg,
        ],
    )
    each_kg = np.where(np.isnan(points.volume_l), household_kg, container_kg)
    return np.where(np.isnan(points.waste_kg), _counts(points) * each_kg, points.waste_kg)


def volumes_l(points: Points, defaults: PointDefaults) -> Floats:
    """That of its containers, else that of its waste as it lies in a bin."""
    names, indices = distinct(points.fraction)
    density = np.array([kg_per_l(name, defaults) for name in names])[indices]
    loose_l = loads_kg(points, defaults) / density
    return np.where(np.isnan(points.volume_l), loose_l, _counts(points) * points.volume_l)


def kg_per_l(fraction: str, defaults: PointDefaults) -> float:
    """Of a fraction, by its name, as it lies in a bin."""
    densities = (
        defaults.bin_240_kg / 240,
        defaults.recycling_kg_per_l,
        defaults.organic_kg_per_l,
        defaults.glass_kg_per_l,
    )
    return densities[_kind_of(fraction)] or math.inf


def service_times_s(points: Points, defaults: PointDefaults, rows: Ints | None = None) -> Floats:
    """Return the time for all points, or for some `rows`: as given, else by count and volume.

    Braking and pulling away are not in it.
    """
    chosen = slice(None) if rows is None else rows
    count, given_s = np.nan_to_num(points.count[chosen], nan=1.0), points.service_s[chosen]
    by_crane = (points.volume_l[chosen] >= defaults.crane_from_l) & (count > 0)
    crane_s = defaults.crane_site_s + count * defaults.crane_lift_s
    usual_s = np.where(by_crane, crane_s, count * defaults.lift_s)
    return np.where(np.isnan(given_s), usual_s, given_s)


def _counts(points: Points) -> Floats:
    return np.nan_to_num(points.count, nan=1.0)


def _residual_bin_kg(volume_l: Floats, defaults: PointDefaults) -> Floats:
    """Straight between the known sizes, and in proportion beyond them."""
    known_kg = {
        0: 0.0,
        120: defaults.bin_120_kg,
        240: defaults.bin_240_kg,
        660: defaults.bin_660_kg,
        1100: defaults.bin_1100_kg,
    }
    within_kg = np.interp(volume_l, list(known_kg), list(known_kg.values()))
    return np.asarray(within_kg * np.maximum(1, volume_l / max(known_kg)))


def _fractions(points: Points) -> Ints:
    """The kind of each point's waste."""
    names, indices = distinct(points.fraction)
    return np.array([_kind_of(name) for name in names], np.int64)[indices]


def is_residual(fraction: str) -> bool:
    """Say whether a fraction's name means residual waste, such as 'Restmüll'."""
    return bool(re.search(_FRACTION_WORDS[_RESIDUAL], folded(fraction)))


def _kind_of(fraction: str) -> int:
    """A word that is not known counts as residual."""
    kinds = (kind for kind, words in _FRACTION_WORDS.items() if re.search(words, folded(fraction)))
    return next(kinds, _RESIDUAL)
