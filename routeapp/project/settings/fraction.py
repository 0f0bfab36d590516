"""A kind of waste, and how the names of such kinds are compared."""

from collections.abc import Iterable
from dataclasses import dataclass

from routeapp.errors import InputError
from routeapp.intake.plain_text import without_accents
from routeapp.project.calendar.frequencies import DAILY
from routeapp.project.settings.checks import require_range, require_whole
from routeapp.project.settings.description import (
    NumberSetting,
    Setting,
    SwitchSetting,
    check_fields,
)
from routeapp.words import tr, translatable

WASTE_BOUNDS_KG_PER_KM = (0, 1e6)
PER_WEEK_BOUNDS = (1, DAILY)


@dataclass(frozen=True)
class Fraction:
    """A kind of waste that has rounds of its own."""

    name: str = Setting(caption=translatable("Name")).field()
    waste_kg_per_km: float | None = NumberSetting(
        default=None,
        bounds=WASTE_BOUNDS_KG_PER_KM,
        unit=translatable("kg per km"),
        caption=translatable("Waste"),
        subject=translatable("The waste of '{owner}' (kg per km)"),
    ).field()
    """At each collection. None for the fleet's figure. A street's own is scaled likewise."""
    fortnightly: bool = SwitchSetting(
        default=False, caption=translatable("Every other week")
    ).field()
    four_weekly: bool = SwitchSetting(
        default=False, caption=translatable("Every four weeks")
    ).field()
    per_week: int | None = NumberSetting(
        default=None,
        bounds=PER_WEEK_BOUNDS,
        is_whole=True,
        caption=translatable("Collected"),
        subject=translatable("For '{owner}', the number of collections a week"),
    ).field()
    """Like the fleet's, which it overrules."""

    def __post_init__(self) -> None:
        if self.fortnightly and self.four_weekly:
            raise InputError(
                tr("'{name}' is both fortnightly and four-weekly; choose one.", name=self.name)
            )
        check_fields(self, owner=self.name)

    @property
    def every_weeks(self) -> int:
        """Return the weeks after which its collections repeat: 1, 2 or 4."""
        return 4 if self.four_weekly else 2 if self.fortnightly else 1


def require_per_week(subject: str, times: int | None) -> None:
    """Raise `InputError` unless it is None, or a number of collections that a week can hold."""
    if times is not None:
        require_whole(subject, times)
        require_range(subject, times, *PER_WEEK_BOUNDS)


def fraction_key(name: str) -> str:
    """Return a name without what varies between its spellings: case, accents and spacing."""
    return " ".join(without_accents(name).replace("_", " ").split()).removesuffix(".")


def as_names(names: Iterable[str]) -> tuple[str, ...]:
    """Return the names that are not empty. A single text is one name, and not its letters."""
    return tuple(filter(None, [names] if isinstance(names, str) else names))


def is_among(fraction: str, names: tuple[str, ...]) -> bool:
    """Tell whether a truck or a tip that takes the fractions `names` takes this one.

    No names at all stand for every fraction, and anything takes waste that has no name.
    """
    return not (names and fraction) or fraction_key(fraction) in map(fraction_key, names)
