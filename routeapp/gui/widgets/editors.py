"""Inputs that behave alike: `show_value` emits nothing, and only the user causes `edited`."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from PySide6.QtCore import QEvent, QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QValidator, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QGridLayout,
    QLineEdit,
    QSizePolicy,
    QSlider,
    QStyledItemDelegate,
    QWidget,
)

from routeapp.gui.widgets.basic import row
from routeapp.gui.widgets.numbers import input_locale, number_text, with_local_decimal_mark
from routeapp.words import tr

HISTORY_KEYS = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
NOTCHES = 100
MIXED = object()
"""The value to show where several selected things differ."""


def common(values: Iterable[Any]) -> Any:
    """Return the value that all have, or `MIXED` if they differ."""
    different = set(values)
    return different.pop() if len(different) == 1 else MIXED


def _is_history_key(event: QEvent) -> bool:
    is_override = event.type() == QEvent.Type.ShortcutOverride
    return is_override and isinstance(event, QKeyEvent) and any(map(event.matches, HISTORY_KEYS))


class Text(QLineEdit):
    """A line of text. While it is empty, it shows `if_blank` and its value is `blank`."""

    edited = Signal(object)

    def __init__(self, if_blank: str, blank: str | None = "") -> None:
        super().__init__(placeholderText=if_blank)
        self._if_blank, self._blank = if_blank, blank
        self.editingFinished.connect(self._commit)

    def show_value(self, value: Any) -> None:
        if not (self.isModified() and self.hasFocus()):  # What is half typed survives.
            self.setText("" if value is MIXED else value or "")
        self.setPlaceholderText(tr("Mixed") if value is MIXED else self._if_blank)

    def event(self, event: QEvent) -> bool:
        """Leave Undo and Redo to the project, unless some text is half typed."""
        return False if _is_history_key(event) and not self.isModified() else super().event(event)

    def _commit(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.edited.emit(self.text().strip() or self._blank)


class Number(QDoubleSpinBox):
    """A number within limits, followed by its `unit`, which is already translated."""

    edited = Signal(object)

    def __init__(
        self, low: float, high: float, step: float = 1, unit: str = "", whole: bool = False
    ) -> None:
        super().__init__()
        self.setLocale(input_locale())
        self.setDecimals(0 if whole else 4)
        self.setRange(low, high)
        self.setSingleStep(step)
        self.setSuffix(f" {unit}" if unit else "")
        self.setKeyboardTracking(False)
        self.setCorrectionMode(self.CorrectionMode.CorrectToNearestValue)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumWidth(72)
        self._whole, self._mixed = whole, False
        self.valueChanged.connect(self._commit)
        self.lineEdit().textEdited.connect(self._take_typing)
        self.editingFinished.connect(self._commit_typing)
        self._typed = False

    @property
    def amount(self) -> float:
        return round(self.value()) if self._whole else self.value()

    def show_value(self, value: Any) -> None:
        was_mixed, self._mixed = self._mixed, value is MIXED
        # Left alone when nothing has changed, so that a half-typed number survives.
        if self._mixed != was_mixed or (not self._mixed and value != self.value()):
            with QSignalBlocker(self):
                self.setValue(self.value() if self._mixed else value)

    def textFromValue(self, value: float) -> str:
        return "…" if getattr(self, "_mixed", False) else number_text(value)

    def valueFromText(self, text: str) -> float:
        return super().valueFromText(self._readable(text))

    def validate(self, text: str, position: int) -> tuple[QValidator.State, str, int]:
        state, _, _ = super().validate(self._readable(text), position)
        return state, text, position

    def event(self, event: QEvent) -> bool:
        """Leave Undo and Redo to the project, unless a number is half typed."""
        if _is_history_key(event) and not self._typed:
            return False
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus():
            super().wheelEvent(event)
        else:
            event.ignore()

    def _readable(self, text: str) -> str:
        """Return typed text with the decimal mark that Qt expects."""
        return with_local_decimal_mark(text.removesuffix(self.suffix())) + self.suffix()

    def _take_typing(self) -> None:
        self._typed = True

    def _commit_typing(self) -> None:
        """Commit what was typed over mixed values, even if it is the number that the box held."""
        if self._typed and self._mixed:
            self._commit()
        self._typed = False

    def _commit(self) -> None:
        self._mixed = False
        self.edited.emit(self.amount)


class Switch(QCheckBox):
    edited = Signal(object)

    def __init__(self, text: str = "") -> None:
        super().__init__(text)
        self.clicked.connect(lambda: self.edited.emit(self.isChecked()))

    def hitButton(self, at: QPoint) -> bool:
        """Take a click anywhere on a switch with no text, whose bare box is a small target."""
        return super().hitButton(at) if self.text() else self.rect().contains(at)

    def show_value(self, value: Any) -> None:
        if value is MIXED:
            self.setCheckState(Qt.CheckState.PartiallyChecked)
        else:
            self.setTristate(False)
            self.setCheckState(Qt.CheckState.Checked if value else Qt.CheckState.Unchecked)


class OptionalNumber(QWidget):
    """A number, or None while its switch is off."""

    edited = Signal(object)

    def __init__(self, number: Number, usual: float) -> None:
        super().__init__()
        self.switch, self.number = Switch(), number
        number.show_value(usual)
        self.setLayout(row(self.switch, number, spacing=2))
        self.setFocusProxy(self.switch)
        number.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.switch.toggled.connect(number.setEnabled)
        self.switch.edited.connect(lambda: self.edited.emit(self.value))
        number.edited.connect(self.edited)
        number.setEnabled(False)

    @property
    def value(self) -> float | None:
        return self.number.amount if self.switch.isChecked() else None

    def show_value(self, value: Any) -> None:
        self.switch.show_value(value if value is MIXED else value is not None)
        self.number.show_value(self.number.value() if value is None else value)


class SlidingNumber(QWidget):
    """A slider for the usual range, beside a box for any value."""

    edited = Signal(object)

    def __init__(self, number: Number, usual_high: float) -> None:
        super().__init__()
        self.slider, self.number = QSlider(Qt.Orientation.Horizontal), number
        self.slider.setMaximum(NOTCHES)
        self._usual_high = usual_high
        number.setFixedWidth(72)
        self.setLayout(row(self.slider, number))
        self.slider.valueChanged.connect(
            lambda notch: self.edited.emit(notch * usual_high / NOTCHES)
        )
        number.edited.connect(self.edited)

    def show_value(self, value: Any) -> None:
        self.number.show_value(value)
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(value / self._usual_high * NOTCHES))


class Choice(QComboBox):
    """One of several values. `options` maps each value to its translated text."""

    edited = Signal(object)

    def __init__(self, options: Mapping[Any, str]) -> None:
        super().__init__()
        self.setItemDelegate(QStyledItemDelegate(self))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.set_options(options)
        self.setPlaceholderText(tr("Mixed"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumWidth(60)
        self.activated.connect(lambda: self.edited.emit(self.value))

    def set_options(self, options: Mapping[Any, str]) -> None:
        """Replace the options."""
        self._values, self._texts = list(options), list(options.values())
        self.clear()
        self.addItems(self._texts)

    def update_options(self, options: Mapping[Any, str]) -> None:
        """Replace the options if they differ. Keep the chosen value, or else choose the first.

        The same options are left alone, so that an open list stays open.
        """
        if (list(options), list(options.values())) != (self._values, self._texts):
            chosen = self.value if self.currentIndex() >= 0 else MIXED
            self.set_options(options)
            self.setCurrentIndex(self._values.index(chosen) if chosen in options else 0)

    def has_option(self, value: Any) -> bool:
        return value in self._values

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()]

    def show_value(self, value: Any) -> None:
        self.setCurrentIndex(-1 if value is MIXED else self._values.index(value))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Ignore the wheel, so that scrolling a panel changes nothing under the pointer."""
        event.ignore()


class SwitchGrid(QWidget):
    """A switch for each option. Its value is the tuple of those that are off."""

    edited = Signal(object)

    def __init__(self, options: Mapping[str, str], columns: int = 2) -> None:
        super().__init__()
        self.switches = {option: Switch(text) for option, text in options.items()}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        for index, switch in enumerate(self.switches.values()):
            grid.addWidget(switch, *divmod(index, columns))
            switch.edited.connect(lambda: self.edited.emit(self.value))

    @property
    def value(self) -> tuple[str, ...]:
        return tuple(option for option, switch in self.switches.items() if not switch.isChecked())

    def show_value(self, value: Any) -> None:
        for option, switch in self.switches.items():
            switch.show_value(option not in value)


Editor: TypeAlias = Text | Number | Switch | OptionalNumber | SlidingNumber | Choice | SwitchGrid
