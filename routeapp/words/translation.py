"""Marks text for translation, and writes it in the current language.

A template is a whole sentence or label, with named placeholders as `str.format` takes them.
`pybabel extract` finds the templates, so each must be a literal in a call of one of these
functions.
"""

from collections.abc import Mapping
from numbers import Real
from typing import NamedTuple

from routeapp.words.language import ENGLISH, current_language


class Plural(NamedTuple):
    """Marks a template whose form depends on its `count`, to be translated later."""

    one: str
    other: str


def translatable(template: str) -> str:
    """Mark a template in a constant or a table. Pass it to `tr` where it is shown."""
    return template


def tr(template: str, /, **arguments: object) -> str:
    """Translate a template, and fill in its placeholders."""
    if not template:
        return ""  # For this, gettext would give the catalogue's header.
    translated = current_language().translations.gettext(template)
    return filled(translated, arguments) if arguments else translated


def tr_plural(one: str, other: str, /, *, count: int, **arguments: object) -> str:
    """Translate the form that the language has for `count`, and fill in its placeholders."""
    translated = current_language().translations.ngettext(one, other, int(count))
    return filled(translated, {"count": count, **arguments})


def format_number(number: float, spec: str = ",") -> str:
    """Write a number as `format` does, with the separators of the current language."""
    language, text = current_language(), format(number, spec)
    return text if language is ENGLISH else text.translate(language.number_symbols)


class _LocalNumber(NamedTuple):
    number: float

    def __format__(self, spec: str) -> str:
        return format_number(self.number, spec)


def filled(template: str, arguments: Mapping[str, object]) -> str:
    """Fill in all of a translated template's placeholders, or raise KeyError."""
    if current_language() is not ENGLISH:
        arguments = {name: _localised(value) for name, value in arguments.items()}
    return template.format_map(arguments)


def _localised(value: object) -> object:
    is_number = isinstance(value, Real)
    return _LocalNumber(value) if is_number else value  # type: ignore[arg-type]
