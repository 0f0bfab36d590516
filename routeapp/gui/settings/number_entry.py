"""A cell for a number in the tables of truck types and fractions. Unlike a box, it can be blank."""

from PySide6.QtWidgets import QLineEdit

from routeapp.errors import InputError
from routeapp.gui.widgets.basic import tooltip
from routeapp.gui.widgets.numbers import number_text, read_number
from routeapp.project.settings.description import NumberSetting
from routeapp.words import tr


class NumberEntry(QLineEdit):
    """`inherited` is the figure that counts while it is blank, and is shown in grey."""

    def __init__(
        self, setting: NumberSetting, value: float | None, inherited: float | None
    ) -> None:
        super().__init__(number_text(value), placeholderText=number_text(inherited))
        self._setting = setting
        self.setAccessibleName(setting.caption_with_unit())
        self.setToolTip(tooltip(tr(setting.help)))
        self.setCursorPosition(0)

    def number(self, owner: str) -> float | None:
        """Return what was typed, or None if blank. Raise `InputError` if it is not a number.

        `owner` is the name of the truck type or the fraction, whose class checks the bounds.
        """
        if not (text := self.text().strip()):
            return None
        if (number := read_number(text)) is None:
            subject = self._setting.subject_in_words(owner)
            raise InputError(
                tr("{subject} is '{text}'; give a number.", subject=subject, text=text)
            )
        return int(number) if self._setting.is_whole and number.is_integer() else number
