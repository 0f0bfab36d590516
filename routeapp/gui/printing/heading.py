"""The top of the sheet and of the picture: what the route is, and its totals."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from routeapp.driving.turning.kinds import EXPECTED
from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.paint import pen
from routeapp.gui.points.descriptions import point_title
from routeapp.gui.printing.text import MUTED, TITLE, Style
from routeapp.route.reports.round_words import has_days, has_shifts, round_times, type_name
from routeapp.route.reports.summary import guarantee, totals, turn_rounds_in_words
from routeapp.route.route import Route
from routeapp.words.quantities import format_length, format_load

FIGURE = Style(15, bold=True)
FIGURE_ROW_PX = 42
FIGURE_GAP_PX = 24
TITLE_PX = 60
RULES = {
    "corner": "Collection at corners",
    "kerbside": "Kerbside collection",
    "both-sides": "Kerbside collection on both sides",
    "none": "Collection on chosen streets",
}


def paint_heading(painter: QPainter, rect: QRectF, title: str, route: Route) -> float:
    """Paints at the top of `rect`, and returns where it ends."""
    left, top, width = rect.left(), rect.top(), rect.width()
    TITLE.line(painter, QRectF(left, top, width, 32), title)
    MUTED.line(painter, QRectF(left, top + 33, width, 16), _subtitle(route))
    top += TITLE_PX
    figures = _worth_printing(route)
    if round_key := _round_key_figures(route):
        bottom = _paint_figures(painter, QRectF(left, top, width, 0), round_key)
        painter.setPen(pen(LIGHT.border, 0.6))
        painter.drawLine(QPointF(left, bottom - 3), QPointF(rect.right(), bottom - 3))
        top = bottom + 4
        for label in ("Cost", "Running cost"):  # No business of the crew's.
            figures.pop(label, None)
    return _paint_figures(painter, QRectF(left, top, width, 0), list(figures.items()))


def _worth_printing(route: Route) -> dict[str, str]:
    """The totals, without those that only say that there is none."""
    idle = ["Climb"] * (not route.project.network.heights)
    idle += ["Stops", "Longest walk"] * (not route.stops)
    return {label: value for label, value in totals(route) if label not in idle}


def _round_key_figures(route: Route) -> list[tuple[str, str]]:
    """What a driver looks for first on a round's page. A plain fleet's title says it all."""
    if len(route.shifts) != 1:
        return []
    round_key, times = route.round_key, round_times(route)

    figures = {
        "Type": type_name(route.project, round_key.truck),
        "Day": round_key.day_in_words if has_days(route) else "",
        "Shift": str(round_key.shift) if has_shifts(route) else "",
        "Fraction": round_key.fraction,
        "Start": times.start if times else "",
        "Break": times.break_span if times else "",
        "End": times.end if times else "",
    }
    given = [(label, value) for label, value in figures.items() if value]
    return [("Truck", str(round_key.truck)), *given] if given else []


def _paint_figures(painter: QPainter, rect: QRectF, figures: list[tuple[str, str]]) -> float:
    """In as many rows as they need from the top of `rect`. Returns where they end."""
    left = rect.left()
    x, y = left, rect.top()
    for label, value in figures:
        needed = min(max(MUTED.width(label), FIGURE.width(value)), rect.width())
        if x + needed > rect.right():
            x, y = left, y + FIGURE_ROW_PX
        MUTED.line(painter, QRectF(x, y, needed, 14), label)
        FIGURE.line(painter, QRectF(x, y + 14, needed, 20), value)
        x += needed + FIGURE_GAP_PX
    return y + FIGURE_ROW_PX


def _subtitle(route: Route) -> str:
    project = route.project
    depot = project.network.locate(route.depot)
    quality = "" if route.gap is None else f" · Cost: {guarantee(route)}"
    rule = RULES[project.settings.collect]
    if len(project.points) and project.settings.collect == "corner":
        rule = f"Stops within a walk of {format_length(project.settings.walk_limit_m)}"
    return f"{rule} · Depot at {depot}{quality}"


def cautions(route: Route) -> list[str]:
    """The route's warnings, led by what a driver must not miss."""
    free = "This route was planned without turn rules, so it may hold banned turns. Obey the signs."
    lead = [free] if route.project.settings.turns == "free" else []
    if any(kind not in EXPECTED for kind, _ in route.turn_rounds):
        lead.append(f"Turning round: {turn_rounds_in_words(route)}.")
    return [*lead, *_split_loads(route), *route.warnings]


def _split_loads(route: Route) -> list[str]:
    """Tell a round's crew of which points to take only a part."""
    if len(route.shifts) != 1:
        return []
    parts = {lift.point: lift for lift in route.lifts if lift.share < 1}
    texts = [
        f"{point_title(route.project.points, point)}, {format_load(lift.load_kg)}"
        for point, lift in parts.items()
    ]
    lead = "Too heavy for one load, so take only this much at each visit"
    return [f"{lead}: {'; '.join(texts)}."] if texts else []
