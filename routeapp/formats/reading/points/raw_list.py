"""A list as its file holds it, before any column has a meaning."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from routeapp.arrays import Floats, Ints
from routeapp.errors import InputError
from routeapp.formats.tables.cells import tidy
from routeapp.formats.tables.table import require_size
from routeapp.formats.tables.workbooks import cell_text
from routeapp.intake import limits
from routeapp.project.points import unique_ids
from routeapp.words import tr


@dataclass(frozen=True, eq=False)
class RawList:
    name: str
    """The file's."""
    columns: Mapping[str, Sequence[str]]
    """Tidied cells under each header. Headers are unique and never empty."""
    rows: Ints
    """Each row's number: as a spreadsheet shows it, or counted from 1 among features."""
    geometry: Floats | None = None
    """A row of x and y for each feature, NaN for one that has no shape."""
    has_larger_shapes: bool = False
    """Whether some features are lines or areas, for which `geometry` has the centre."""
    crs: str | None = None
    """The geometry's coordinate system, if the file names one."""
    delimiter: str = ""
    faults: Mapping[int, str] = field(default_factory=dict)
    """By index, a message on why a row's cells cannot be trusted."""
    notes: tuple[str, ...] = ()
    """Messages on what was skipped or assumed in reading the file."""
    units: Mapping[str, str] = field(default_factory=dict)
    """By header, what a row of units says."""

    def __post_init__(self) -> None:
        if not len(self.rows):
            raise no_rows_error(self.name)
        require_within_limits(self.name, len(self.rows), len(self.columns))

    @property
    def headers(self) -> tuple[str, ...]:
        return tuple(self.columns)


def no_rows_error(name: str) -> InputError:
    return InputError(tr("{name} has no rows. Check that it is the right file.", name=name))


def require_within_limits(name: str, rows: int, columns: int) -> None:
    require_size(name, rows, columns, limits.POINT_ROWS)


def unique_headers(headers: Iterable[str]) -> list[str]:
    """Name an empty header 'column 3', and a second 'name' 'name (2)'.

    These are not translated: the user gives them back, as in `--column lat="column 3"`.
    """
    plain = (" ".join(header.split()) for header in headers)
    return unique_ids(header or f"column {place}" for place, header in enumerate(plain, 1))


def columns_of(records: Sequence[Mapping[str, object]], name: str) -> dict[str, list[str]]:
    """Return a column of text for every key that any of the flat records has."""
    keys = list(dict.fromkeys(key for record in records for key in record))
    require_within_limits(name, len(records), len(keys))
    return {
        header: [_text(record.get(key), key) for record in records]
        for header, key in zip(unique_headers(map(_text, keys)), keys, strict=True)
    }


def numbered(count: int) -> Ints:
    return np.arange(1, count + 1)


def _text(value: object, key: str = "") -> str:
    if isinstance(value, str):
        # JSON can spell half a character, which no file that we write can hold.
        return tidy(value if value.isascii() else value.encode("utf-8", "replace").decode())
    if isinstance(value, list):
        parts = [_text(part) for part in value if not isinstance(part, dict | list)]
        # Under this key GeoJSON puts x first, as WKT does.
        if key.endswith("coordinates") and len(parts) in (2, 3):
            return f"POINT ({' '.join(parts)})"
        return ", ".join(parts)
    return cell_text(value)
