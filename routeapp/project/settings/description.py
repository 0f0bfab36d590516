"""The one description of a setting, from which its check, its option and its input are built.

A field of a class of settings is declared as `NumberSetting(...).field()`, or by another kind of
`Setting`. `check_fields` checks it, `cli/arguments/settings.py` gives it its option, and
`gui/settings/fields.py` its input. All text here is marked with `translatable`.
"""

import dataclasses
from collections.abc import Mapping
from dataclasses import MISSING, dataclass
from functools import cache
from numbers import Integral
from typing import Any, TypeVar

from routeapp.project.settings.checks import (
    is_in_range,
    require_one_of,
    require_range,
    require_whole,
)
from routeapp.words import tr
from routeapp.words.message import Argument

_Owner = TypeVar("_Owner")
_METADATA_KEY = "setting"


@dataclass(frozen=True)
class Option:
    """The option that sets a setting on the command line."""

    flag: str
    metavar: str | None = None
    _: dataclasses.KW_ONLY
    help: str
    """The default is added to it."""
    default_help: str = ""
    """The default in words, where the value alone would not tell it."""
    placeholders: Mapping[str, Argument] = dataclasses.field(default_factory=dict)
    """For `help` and `default_help`: numbers, and words to type, which are not translated."""
    has_own_syntax: bool = False
    """Its text is read by `cli/inputs/week.py`, and not copied as it is."""
    may_repeat: bool = False


@dataclass(frozen=True, kw_only=True)
class Setting:
    """What every setting has. Text and lists have no more, and their class checks them."""

    default: Any = dataclasses.field(default_factory=lambda: MISSING)
    """`MISSING` for a field that must be given."""
    caption: str
    """Its label in the window."""
    help: str = ""
    """Its tooltip in the window."""
    subject: str = ""
    """Its name at the start of an error, if not the caption. `{owner}` stands for the name of the
    truck type or the fraction that has it."""
    option: Option | None = None

    @property
    def is_optional(self) -> bool:
        """Tell whether it may be None, which is then its default."""
        return self.default is None

    def field(self) -> Any:
        """Return a dataclass field that has this default and carries this description."""
        return dataclasses.field(default=self.default, metadata={_METADATA_KEY: self})

    def check(self, value: Any, owner: str = "") -> None:
        """Raise `InputError` if the setting cannot have this value."""

    def subject_in_words(self, owner: str = "") -> str:
        return tr(self.subject or self.caption, owner=owner)


@dataclass(frozen=True, kw_only=True)
class NumberSetting(Setting):
    bounds: tuple[float, float]
    """The least and the greatest value, for the check and for the input alike."""
    is_whole: bool = False
    unit: str = ""
    source: str = ""
    """Where the default comes from, if the window says so."""
    step: float = 1
    """How much an arrow key changes it."""
    suggested: float | None = None
    """What the input of an optional number holds when it is first switched on."""
    slider_high: float | None = None
    """Gives the input a slider that ends here. That may be short of the bound, to keep the usual
    values apart: the box beside it takes the whole range."""
    tolerates_none: bool = False
    """The Python API lets None pass, although the setting is not optional."""

    def check(self, value: Any, owner: str = "") -> None:
        if value is None and (self.is_optional or self.tolerates_none):
            return
        # The subject is worded only for an error, since settings are copied at every edit.
        if self.is_whole and not isinstance(value, Integral):
            require_whole(self.subject_in_words(owner), value)
        if not is_in_range(value, *self.bounds):
            require_range(self.subject_in_words(owner), value, *self.bounds)

    def caption_with_unit(self) -> str:
        """Return a heading for bare numbers, such as 'Height (m)'."""
        if not self.unit:
            return tr(self.caption)
        return tr("{caption} ({unit})", caption=tr(self.caption), unit=tr(self.unit))


@dataclass(frozen=True, kw_only=True)
class SwitchSetting(Setting):
    """True or False."""

    choices: Mapping[bool, str] | None = None
    """A caption for each state, where a list of the two is clearer than a check box."""


@dataclass(frozen=True, kw_only=True)
class ChoiceSetting(Setting):
    choices: Mapping[Any, str]
    """The caption of each value."""

    def check(self, value: Any, owner: str = "") -> None:
        if value not in (choices := tuple(self.choices)):
            require_one_of(self.subject_in_words(owner), value, choices)


@dataclass(frozen=True, kw_only=True)
class ExclusionSetting(Setting):
    """A tuple of those choices that are left out. The window ticks the others."""

    choices: Mapping[Any, str]
    """The caption of each value."""

    def check(self, value: Any, owner: str = "") -> None:
        for choice in value:
            require_one_of(self.subject_in_words(owner), choice, tuple(self.choices))


@cache
def settings_of(owner: type) -> Mapping[str, Setting]:
    """Return the description of each of a class's own settings, by name and in order."""
    return {
        field.name: field.metadata[_METADATA_KEY]
        for field in dataclasses.fields(owner)
        if _METADATA_KEY in field.metadata
    }


def numbers_of(owner: type) -> dict[str, NumberSetting]:
    """Return the descriptions of those of a class's own settings that are numbers."""
    settings = settings_of(owner).items()
    return {name: setting for name, setting in settings if isinstance(setting, NumberSetting)}


def check_fields(values: Any, owner: str = "") -> None:
    """Raise `InputError` for the first field that its description refuses.

    `owner` is the name by which the error calls a truck type or a fraction.
    """
    for name, setting in settings_of(values.__class__).items():
        setting.check(getattr(values, name), owner)


def with_values(owner: _Owner, values: Mapping[str, Any]) -> _Owner:
    """Return a copy with new values at paths such as `seed` or `truck.height_m`.

    Each part is replaced once, so a rule that spans its fields sees all the new values together.
    """
    own: dict[str, Any] = {}
    by_part: dict[str, dict[str, Any]] = {}
    for path, value in values.items():
        name, _, rest = path.partition(".")
        if rest:
            by_part.setdefault(name, {})[rest] = value
        else:
            own[name] = value
    parts = {name: with_values(getattr(owner, name), inner) for name, inner in by_part.items()}
    return dataclasses.replace(owner, **own, **parts)  # type: ignore[type-var]
