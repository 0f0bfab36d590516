"""The addresses of the online services, and whether to use them at all."""

from urllib.parse import urlsplit

from PySide6.QtWidgets import QLineEdit, QWidget

from routeapp.gui.state.preferences import Preferences
from routeapp.gui.widgets.basic import add_row, button, form, label, show_text
from routeapp.gui.widgets.dialog import Dialog
from routeapp.gui.widgets.editors import Switch
from routeapp.streets.online.services import Services
from routeapp.words import Listing, tr, translatable

LABELS = {
    "nominatim_url": translatable("Place search"),
    "overpass_url": translatable("Streets"),
    "terrain_url": translatable("Heights"),
    "tile_url": translatable("Base map"),
}
TILE_PARTS = ("{z}", "{x}", "{y}")


class ServicesDialog(Dialog):
    def __init__(self, window: QWidget, preferences: Preferences) -> None:
        super().__init__(window, tr("Online services"))
        self._preferences, usual = preferences, Services.from_environment()
        self.offline = Switch(tr("Work offline: send nothing, and use only what is cached"))
        self.offline.setChecked(preferences.services.offline)
        if usual.offline:
            self.offline.setEnabled(False)
            self.offline.setText(tr("Offline, because routeapp was started that way"))
        self.addresses: dict[str, QLineEdit] = {}
        rows = form()
        for name, text in LABELS.items():
            own = preferences.choices.addresses.get(name, "")
            self.addresses[name] = QLineEdit(own, placeholderText=getattr(usual, name))
            add_row(rows, tr(text), self.addresses[name])
        self.problem, self.save = label(role="danger", wrap=True), button(tr("Save"), self._save)
        note = label(tr("Leave an address empty to use the one shown in grey."), "muted")
        buttons = [button(tr("Cancel"), self.reject), self.save]
        self.compose(note, rows, self.offline, self.problem, buttons=buttons, width=680)
        self.save.setDefault(True)

    def _save(self) -> None:
        typed = {name: field.text().strip() for name, field in self.addresses.items()}
        addresses = {name: address for name, address in typed.items() if address}
        for name, address in addresses.items():
            if problem := _problem(address, tiled="{z}" in getattr(Services, name)):
                show_text(
                    self.problem,
                    tr("{service}: {problem}", service=tr(LABELS[name]), problem=problem),
                )
                self.addresses[name].setFocus()
                return
        self._preferences.change(addresses=addresses)
        if self.offline.isEnabled():
            self._preferences.change(offline=self.offline.isChecked())
        self.accept()


def _problem(address: str, tiled: bool) -> str:
    """Say what is wrong with an address, or return '' if nothing is."""
    try:
        parts = urlsplit(address)
    except ValueError:
        return tr("this is not a web address.")
    if parts.scheme not in ("http", "https") or not parts.netloc:
        return tr("the address must start with https:// or http:// and a server's name.")
    if tiled and not all(part in address for part in TILE_PARTS):
        return tr(
            "the address must hold {parts}, where each tile's numbers go.",
            parts=Listing(TILE_PARTS, "and"),
        )
    return ""
