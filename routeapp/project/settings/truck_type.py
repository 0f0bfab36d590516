"""A type of truck in a mixed fleet: how many there are, and how they differ from the others."""

from dataclasses import dataclass, replace

from routeapp.errors import InputError
from routeapp.project.settings.description import (
    NumberSetting,
    Setting,
    SwitchSetting,
    check_fields,
    numbers_of,
)
from routeapp.project.settings.fraction import as_names, is_among
from routeapp.project.settings.truck import Truck
from routeapp.words import tr, translatable

CAPACITY_BOUNDS_KG = (0.001, 1e7)
SHIFT_BOUNDS_H = (0.001, 1000)
SIZES = ("weight_t", "height_m", "width_m", "length_m", "axle_load_t")
"""The figures that decide where a truck may go."""


def _size(name: str, subject: str) -> NumberSetting:
    """Describe a size as that of `Truck` is described, but optional and with no option."""
    return replace(numbers_of(Truck)[name], default=None, subject=subject, option=None)


@dataclass(frozen=True)
class TruckType:
    """Some trucks that are alike. A figure that is None is that of the project's own truck."""

    name: str = Setting(caption=translatable("Name")).field()
    count: int = NumberSetting(
        default=1,
        bounds=(1, 1000),
        is_whole=True,
        caption=translatable("Number of trucks"),
        subject=translatable("For '{owner}', the number of trucks"),
    ).field()
    capacity_kg: float | None = NumberSetting(
        default=None,
        bounds=CAPACITY_BOUNDS_KG,
        unit=translatable("kg"),
        caption=translatable("Capacity"),
        subject=translatable("For '{owner}', the capacity (kg)"),
    ).field()
    capacity_m3: float | None = NumberSetting(
        default=None,
        bounds=(0.001, 1e5),
        unit=translatable("m³"),
        caption=translatable("Capacity"),
        subject=translatable("For '{owner}', the capacity (m³)"),
        help=translatable("The body's volume times its compaction."),
    ).field()
    """Of waste as it lies in the bins."""
    weight_t: float | None = _size(
        "weight_t", translatable("For '{owner}', the laden weight (t)")
    ).field()
    height_m: float | None = _size(
        "height_m", translatable("For '{owner}', the height (m)")
    ).field()
    width_m: float | None = _size("width_m", translatable("For '{owner}', the width (m)")).field()
    length_m: float | None = _size(
        "length_m", translatable("For '{owner}', the length (m)")
    ).field()
    axle_load_t: float | None = _size(
        "axle_load_t", translatable("For '{owner}', the axle load (t)")
    ).field()
    shift_h: float | None = NumberSetting(
        default=None,
        bounds=SHIFT_BOUNDS_H,
        unit=translatable("h"),
        caption=translatable("Shift"),
        subject=translatable("For '{owner}', the shift (h)"),
    ).field()
    day_cost: float | None = NumberSetting(
        default=None,
        bounds=(0, 1e9),
        caption=translatable("Cost for a day"),
        subject=translatable("For '{owner}', the cost for a day"),
    ).field()
    """For each day on which one of them goes out. In any currency, the same as `km_cost`."""
    km_cost: float | None = NumberSetting(
        default=None,
        bounds=(0, 1e7),
        caption=translatable("Cost for a kilometre"),
        subject=translatable("For '{owner}', the cost for a kilometre"),
    ).field()
    fractions: tuple[str, ...] = Setting(
        default=(),
        caption=translatable("Fractions"),
        help=translatable("Those that it may collect, parted by commas."),
    ).field()
    """Their names; none for all."""
    one_side: bool = SwitchSetting(default=False, caption=translatable("On one side only")).field()
    """It lifts only on its kerb side."""

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError(tr("A truck type has no name; give it one."))
        check_fields(self, owner=self.name)
        object.__setattr__(self, "fractions", as_names(self.fractions))

    def takes(self, fraction: str) -> bool:
        return is_among(fraction, self.fractions)
