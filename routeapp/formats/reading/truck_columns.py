"""What the headers of a table of truck types mean, and the units of its figures."""

import re
from dataclasses import fields
from typing import NamedTuple

from routeapp.errors import InputError
from routeapp.formats.tables import units
from routeapp.formats.tables.numbers import NumberReader
from routeapp.intake.plain_text import without_accents
from routeapp.project.settings.fleet import TruckType

FIELDS = tuple(field.name for field in fields(TruckType))

_HEADERS = {
    "name": "name|type|type name|model|class|id|typ|nom|nombre|nome|tipo|bezeichnung|fahrzeug",
    "count": "count|number|num|no|n|quantity|qty|available|how many|anzahl|cantidad|quantidade",
    "capacity": "capacity|payload|load|(payload|load) capacity|kapazitat|nutzlast|capacidade?",
    "capacity_kg": "capacity weight|weight capacity",
    "capacity_m3": "(body )?volume|capacity volume|volume capacity|body|volumen",
    "compaction": "compaction( ratio| factor)?",
    "weight_t": "(gross |laden |total )?(weight|mass)|gv[wm]r?|(gesamt)?gewicht|peso",
    "height_m": "height|hohe|hauteur|altura",
    "width_m": "width|breite|largeur|ancho|largura",
    "length_m": "length|lange|longueur|largo|comprimento",
    "axle_load_t": "axle( ?load| weight)?|achslast",
    "shift_h": "shift( length| duration| time)?|working (day|time)|schicht",
    "day_cost": "(day|daily|fixed) (cost|rate)|cost (day|shift)|cost fixed|fixed cost day",
    "km_cost": "km cost|cost km|(distance|variable) cost( km)?",
    "fractions": "fractions?|waste( types?| streams?)?|streams?|materials?|collects|fraktion(en)?",
    "one_side": "(one|single) ?side[d]?( only)?|side ?loader|lifts( one side)?|seitenlader",
    "note": "(notes?|comments?|remarks?|description)( .*)?",
}
"""Patterns for a header's words, without its unit and its fillers."""
_FILLERS = frozenset(
    {"of", "per", "a", "in", "by", "on", "for", "the", "max", "maximum"}
    | {"truck", "trucks", "vehicle", "vehicles"}
)


def _money_per(*spans: str) -> units.Measure:
    """Any currency will do, since costs are only compared with each other."""
    rates = (f"{currency}/{span}" for currency in units.CURRENCIES for span in spans)
    return units.Measure("money", dict.fromkeys((*units.CURRENCIES, *rates), 1))


_TONNES = units.KILOGRAMS.expressed_in("t")
_MEASURES = {
    "count": units.PIECES,
    "capacity_kg": units.KILOGRAMS,
    "capacity_m3": units.LITRES.expressed_in("m3"),
    "compaction": units.TIMES,
    "weight_t": _TONNES,
    "axle_load_t": _TONNES,
    "height_m": units.METRES,
    "width_m": units.METRES,
    "length_m": units.METRES,
    "shift_h": units.SECONDS.expressed_in("h"),
    "day_cost": _money_per("day", "d", "shift"),
    "km_cost": _money_per("km"),
}
_HOURS_AND_MINUTES = re.compile(r"(\d+)\s*[:h]\s*([0-5]\d)(?::00|\s*min)?")
_LEAST_BARE_CAPACITY_KG = 100
"""A smaller figure without a unit is more likely in tonnes or cubic metres."""


class FleetColumn(NamedTuple):
    header: str
    field: str
    """One of `TruckType`; or capacity, compaction or note."""
    unit: str = ""
    """That of its cells which name none."""

    @property
    def is_a_figure(self) -> bool:
        return self.field in _MEASURES or self.field == "capacity"


def column_of(header: str) -> FleetColumn | None:
    """None for a header that means nothing."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header).replace("_", " ")
    plain = units.CURRENCY.sub(" cost ", without_accents(spaced))
    plain = re.sub(r"kilomet(?:re|er)", "km", plain).replace("costs", "cost")
    all_words = list(dict.fromkeys(re.findall(r"[^\W_]+", plain)))
    words = [word for word in all_words if word not in _FILLERS]
    if all_words and not words:
        return FleetColumn(header, "count" if all_words[-1].endswith("s") else "name")
    for field, pattern in _HEADERS.items():
        if re.fullmatch(pattern, " ".join(words)):
            return FleetColumn(header, field)
        unit = next((word for word in words if _is_a_unit_of(field, word)), "")
        rest = " ".join(word for word in words if word != unit)
        if re.fullmatch(pattern, rest) or (unit and not rest and field in ("capacity", "shift_h")):
            return FleetColumn(header, _settled(field, unit), unit)
    return None


def _is_a_unit_of(field: str, word: str) -> bool:
    measure = _MEASURES.get(_settled(field, word))
    return measure is not None and word in measure.factors


def _settled(field: str, unit: str) -> str:
    """A capacity is one of weight or of volume, once it has a unit."""
    if field != "capacity" or not unit:
        return field
    return "capacity_m3" if unit in units.LITRES.factors else "capacity_kg"


def figure_in(cell: str, column: FleetColumn, numbers: NumberReader) -> tuple[str, float]:
    """The field that a cell fills, and its figure in that field's unit."""
    if column.field == "shift_h" and (found := _HOURS_AND_MINUTES.fullmatch(cell.lower())):
        return column.field, int(found[1]) + int(found[2]) / 60
    text = cell.removesuffix(":1") if column.field == "compaction" else cell
    unit = units.split_unit(text)[1] or column.unit
    field = _settled(column.field, unit or "kg")
    figure = numbers.amount(text, f"'{column.header}'", _MEASURES[field], unit)
    if column.field == "capacity" and not unit and figure < _LEAST_BARE_CAPACITY_KG:
        raise InputError(
            f"'{column.header}' is {cell}, without a unit. Put kg, t, m3 or l after it, or in "
            "the header."
        )
    return field, figure
