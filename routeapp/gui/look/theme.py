"""The light and the dark colours.

The map's hues follow Okabe and Ito's set for colour-blind readers, and no two meanings differ by
hue alone: each also has its own width, dashes or symbol.
"""

from dataclasses import dataclass

from PySide6.QtGui import QColor, qGray

OTHER_COLOUR = -1
"""For `Theme.truck`: the grey of all that is too rare to have a colour of its own."""


@dataclass(frozen=True)
class Theme:
    dark: bool
    # The window
    panel: str
    sunken: str
    border: str
    text: str
    muted: str
    faint: str
    accent: str
    on_accent: str
    accent_soft: str
    good: str
    danger: str
    danger_soft: str
    # The map
    land: str
    road: str
    main_road: str
    road_edge: str
    route: str
    kerbside: str
    corner: str
    unreachable: str
    edited: str
    selected: str
    paper: str
    ramp: tuple[str, str, str, str, str]
    """From little to much, for grades and costs. It is ordered by lightness as well as by hue."""
    trucks: tuple[str, ...]

    def truck(self, number: int) -> str:
        return self.muted if number == OTHER_COLOUR else self.trucks[number % len(self.trucks)]


LIGHT = Theme(
    dark=False,
    panel="#ffffff",
    sunken="#f2f4f7",
    border="#d9dee5",
    text="#1b2430",
    muted="#5b6675",
    faint="#a3acb8",
    accent="#0b66c3",
    on_accent="#ffffff",
    accent_soft="#e1eefb",
    good="#00775a",
    danger="#b8400a",
    danger_soft="#fdeee5",
    land="#f1f0eb",
    road="#ffffff",
    main_road="#fdf1cf",
    road_edge="#c3c4c0",
    route="#1670cf",
    kerbside="#12306e",
    corner="#45bf9b",
    unreachable="#d55e00",
    edited="#dd8fc0",
    selected="#ffcf33",
    paper="#5c3d1e",
    ramp=("#b5d9c8", "#f2cb52", "#ec8a3c", "#c2405e", "#55186e"),
    trucks=("#1670cf", "#c98a00", "#008a66", "#aa4499", "#332288", "#4aa8c9", "#882255", "#6f7a1c"),
)

DARK = Theme(
    dark=True,
    panel="#1f242c",
    sunken="#2a303a",
    border="#3a424e",
    text="#e8ecf1",
    muted="#a2adbb",
    faint="#66707e",
    accent="#62adf7",
    on_accent="#0c1826",
    accent_soft="#243c57",
    good="#56d1a8",
    danger="#ff9d66",
    danger_soft="#42291c",
    land="#14181e",
    road="#333a45",
    main_road="#4b4a43",
    road_edge="#454d59",
    route="#58aaff",
    kerbside="#d5e8ff",
    corner="#23936f",
    unreachable="#ff8438",
    edited="#ad5590",
    selected="#d9ae1f",
    paper="#f3dfba",
    ramp=("#36585c", "#7d5bb5", "#d5567f", "#f79548", "#fbf08a"),
    trucks=("#58aaff", "#f0c04a", "#3ecfa0", "#e084cf", "#9a8cff", "#b5ecf7", "#e0607e", "#b4c255"),
)


def blend(colour: str, towards: str, share: float) -> str:
    """Return the solid colour `share` of the way to another. Unlike alpha, it does not build up."""
    start, end = QColor(colour), QColor(towards)
    red, green, blue = (
        round(channel(start) + share * (channel(end) - channel(start)))
        for channel in (QColor.red, QColor.green, QColor.blue)
    )
    return QColor(red, green, blue).name()


def readable_on(colour: str) -> str:
    """Return a dark or a light colour, for text on a fill of this one."""
    return LIGHT.text if qGray(QColor(colour).rgb()) > 135 else LIGHT.panel


def translucent(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result
