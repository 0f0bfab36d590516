"""The units that stand in tables: in a cell, in a header, or in a row of their own."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple


class Measure(NamedTuple):
    """A kind of amount, and the unit in which it is wanted."""

    unit: str
    """Empty for a plain number."""
    factors: Mapping[str, float]
    """By each spelling of a unit, how much one of it is in `unit`."""

    def expressed_in(self, unit: str) -> "Measure":
        """Return the same measure, wanted in another of its units."""
        size = self.factors[unit]
        return Measure(unit, {name: factor / size for name, factor in self.factors.items()})


def _spelt(factor: float, spellings: str) -> dict[str, float]:
    return dict.fromkeys(spellings.split(), factor)


# A ton is left out, since it has three sizes. A gallon is the US one.
KILOGRAMS = Measure(
    "kg",
    _spelt(1, "kg kgs kilo kilos kilogram kilograms kilogramm кг 公斤 千克 キロ")
    | _spelt(1000, "t tonne tonnes tonnen toneladas т トン 吨")
    | _spelt(0.001, "g grams")
    | _spelt(0.45359237, "lb lbs pounds"),
)
LITRES = Measure(
    "l",
    _spelt(1, "l lt lts ltr litre litres liter liters litro litros litri л リットル 升")
    | _spelt(1000, "m3 cbm м3")
    | _spelt(3.785411784, "gal gallon gallons")
    | _spelt(764.554858, "yd3"),
)
SECONDS = Measure(
    "s",
    _spelt(1, "s sec secs second seconds sek sekunden seg segundos с сек 秒")
    | _spelt(60, "min mins minute minutes minuten minutos minuti мин 分")
    | _spelt(3600, "h hr hrs hour hours std stunden horas heures ч 時間"),
)
METRES = Measure(
    "m",
    _spelt(1, "m metre metres meter meters metros м")
    | _spelt(1000, "km kilometre kilometres kilometer kilometers км")
    | _spelt(0.01, "cm см")
    | _spelt(0.001, "mm мм")
    | _spelt(0.3048, "ft foot feet")
    | _spelt(0.9144, "yd yards")
    | _spelt(1609.344, "mi mile miles"),
)
PIECES = Measure(
    "pcs", _spelt(1, "x × # no nr pc pcs pieces stk stück ks szt kpl uds шт 個 台 个 개")
)
FACTOR = Measure("", _spelt(1, "x ×") | _spelt(0.01, "%"))
MEASURES = (KILOGRAMS, LITRES, SECONDS, METRES, PIECES, FACTOR)

CURRENCY_SIGNS = "$€£¥円"
_CURRENCY_WORDS = "eur|euros|euro|usd|gbp|chf|aud|cad|brl|sek|nok|dkk|pln|czk|jpy"
CURRENCIES = (*CURRENCY_SIGNS, *_CURRENCY_WORDS.split("|"))
UNITS = frozenset(CURRENCIES).union(*(measure.factors for measure in MEASURES))
_NOTATION = re.compile(
    r"°[news]?|(decimal )?deg(rees?)?( [news]| north| east)?|degrees_\w+|grad|grados|graus|度|dd"
    r"|wgs ?-?84|epsg:? ?\d+|utc|gmt|km/h|kmh|kph|mph|m/s|kn|knots|y(es)?/no?|text"
    r"|(?=.*(yy|jj|aa|mm|hh))[dmyhstja]+([-/.: t][dmyhstja]+)+z?"
)
"""What else stands in a row of units: how angles, speeds, dates and times are written."""
_FIGURE_AND_UNIT = re.compile(r"(.*\d[.,]?)\s*([^\d\s.,]+3?)\.?")
_SIGN_AND_FIGURE = re.compile(rf"([{CURRENCY_SIGNS}x×]|{_CURRENCY_WORDS})\s*([-+\d.,].*)")
_BRACKETED = re.compile(r"[(\[]\s*(.*?)\s*[)\]]")


def unit_in(cell: str) -> str:
    """Return the unit in a cell that holds no more, as `Measure` spells it: '[in M³]' is 'm3'."""
    text = unicodedata.normalize("NFKC", cell).lower()
    if found := _BRACKETED.fullmatch(text):
        text = found[1]
    return text.removeprefix("in ").removesuffix(".")


def is_unit(unit: str) -> bool:
    return unit in UNITS


def is_unit_or_notation(unit: str) -> bool:
    """Tell whether text may stand in a row of units: also a rate such as kg/week, or 'hh:mm'."""
    return unit.partition("/")[0] in UNITS or bool(_NOTATION.fullmatch(unit))


def is_bracketed(cell: str) -> bool:
    return bool(_BRACKETED.fullmatch(cell))


def split_unit(cell: str) -> tuple[str, str]:
    """Split a cell into its figure and its unit. Without a known unit, it stays whole, with ''."""
    if cell[-1:].isdecimal() and cell[0].isdecimal() and cell[-1] not in "3３":
        return cell, ""
    text = unicodedata.normalize("NFKC", cell).lower()
    if (found := _FIGURE_AND_UNIT.fullmatch(text)) and found[2] in UNITS:
        return found[1], found[2]
    if found := _SIGN_AND_FIGURE.fullmatch(text):
        return found[2], found[1]
    return cell, ""
