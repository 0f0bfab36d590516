"""The top of the sheet and of the picture: what the route is, and its totals."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from routeapp.driving.turning.kinds import EXPECTED
from routeapp.gui.look.theme import LIGHT
from routeapp.gui.map.paint import pen
from routeapp.gui.points.descriptions import point_title
from routeapp.gui.printing.text import MUTED, TITLE, Style, isolated
from routeapp.route.reports.figures import Figure, figures_of, turn_round_counts
from routeapp.route.reports.guarantee import guarantee
from routeapp.route.reports.round_words import has_days, has_shifts, round_times, type_name
from routeapp.route.route import Route
from routeapp.words import Listing, in_words, tr, translatable
from routeapp.words.quantities import format_length, format_load

FIGURE = Style(15, bold=True)
FIGURE_ROW_PX = 42
FIGURE_GAP_PX = 24
TITLE_PX = 60
NAME_IN_TITLE_PX = 300
"""For a round's own name, which must leave room for its truck, day and shift."""
RULES = {
    "corner": translatable("Collection at corners"),
    "kerbside": translatable("Kerbside collection"),
    "both-sides": translatable("Kerbside collection on both sides"),
    "none": translatable("Collection on chosen streets"),
}
NOT_FOR_THE_CREW = ("cost", "running-cost")
"""The figures that a round's own page leaves out."""


def paint_heading(painter: QPainter, rect: QRectF, title: str, route: Route) -> float:
    """Paint the title and the totals at the top of `rect`, and return the y at which they end."""
    left, top, width = rect.left(), rect.top(), rect.width()
    TITLE.fitted(title, width).line(painter, QRectF(left, top, width, 32), title)
    MUTED.line(painter, QRectF(left, top + 33, width, 16), _subtitle(route))
    top += TITLE_PX
    figures = _worth_printing(route)
    if round_figures := _round_key_figures(route):
        bottom = _paint_figures(painter, QRectF(left, top, width, 0), round_figures)
        painter.setPen(pen(LIGHT.border, 0.6))
        painter.drawLine(QPointF(left, bottom - 3), QPointF(rect.right(), bottom - 3))
        top = bottom + 4
        figures = [figure for figure in figures if figure.name not in NOT_FOR_THE_CREW]
    captioned = [(figure.caption, figure.text) for figure in figures]
    return _paint_figures(painter, QRectF(left, top, width, 0), captioned)


def round_title(round_route: Route) -> str:
    """Name a round for its pages' titles, with a long name of its own cut short."""
    round_key = round_route.round_key
    name = isolated(TITLE.shortened(round_key.name, NAME_IN_TITLE_PX))
    return round_key._replace(name=name).title_in(round_route.project.settings.fleet)


def name_cut_from_title(round_route: Route) -> str:
    """Return the whole of a round's own name if its title has only a part, or else ''."""
    name = round_route.round_key.name
    return name if TITLE.width(name) > NAME_IN_TITLE_PX else ""


def _worth_printing(route: Route) -> list[Figure]:
    """Return the totals, without those that only say that there are no heights or no stops."""
    omitted = set()
    if not route.project.network.heights:
        omitted.add("climb")
    if not route.stops:
        omitted |= {"stops", "longest-walk"}
    return [figure for figure in figures_of(route) if figure.name not in omitted]


def _round_key_figures(route: Route) -> list[tuple[str, str]]:
    """Return the captions and values that a driver looks for first: the truck, day and times.

    There are none for several rounds, or where the page's title already says all.
    """
    if len(route.shifts) != 1:
        return []
    round_key, times = route.round_key, round_times(route)
    figures = [
        (tr("Type"), type_name(route.project, round_key.truck)),
        (tr("Day"), round_key.day_in_words if has_days(route) else ""),
        (tr("Shift"), str(round_key.shift) if has_shifts(route) else ""),
        (tr("Fraction"), round_key.fraction),
        (tr("Start"), times.start if times else ""),
        (tr("Break"), times.break_span if times else ""),
        (tr("End"), times.end if times else ""),
        (tr("Round"), name_cut_from_title(route)),
    ]
    given = [(caption, value) for caption, value in figures if value]
    return [(tr("Truck"), str(round_key.truck)), *given] if given else []


def _paint_figures(painter: QPainter, rect: QRectF, figures: list[tuple[str, str]]) -> float:
    """Paint captioned values in rows from the top of `rect`, and return the y at which they end."""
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
    rule = tr(RULES[project.settings.collect])
    if len(project.points) and project.settings.collect == "corner":
        walk = format_length(project.settings.walk_limit_m)
        rule = tr("Stops within a walk of {distance}", distance=walk)
    facts = [rule, tr("Depot at {location}", location=project.network.locate(route.depot))]
    if route.gap is not None:
        facts.append(tr("Cost: {guarantee}", guarantee=guarantee(route)))
    return " · ".join(facts)


def sheet_warnings(route: Route) -> list[str]:
    """Return the route's warnings, led by what a driver must not miss."""
    warnings = []
    if route.project.settings.turns == "free":
        warnings.append(
            tr(
                "This route was planned without turn rules, so it may hold banned turns. "
                "Obey the signs."
            )
        )
    if any(kind not in EXPECTED for kind, _ in route.turn_rounds):
        warnings.append(tr("Turning round: {counts}.", counts=turn_round_counts(route)))
    return [*warnings, *_split_loads(route), *map(in_words, route.warnings)]


def _split_loads(route: Route) -> list[str]:
    """Tell a round's crew of which points to take only a part."""
    split = {lift.point: lift for lift in route.lifts if lift.share < 1}
    if len(route.shifts) != 1 or not split:
        return []
    points = route.project.points
    loads = tuple(
        tr("{point}, {load}", point=point_title(points, point), load=format_load(lift.load_kg))
        for point, lift in split.items()
    )
    return [
        tr(
            "Too heavy for one load, so take only this much at each visit: {loads}.",
            loads=Listing(loads, "semicolons"),
        )
    ]
