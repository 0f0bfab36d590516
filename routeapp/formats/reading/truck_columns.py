"""What the headers of a table of truck types mean, and the units of its figures."""

import re
from dataclasses import fields
from typing import NamedTuple

from routeapp.errors import InputError
from routeapp.formats.tables import units
from routeapp.formats.tables.headers import Certainty, Phrase, Vocabulary, any_of
from routeapp.formats.tables.numbers import NumberReader
from routeapp.formats.tables.table import TableKind
from routeapp.project.settings.truck_type import TruckType
from routeapp.words import tr

FIELDS = tuple(field.name for field in fields(TruckType))

_CAPACITY = "capacity|payload|load|(payload|load) capacity|kapazitat|nutzlast|capacidade?"
_PATTERNS = {
    "name": "name|type|type name|model|class|id|typ|nom|nombre|nome|tipo|bezeichnung|fahrzeug",
    "count": "count|number|num|no|n|quantity|qty|available|how many|anzahl|cantidad|quantidade",
    "capacity": _CAPACITY,
    "capacity_kg": f"({_CAPACITY}|capacity weight|weight capacity)?",
    "capacity_m3": f"({_CAPACITY}|(body )?volume|capacity volume|volume capacity|body|volumen)?",
    "compaction": "compaction( ratio| factor)?",
    "weight_t": "(gross |laden |total )?(weight|mass)|gv[wm]r?|(gesamt)?gewicht|peso",
    "height_m": "height|hohe|hauteur|altura",
    "width_m": "width|breite|largeur|ancho|largura",
    "length_m": "length|lange|longueur|largo|comprimento",
    "axle_load_t": "axle( ?load| weight)?|achslast",
    "shift_h": "(shift( length| duration| time)?|working (day|time)|schicht)?",
    "day_cost": "(day|daily|fixed) (cost|rate)|cost (day|shift)|cost fixed|fixed cost day",
    "km_cost": "km cost|cost km|(distance|variable) cost( km)?",
    "fractions": "fractions?|waste( types?| streams?)?|streams?|materials?|collects|fraktion(en)?",
    "one_side": "(one|single) ?side[d]?( only)?|side ?loader|lifts( one side)?|seitenlader",
}
"""For a header's words, without its unit and its fillers. Where a pattern may be empty, the unit
alone is enough, as in 'kg' or 'hours'."""
_FILLERS = frozenset(
    {"of", "per", "a", "in", "by", "on", "for", "the", "max", "maximum"}
    | {"truck", "trucks", "vehicle", "vehicles"}
)


def _money_per(*spans: str) -> units.Measure:
    """Make the measure of a cost. Any currency will do, since costs are only compared."""
    rates = (f"{currency}/{span}" for currency in units.CURRENCIES for span in spans)
    return units.Measure("", dict.fromkeys((*units.CURRENCIES, *rates), 1))


_TONNES = units.KILOGRAMS.expressed_in("t")
_MEASURES = {
    "count": units.PIECES,
    "capacity_kg": units.KILOGRAMS,
    "capacity_m3": units.LITRES.expressed_in("m3"),
    "compaction": units.FACTOR,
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


TRUCK_HEADERS = Vocabulary(
    rules=(
        Phrase("count", f"({any_of(_FILLERS)} )*(trucks|vehicles)"),
        Phrase("name", f"({any_of(_FILLERS)} )*{any_of(_FILLERS)}"),
        *(Phrase(field, pattern, form="bare") for field, pattern in _PATTERNS.items()),
        # Only possible, because a column of notes does not show that a row is the header.
        Phrase("note", "(notes?|comments?|remarks?|description)( .*)?", Certainty.POSSIBLE, "bare"),
    ),
    fillers=_FILLERS,
    units={field: measure.factors for field, measure in _MEASURES.items()},
    replacements={f"[{units.CURRENCY_SIGNS}＄￡￥]": " cost "},
    synonyms=dict.fromkeys((*units.CURRENCIES, "costs"), "cost")
    | dict.fromkeys(("kilometre", "kilometer"), "km"),
)
TRUCK_TABLE = TableKind(TRUCK_HEADERS, least_known=2)


class TruckColumn(NamedTuple):
    header: str
    field: str
    """One of `TruckType`; or capacity, which has no unit yet, or compaction."""
    unit: str
    """That of its cells which name none."""

    @property
    def is_a_figure(self) -> bool:
        return self.field in _MEASURES or self.field == "capacity"


def _field_for(field: str, unit: str) -> str:
    """Return the field to fill: a capacity is one of weight or of volume, by its unit."""
    if field != "capacity":
        return field
    return "capacity_m3" if unit in units.LITRES.factors else "capacity_kg"


def figure_in(cell: str, column: TruckColumn, numbers: NumberReader) -> tuple[str, float]:
    """Return the field that a cell fills, and its figure in that field's unit."""
    if column.field == "shift_h" and (found := _HOURS_AND_MINUTES.fullmatch(cell.lower())):
        return column.field, int(found[1]) + int(found[2]) / 60
    text = cell.removesuffix(":1") if column.field == "compaction" else cell
    unit = units.split_unit(text)[1] or column.unit
    field = _field_for(column.field, unit)
    figure = numbers.amount(text, f"'{column.header}'", _MEASURES[field], unit)
    if column.field == "capacity" and not unit and figure < _LEAST_BARE_CAPACITY_KG:
        raise InputError(
            tr(
                "'{header}' is {cell}, without a unit. Put kg, t, m3 or l after it, or in the "
                "header.",
                header=column.header,
                cell=cell,
            )
        )
    return field, figure
