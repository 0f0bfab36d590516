"""A list in plain JSON, however deep it lies."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, TypeAlias

from routeapp.errors import InputError
from routeapp.formats.reading.points.raw_list import RawList, columns_of, numbered
from routeapp.formats.reading.points.vocabulary import POINT_HEADERS, says_where
from routeapp.formats.reading.vector.features import flattened
from routeapp.words import Listing, Message, tr

_Path: TypeAlias = tuple[str, ...]
"""The keys that lead to a list."""
_Records: TypeAlias = list[dict[str, object]]


def read_json_list(document: Any, name: str) -> RawList:
    """Read all the lists whose objects have a location or an address, or else the longest list."""
    lists: dict[_Path, _Records] = defaultdict(list)
    _gather(document, (), lists)
    if not lists and isinstance(document, dict):
        lists[()] = [flattened(document)]
    if not lists:
        raise InputError(tr("{name} is JSON, but holds no list of points.", name=name))
    placed = [path for path, records in lists.items() if _says_where(records)]
    # Of districts that each have a centre and a list of bins, the bins are meant.
    paths = [path for path in placed if not any(_is_within(other, path) for other in placed)]
    paths = paths or [max(lists, key=lambda path: len(lists[path]))]
    records = [record for path in paths for record in lists[path]]
    notes: tuple[str, ...] = ()
    if left := [path for path in lists if path not in paths]:
        notes = (Message("json-some-lists-read", read=_listed(paths), left=_listed(left)),)
    elif len(lists) > 1:
        notes = (Message("json-all-lists-read", read=_listed(paths)),)
    return RawList(name, columns_of(records, name), numbered(len(records)), notes=notes)


def _gather(value: Any, path: _Path, lists: dict[_Path, _Records]) -> None:
    """Put the objects of each list into `lists`, under the keys that lead to it."""
    if isinstance(value, dict):
        if _is_keyed_by_id(value):
            _gather([{"id": key, **record} for key, record in value.items()], path, lists)
        else:
            for key, inner in value.items():
                _gather(inner, (*path, key), lists)
    elif isinstance(value, list) and any(isinstance(item, dict) for item in value):
        for item in value:
            record = flattened(item) if isinstance(item, dict) else {}
            lists[path].append(record)
            for key, inner in record.items():
                if isinstance(inner, list):
                    _gather(inner, (*path, key), lists)
    elif isinstance(value, list) and value and all(isinstance(item, list) for item in value):
        lists[path] += _rows(value)
    elif isinstance(value, list) and value and not path:
        lists[path] += [{"column 1": item} for item in value]


def _rows(rows: list[list[object]]) -> _Records:
    """Make records of a list of lists, of which the first may be a header."""
    headers = [cell for cell in rows[0] if isinstance(cell, str)]
    if headers == rows[0] and any(POINT_HEADERS.meaning(header).name for header in headers):
        return [dict(zip(headers, row, strict=False)) for row in rows[1:]]
    return [{f"column {place}": cell for place, cell in enumerate(row, 1)} for row in rows]


def _is_keyed_by_id(value: dict[str, Any]) -> bool:
    records = list(value.values())
    if len(records) < 2 or not all(isinstance(record, dict) for record in records):
        return False
    return all(_says_where([flattened(record)]) for record in records[:2])


def _says_where(records: _Records) -> bool:
    return says_where({key for record in records for key in record})


def _is_within(path: _Path, outer: _Path) -> bool:
    return len(path) > len(outer) and path[: len(outer)] == outer


def _listed(paths: Iterable[_Path]) -> Listing:
    return Listing(tuple(".".join(path) or Message("json-outermost-list") for path in paths))
