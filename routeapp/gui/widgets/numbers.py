"""Numbers as they are shown and typed in inputs, with the current language's separators."""

from PySide6.QtCore import QLocale

from routeapp.words.language import current_language


def input_locale() -> QLocale:
    """Return the current language's locale, set to write no separator of thousands."""
    locale = QLocale(current_language().locale_name)
    locale.setNumberOptions(QLocale.NumberOption.OmitGroupSeparator)
    return locale


def number_text(value: float | None) -> str:
    """Write a number for an input, with no needless decimals. None is blank."""
    return "" if value is None else input_locale().toString(float(value), "g", 12)


def read_number(text: str) -> float | None:
    """Read a typed number. Return None if it is not one."""
    number, is_read = input_locale().toDouble(with_local_decimal_mark(text))
    return number if is_read else None


def with_local_decimal_mark(text: str) -> str:
    """Take a lone comma or point as the decimal mark, unless the language reads it otherwise.

    A keypad may have the other mark, and Qt's spin box would read "1,5" as 15 in English.
    """
    locale = input_locale()
    _, is_read = locale.toDouble(text)
    if is_read or text.count(",") + text.count(".") != 1:
        return text
    return text.replace(",", ".").replace(".", locale.decimalPoint())
