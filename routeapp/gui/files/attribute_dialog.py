"""Which attribute of a file's zones holds their days or their rounds, where that is unclear."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from routeapp.gui.widgets.basic import button, label
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Choice
from routeapp.words import tr


class AttributeDialog(Dialog):
    chosen = Signal(str)

    def __init__(
        self, window: QWidget, question: str, problem: str, examples: Mapping[str, str]
    ) -> None:
        """Offer each attribute of `examples`, with the value that is given for it there."""
        super().__init__(window, question)
        self.attribute = Choice({key: f"{key}: {text}"[:60] for key, text in examples.items()})
        self.attribute.setCurrentIndex(0)
        self.attribute.setAccessibleName(tr("Attribute"))
        self.use = button(tr("Use it"), self._choose, "primary")
        self.compose(
            label(problem, "muted", wrap=True),
            self.attribute,
            buttons=[button(tr("Cancel"), self.reject), self.use],
            width=440,
        )

    def _choose(self) -> None:
        self.chosen.emit(self.attribute.value)
        self.accept()
