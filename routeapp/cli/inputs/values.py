"""What the readers of options share."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from routeapp.errors import InputError
from routeapp.words.quantities import continuing


@contextmanager
def naming(option: str, value: str) -> Iterator[None]:
    """Put the option before any complaint about its value."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{option} {value}: {continuing(str(error))}") from error


def require_files(paths: Iterable[Path]) -> None:
    """Find a mistyped name before the map is read."""
    for path in paths:
        try:
            path.stat()
        except OSError as error:
            raise InputError.unreadable(path, error) from error


def numbers_by_name(option: str, texts: Iterable[str], names: Collection[str]) -> dict[str, float]:
    """From values of the form NAME=N."""
    numbers = {}
    for text in texts:
        name, _, value = text.partition("=")
        if name not in names:
            raise InputError(f"{option} {text}: name one of {', '.join(names)}.")
        try:
            numbers[name] = float(value)
        except ValueError:
            raise InputError(f"{option} {text}: write {name}= and then a number.") from None
    return numbers
