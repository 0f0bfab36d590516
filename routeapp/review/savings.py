"""Distance, time, fuel and CO2 of two rounds, and the difference. Light enough for any thread."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from routeapp.errors import InputError
from routeapp.route.reports.figures import caption_of
from routeapp.route.route import Route
from routeapp.words import format_number, tr, translatable
from routeapp.words.quantities import format_duration, format_fuel, format_length, format_load

CO2_KG_PER_L = 2.68
"""From burning diesel: 22.38 lb to the US gallon, by the US Energy Information Administration."""
USUAL_ROUNDS_A_YEAR = 52.0
MOST_ROUNDS_A_YEAR = 1000.0
HEADINGS = (translatable("Today"), translatable("Ours"), translatable("Saving"))
MEASURES = ("distance", "time", "fuel", "co2")
"""The name of the figure for each field of `RoundTotals`."""
_DECIMALS = (0, 0, 2, 1)
"""To how many places each of them is written when it is near zero."""


class RoundTotals(NamedTuple):
    length_m: float
    duration_s: float
    fuel_l: float
    co2_kg: float

    @classmethod
    def of(cls, routes: Iterable[Route]) -> "RoundTotals":
        rows = [(route.length_m, route.duration_s, route.fuel_l) for route in routes]
        length_m, duration_s, fuel_l = np.sum(rows, axis=0).tolist()
        return cls(length_m, duration_s, fuel_l, CO2_KG_PER_L * fuel_l)

    def times(self, factor: float) -> "RoundTotals":
        return RoundTotals._make(factor * figure for figure in self)

    def less(self, other: "RoundTotals") -> "RoundTotals":
        return RoundTotals._make(mine - theirs for mine, theirs in zip(self, other, strict=True))

    def in_words(self) -> tuple[str, ...]:
        """Word the four sizes without their signs, more roughly where they are large."""
        length_m, duration_s, fuel_l, co2_kg = map(abs, self)
        return _length(length_m), _duration(duration_s), _fuel(fuel_l), _co2(co2_kg)


def _length(length_m: float) -> str:
    if length_m < 200_000:
        return format_length(length_m)
    return tr("{kilometres:,.0f} km", kilometres=length_m / 1000)


def _duration(duration_s: float) -> str:
    if duration_s < 12 * 3600:
        return format_duration(duration_s)
    return tr("{hours:,.0f} h", hours=duration_s / 3600)


def _fuel(fuel_l: float) -> str:
    return format_fuel(fuel_l) if fuel_l < 100 else tr("{litres:,.0f} L", litres=fuel_l)


def _co2(co2_kg: float) -> str:
    if co2_kg < 10:
        return tr("{kilograms:.1f} kg", kilograms=co2_kg)
    return format_load(co2_kg) if co2_kg < 1000 else tr("{tonnes:,.1f} t", tonnes=co2_kg / 1000)


def require_rounds_a_year(rounds: float) -> None:
    """Raise `InputError` unless a round can be driven so often in a year."""
    if not 0 < rounds <= MOST_ROUNDS_A_YEAR:
        raise InputError(
            tr(
                "The number of rounds in a year is {rounds:g}; use one above 0, up to {most:,.0f}.",
                rounds=rounds,
                most=MOST_ROUNDS_A_YEAR,
            )
        )


def saving_rows(driven: RoundTotals, ours: RoundTotals, rounds: float) -> list[tuple[str, ...]]:
    """Word the totals of so many rounds: each measure's caption, and its cells under `HEADINGS`."""
    driven, ours = driven.times(rounds), ours.times(rounds)
    saving = driven.less(ours)
    changes = map(_saving_cell, saving.in_words(), saving, driven, _DECIMALS)
    captions = map(caption_of, MEASURES)
    return list(zip(captions, driven.in_words(), ours.in_words(), changes, strict=True))


def _saving_cell(size: str, saved: float, whole: float, decimals: int) -> str:
    """Word a saving with its share of the whole. A loss has a sign, unless it rounds to nothing."""
    amount = f"−{size}" if round(saved, decimals) < 0 else size
    if not whole:
        return amount
    share = format_number(saved / whole, "z.0%").replace("-", "−")
    return tr("{amount} ({share})", amount=amount, share=share)
