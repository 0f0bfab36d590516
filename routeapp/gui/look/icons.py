"""Line icons in any colour. A button or action remembers its icon's name, to follow the theme."""

from functools import cache

from PySide6.QtCore import QByteArray, QObject, Qt
from PySide6.QtGui import QAction, QIcon, QImage, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QAbstractButton

from routeapp.gui.look.theme import Theme
from routeapp.runtime.folders import resource

SIZES_PX = (16, 20, 32, 40, 60)
"""The sizes for menus and buttons, at pixel ratios of 1, 2 and 3."""


@cache
def icon_image(name: str, colour: str, size_px: int) -> QImage:
    drawing = resource(f"icons/{name}.svg").read_bytes().replace(b"currentColor", colour.encode())
    image = QImage(size_px, size_px, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(QByteArray(drawing)).render(painter)
    return image


def app_icon() -> QIcon:
    return QIcon(QPixmap.fromImage(icon_image("routeapp", "", 128)))


def set_icon(owner: QAction | QAbstractButton, name: str, theme: Theme, ink: str = "text") -> None:
    """Give a button or an action an icon, in the theme's colour that `ink` names."""
    owner.setProperty("icon_name", name)
    owner.setProperty("icon_ink", ink)
    icon = QIcon()
    for size_px in SIZES_PX:
        for colour, mode, state in (
            (getattr(theme, ink), QIcon.Mode.Normal, QIcon.State.Off),
            (theme.accent, QIcon.Mode.Normal, QIcon.State.On),
            (theme.faint, QIcon.Mode.Disabled, QIcon.State.Off),
        ):
            icon.addPixmap(QPixmap.fromImage(icon_image(name, colour, size_px)), mode, state)
    owner.setIcon(icon)


def recolour_icons(root: QObject, theme: Theme) -> None:
    """Redraw the icons of all buttons and actions under `root` in a theme's colours."""
    owners: list[QAction | QAbstractButton]
    owners = [*root.findChildren(QAction), *root.findChildren(QAbstractButton)]
    for owner in owners:
        if name := owner.property("icon_name"):
            set_icon(owner, name, theme, owner.property("icon_ink"))
