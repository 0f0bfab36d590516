"""Which zones of a file make up the district."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from routeapp.gui.widgets.basic import STRETCH, button, label, row
from routeapp.gui.widgets.dialog import Dialog
from routeapp.words import tr, tr_plural

CHECKED, UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
MOST_ROWS_SHOWN = 12
ROW_SPACING = 4


class ZonesDialog(Dialog):
    chosen = Signal(list)
    """The indices of the ticked zones."""

    def __init__(self, window: QWidget, file_name: str, zone_labels: Sequence[str]) -> None:
        super().__init__(window, tr("Choose zones"))
        self.zones = QListWidget()
        self.zones.setUniformItemSizes(True)
        self.zones.setSpacing(ROW_SPACING)
        self.zones.setAccessibleName(tr("Zones"))
        for text in zone_labels:
            QListWidgetItem(text, self.zones).setCheckState(UNCHECKED)
        self.zones.itemChanged.connect(lambda _: self._count())
        self.all = button(tr("All"), lambda: self._tick_all(CHECKED))
        self.none = button(tr("None"), lambda: self._tick_all(UNCHECKED))
        self.use = button(tr("Make it the district"), self._choose, "primary")
        self._tally = label("", "muted")
        self.zones.ensurePolished()
        rows_shown = min(len(zone_labels), MOST_ROWS_SHOWN + 0.5)
        row_height = self.zones.sizeHintForRow(0) + 2 * ROW_SPACING
        self.zones.setMinimumHeight(round(rows_shown * row_height) + ROW_SPACING)
        explanation = tr_plural(
            "{name} has {count:,} zone. Tick those to collect.",
            "{name} has {count:,} zones. Tick those to collect.",
            count=len(zone_labels),
            name=file_name,
        )
        self.compose(
            label(explanation, "muted", wrap=True),
            self.zones,
            row(self.all, self.none, STRETCH, self._tally),
            buttons=[button(tr("Cancel"), self.reject), self.use],
            width=440,
        )
        self.use.setDefault(True)
        self._count()

    def _ticked(self) -> list[int]:
        indices = range(self.zones.count())
        return [index for index in indices if self.zones.item(index).checkState() == CHECKED]

    def _tick_all(self, state: Qt.CheckState) -> None:
        self.zones.blockSignals(True)
        for index in range(self.zones.count()):
            self.zones.item(index).setCheckState(state)
        self.zones.blockSignals(False)
        self._count()

    def _count(self) -> None:
        ticked = len(self._ticked())
        self._tally.setText(tr("{ticked:,} of {total:,}", ticked=ticked, total=self.zones.count()))
        self.use.setEnabled(ticked > 0)

    def _choose(self) -> None:
        self.chosen.emit(self._ticked())
        self.accept()
