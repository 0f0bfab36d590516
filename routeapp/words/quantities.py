"""Quantities in words, the same in the window, the terminal and in print."""

import math
from collections.abc import Sequence

_COMPASS = (
    "north",
    "north-east",
    "east",
    "south-east",
    "south",
    "south-west",
    "west",
    "north-west",
)


def format_length(length_m: float) -> str:
    return f"{length_m:,.0f} m" if round(length_m) < 1000 else f"{length_m / 1000:,.1f} km"


def whole_minutes(time_s: float) -> int:
    """The nearest. Clock times and durations share it, so that those side by side add up."""
    return int((time_s + 30) // 60)


def format_duration(duration_s: float) -> str:
    if round(duration_s) < 60:
        return f"{duration_s:.0f} s"
    hours, minutes = divmod(whole_minutes(duration_s), 60)
    return f"{hours:,} h {minutes:02} min" if hours else f"{minutes} min"


def format_fuel(fuel_l: float) -> str:
    return f"{fuel_l:,.1f} L" if fuel_l >= 1 else f"{fuel_l:.2f} L"


def format_load(load_kg: float) -> str:
    return f"{load_kg:,.0f} kg" if load_kg < 99_999.5 else f"{load_kg / 1000:,.1f} t"


def format_cost(cost: float, unit: str) -> str:
    return {"m": format_length, "s": format_duration, "L": format_fuel}[unit](cost)


def format_area(area_km2: float) -> str:
    return f"{area_km2:,.0f} km²" if area_km2 >= 10 else f"{area_km2:.2f} km²"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def listing(firsts: Sequence[str], count: int) -> str:
    """Such as 'a, b, c and 4 more', from the first names of so many."""
    return ", ".join(firsts) + f" and {count - len(firsts):,} more" * (count > len(firsts))


def sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def continuing(text: str) -> str:
    """With a small first letter, to follow a colon or a verb."""
    return text[:1].lower() + text[1:]


def gap_in_words(gap: float | None, optimal: bool) -> str:
    if optimal:
        return "proven the best possible"
    if gap is None:
        return "how near the best possible is not known"
    # Rounded up, so that "at most" stays true.
    return f"at most {max(math.ceil(gap * 1000), 1) / 10:,.1f}% above the best possible"


def compass_point(azimuth_deg: float) -> str:
    """Of a bearing clockwise from north."""
    return _COMPASS[round(azimuth_deg / 45) % 8]


def format_change(change: float, unit: str, if_none: str) -> str:
    """With its sign; `if_none` where it is too small to show."""
    size = format_cost(abs(change), unit)
    return if_none if size == format_cost(0, unit) else f"{'+' if change > 0 else '−'}{size}"
