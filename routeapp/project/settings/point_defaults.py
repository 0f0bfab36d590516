"""The waste and the service time of each point, where its row does not give them."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.arrays.columns import distinct
from routeapp.intake.plain_text import folded
from routeapp.project.points import Points
from routeapp.project.settings.description import (
    NumberSetting,
    check_fields,
    numbers_of,
)
from routeapp.words import tr, tr_plural, translatable

_RESIDUAL, _RECYCLING, _ORGANIC, _GLASS = range(4)
_FRACTION_WORDS = {
    _RESIDUAL: r"residu|\brest|non ?recycl|general|indiferenc|indifferenz",
    _GLASS: r"glas|vidr|verre|vetro|\blasi|\bsklo|szklo",
    _ORGANIC: r"organi|\bbio|food|green|garden|compost|kompost|\bgft\b|umido",
    _RECYCLING: r"rec[yi]cl|pap[ei]|card|cart[ao]|plasti|packag|embal|envase|verpack|\bpmd\b|muovi",
}
"""Tried in this order, on text without accents or capitals."""


def _household(default: float, caption: str) -> NumberSetting:
    return NumberSetting(
        default=default,
        bounds=(0, 1000),
        unit=translatable("kg"),
        caption=caption,
        source=translatable("City of Onkaparinga, bin audit, 2014"),
    )


def _full_bin(default: float, caption: str) -> NumberSetting:
    return NumberSetting(
        default=default,
        bounds=(0, 2000),
        unit=translatable("kg"),
        caption=caption,
        source=translatable("360carbon.org, estimates"),
    )


def _litre(default: float, caption: str) -> NumberSetting:
    return NumberSetting(
        default=default,
        bounds=(0, 3),
        unit=translatable("kg"),
        step=0.01,
        caption=caption,
        source=translatable("Irish EPA and SEPA, second-hand"),
    )


def _crane_time(default: float, caption: str) -> NumberSetting:
    return NumberSetting(
        default=default,
        bounds=(0, 3600),
        unit=translatable("s"),
        caption=caption,
        source=translatable("N-Wouda/Urban-Waste-Collection"),
    )


@dataclass(frozen=True)
class PointDefaults:
    """The figures from which a point's waste and time are estimated."""

    household_kg: float = _household(10.4, translatable("A household's residual waste")).field()
    household_recycling_kg: float = _household(4.8, translatable("A household's recycling")).field()
    household_organic_kg: float = _household(4.9, translatable("A household's green waste")).field()
    bin_120_kg: float = _full_bin(20.0, translatable("A full bin of 120 l")).field()
    bin_240_kg: float = _full_bin(32.0, translatable("A full bin of 240 l")).field()
    bin_660_kg: float = _full_bin(88.0, translatable("A full bin of 660 l")).field()
    bin_1100_kg: float = _full_bin(140.0, translatable("A full bin of 1,100 l")).field()
    recycling_kg_per_l: float = _litre(0.06, translatable("A litre of dry recycling")).field()
    organic_kg_per_l: float = _litre(0.34, translatable("A litre of organic waste")).field()
    glass_kg_per_l: float = _litre(0.33, translatable("A litre of glass")).field()
    lift_s: float = NumberSetting(
        default=10.5,
        bounds=(0, 3600),
        unit=translatable("s"),
        caption=translatable("The time for a bin or a household"),
        source=translatable('thecif.ca, "Put a lid on it", part III'),
    ).field()
    crane_site_s: float = _crane_time(120.0, translatable("The time to set up a crane")).field()
    crane_lift_s: float = _crane_time(60.0, translatable("The time for a lift by crane")).field()
    crane_from_l: float = NumberSetting(
        default=2000.0,
        bounds=(0, 100_000),
        unit=translatable("l"),
        step=100,
        caption=translatable("The smallest container that needs a crane"),
        source=translatable("routeapp's own assumption"),
    ).field()

    def __post_init__(self) -> None:
        check_fields(self)


def defaults_in_words(points: Points, defaults: PointDefaults) -> Iterator[str]:
    """Yield a line for each default that some point's waste or time depends on, with its source."""
    points = points.subset(points.usable)
    usual_kg, usual_s = loads_kg(points, defaults), service_times_s(points, defaults)
    for name, setting in numbers_of(PointDefaults).items():
        value, (low, high) = getattr(defaults, name), setting.bounds
        # A point depends on a default if another value would change it.
        other = replace(defaults, **{name: low if value == high else high})
        changed = loads_kg(points, other) != usual_kg
        changed |= service_times_s(points, other) != usual_s
        if changed.any():
            yield tr_plural(
                "Default for {count:,} point: {name}={value:g}. {caption} ({source}).",
                "Default for {count:,} points: {name}={value:g}. {caption} ({source}).",
                count=int(changed.sum()),
                name=name,
                value=value,
                caption=tr(setting.caption),
                source=tr(setting.source) if value == setting.default else tr("your own figure"),
            )


def loads_kg(points: Points, defaults: PointDefaults) -> Floats:
    """Return each point's waste: as given, else by its full containers, else by its households."""
    kind = _kinds(points)
    container_kg = np.choose(
        kind,
        [
            _residual_bin_kg(points.volume_l, defaults),
            points.volume_l * defaults.recycling_kg_per_l,
            points.volume_l * defaults.organic_kg_per_l,
            points.volume_l * defaults.glass_kg_per_l,
        ],
    )
    household_kg = np.choose(
        kind,
        [
            defaults.household_kg,
            defaults.household_recycling_kg,
            defaults.household_organic_kg,
            defaults.household_recycling_kg,
        ],
    )
    unit_kg = np.where(np.isnan(points.volume_l), household_kg, container_kg)
    return np.where(np.isnan(points.waste_kg), _counts(points) * unit_kg, points.waste_kg)


def volumes_l(points: Points, defaults: PointDefaults) -> Floats:
    """Return each point's volume: that of its containers, else of its waste as it lies in a bin."""
    names, indices = distinct(points.fraction)
    density = np.array([kg_per_l(name, defaults) for name in names])[indices]
    loose_l = loads_kg(points, defaults) / density
    return np.where(np.isnan(points.volume_l), loose_l, _counts(points) * points.volume_l)


def kg_per_l(fraction: str, defaults: PointDefaults) -> float:
    """Return the density of the fraction with this name, as it lies in a bin."""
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
    """Return each point's number of containers or households, which is 1 unless given."""
    return np.nan_to_num(points.count, nan=1.0)


def _residual_bin_kg(volume_l: Floats, defaults: PointDefaults) -> Floats:
    """Return the waste in full bins: interpolated between the known sizes, and scaled beyond."""
    known_kg = {
        0: 0.0,
        120: defaults.bin_120_kg,
        240: defaults.bin_240_kg,
        660: defaults.bin_660_kg,
        1100: defaults.bin_1100_kg,
    }
    within_kg = np.interp(volume_l, list(known_kg), list(known_kg.values()))
    return np.asarray(within_kg * np.maximum(1, volume_l / max(known_kg)))


def _kinds(points: Points) -> Ints:
    """Return the kind of each point's waste, such as `_GLASS`."""
    names, indices = distinct(points.fraction)
    return np.array([_kind_of(name) for name in names], np.int64)[indices]


def is_residual(fraction: str) -> bool:
    """Tell whether a fraction's name means residual waste, such as 'Restmüll'."""
    return bool(re.search(_FRACTION_WORDS[_RESIDUAL], folded(fraction)))


def _kind_of(fraction: str) -> int:
    """Return the kind of waste that a fraction's name means. An unknown name counts as residual."""
    kinds = (kind for kind, words in _FRACTION_WORDS.items() if re.search(words, folded(fraction)))
    return next(kinds, _RESIDUAL)
