"""Applies a theme to the window: its palette, style sheet and icons."""

from dataclasses import asdict
from pathlib import Path
from string import Template

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from routeapp.gui.look.icons import recolour_icons
from routeapp.gui.look.theme import Theme, blend
from routeapp.runtime.folders import resource

Role = QPalette.ColorRole


def apply_theme(window: QWidget, theme: Theme) -> None:
    # Fusion is the one style that follows a palette, and looks the same, on every system.
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("fusion")
    QApplication.setPalette(_palette(theme))
    points = QApplication.font().pointSizeF()
    sheet = Template(Path(__file__).with_name("style.qss").read_text(encoding="utf-8"))
    window.setStyleSheet(
        sheet.substitute(
            asdict(theme),
            icons=resource("icons").as_posix(),
            accent_hover=blend(theme.accent, theme.text, 0.18),
            small=f"{points * 0.9:.1f}pt",
            large=f"{points * 1.2:.1f}pt",
            huge=f"{points * 2.1:.1f}pt",
        )
    )
    recolour_icons(window, theme)


def _palette(theme: Theme) -> QPalette:
    palette = QPalette(QColor(theme.sunken), QColor(theme.panel))
    for colour, roles in (
        (theme.panel, (Role.Window, Role.Base, Role.ToolTipBase)),
        (theme.sunken, (Role.AlternateBase, Role.Button)),
        (theme.text, (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText)),
        (theme.accent, (Role.Highlight, Role.Link, Role.Accent)),
        (theme.on_accent, (Role.HighlightedText,)),
        (theme.muted, (Role.PlaceholderText,)),
    ):
        for role in roles:
            palette.setColor(role, QColor(colour))
    for role in (Role.WindowText, Role.Text, Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(theme.faint))
    return palette
