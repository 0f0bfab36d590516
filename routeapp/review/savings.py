"""Distance, time, fuel and CO2 of two rounds, and the difference. Light enough for any thread."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from routeapp.errors import InputError
from routeapp.route.route import Route
from routeapp.words.quantities import format_duration, format_fuel, format_length, format_load

CO2_KG_PER_L = 2.68
"""From burning diesel: 22.38 lb to the US gallon, by the US Energy Information Administration."""
USUAL_ROUNDS_A_YEAR = 52.0
MOST_ROUNDS_A_YEAR = 1000.0
HEADINGS = ("Today", "Ours", "Saving")
MEASURES = ("Distance", "Time", "Fuel", "CO₂")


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
        """Their sizes, with no signs."""
        length_m, duration_s, fuel_l, co2_kg = map(abs, self)
        co2 = format_load(co2_kg) if co2_kg < 1000 else f"{co2_kg / 1000:,.1f} t"
        return (
            format_length(length_m) if length_m < 200_000 else f"{length_m / 1000:,.0f} km",
            format_duration(duration_s) if duration_s < 43_200 else f"{duration_s / 3600:,.0f} h",
            format_fuel(fuel_l) if fuel_l < 100 else f"{fuel_l:,.0f} L",
            co2 if co2_kg >= 10 else f"{co2_kg:.1f} kg",
        )


def require_rounds_a_year(rounds: float) -> None:
    if not 0 < rounds <= MOST_ROUNDS_A_YEAR:
        raise InputError(
            f"The number of rounds in a year is {rounds:g}; use one above 0, up to "
            f"{MOST_ROUNDS_A_YEAR:,.0f}."
        )


def saving_rows(driven: RoundTotals, ours: RoundTotals, rounds: float) -> list[tuple[str, ...]]:
    """For so many rounds: each of `MEASURES`, and its cells under `HEADINGS`."""
    driven, ours = driven.times(rounds), ours.times(rounds)
    saving, changes = driven.less(ours), []
    for size, saved, whole in zip(saving.in_words(), saving, driven, strict=True):
        sign = "−" if saved < 0 and any(digit in size for digit in "123456789") else ""
        share = f" ({saved / whole:z.0%})".replace("-", "−") if whole else ""
        changes.append(f"{sign}{size}{share}")
    return list(zip(MEASURES, driven.in_words(), ours.in_words(), changes, strict=True))
