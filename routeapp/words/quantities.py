"""Quantities in words, the same in the window, the terminal and in print."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from routeapp.words.language import current_language
from routeapp.words.translation import tr, translatable

_COMPASS = (
    translatable("north"),
    translatable("north-east"),
    translatable("east"),
    translatable("south-east"),
    translatable("south"),
    translatable("south-west"),
    translatable("west"),
    translatable("north-west"),
)


def format_length(length_m: float) -> str:
    if round(length_m) < 1000:
        return tr("{metres:,.0f} m", metres=length_m)
    return tr("{kilometres:,.1f} km", kilometres=length_m / 1000)


def whole_minutes(time_s: float) -> int:
    """Round to the nearest minute. Clock times and durations share this, so that they add up."""
    return int((time_s + 30) // 60)


def format_duration(duration_s: float) -> str:
    if round(duration_s) < 60:
        return tr("{seconds:.0f} s", seconds=duration_s)
    hours, minutes = divmod(whole_minutes(duration_s), 60)
    if hours:
        return tr("{hours:,} h {minutes:02} min", hours=hours, minutes=minutes)
    return tr("{minutes} min", minutes=minutes)


def format_time(time_s: float) -> str:
    """Write a time of day as HH:MM, to the nearest minute. After midnight comes 00:00 again."""
    hours, minutes = divmod(whole_minutes(time_s), 60)
    return f"{hours % 24:02}:{minutes:02}"


def format_fuel(fuel_l: float) -> str:
    if fuel_l >= 1:
        return tr("{litres:,.1f} L", litres=fuel_l)
    return tr("{litres:.2f} L", litres=fuel_l)


def format_load(load_kg: float) -> str:
    if load_kg < 99_999.5:
        return tr("{kilograms:,.0f} kg", kilograms=load_kg)
    return tr("{tonnes:,.1f} t", tonnes=load_kg / 1000)


def format_area(area_km2: float) -> str:
    if area_km2 >= 10:
        return tr("{area:,.0f} km²", area=area_km2)
    return tr("{area:.2f} km²", area=area_km2)


def format_weekday(day: float) -> str:
    """Name a day of the week. Monday is 1."""
    return str(current_language().locale.days["format"]["wide"][int(day) - 1])


def format_short_weekday(day: float) -> str:
    """Name a day of the week in short, such as 'Mon' for 1."""
    return str(current_language().locale.days["format"]["abbreviated"][int(day) - 1])


def compass_point(azimuth_deg: float) -> str:
    """Name the nearest of eight directions to a bearing, which runs clockwise from north."""
    return tr(_COMPASS[round(azimuth_deg / 45) % 8])


Unit: TypeAlias = Literal["m", "s", "L", "kg", "km2", "time", "weekday", "short-weekday"]
_FORMATS: dict[str, Callable[[float], str]] = {
    "m": format_length,
    "s": format_duration,
    "L": format_fuel,
    "kg": format_load,
    "km2": format_area,
    "time": format_time,
    "weekday": format_weekday,
    "short-weekday": format_short_weekday,
}


@dataclass(frozen=True, slots=True)
class Quantity:
    """A number that keeps its unit until it is written, as an argument of a `Message` does."""

    value: float
    unit: Unit
    is_change: bool = False
    """It is written with its sign."""

    def __str__(self) -> str:
        if self.is_change:
            return format_change(self.value, self.unit, if_none=tr("nothing"))
        return _FORMATS[self.unit](self.value)


def format_cost(cost: float, unit: str) -> str:
    """Write a cost in the objective's unit, which is 'm', 's' or 'L'."""
    return _FORMATS[unit](cost)


def format_change(change: float, unit: str, if_none: str) -> str:
    """Write a change of cost with its sign, or `if_none` where it is too small to show."""
    size = format_cost(abs(change), unit)
    return if_none if size == format_cost(0, unit) else f"{'+' if change > 0 else '−'}{size}"


def sentence(text: str) -> str:
    """Give text a capital first letter."""
    return text[:1].upper() + text[1:]


def continuing(text: str) -> str:
    """Give text a small first letter, to follow a colon."""
    return text[:1].lower() + text[1:]
