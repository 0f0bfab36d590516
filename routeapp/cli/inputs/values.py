"""What the readers of options share."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from routeapp.errors import InputError
from routeapp.words import (
    Listing,
    tr,
)
from routeapp.words.quantities import continuing


@contextmanager
def naming(option: str, value: str) -> Iterator[None]:
    """Put the option before any complaint about its value."""
    try:
        yield
    except InputError as error:
        raise InputError(
            tr(
                "{option} {value}: {problem}",
                option=option,
                value=value,
                problem=continuing(str(error)),
            )
        ) from error


def require_files(paths: Iterable[Path]) -> None:
    """Raise `InputError` for a file that is not there, so that it is found before a map is read."""
    for path in paths:
        try:
            path.stat()
        except OSError as error:
            raise InputError.unreadable(path, error) from error


def numbers_by_name(option: str, texts: Iterable[str], names: Collection[str]) -> dict[str, float]:
    """Read an option's values of the form NAME=N, where NAME is one of `names`."""
    numbers = {}
    for text in texts:
        name, _, value = text.partition("=")
        with naming(option, text):
            if name not in names:
                raise InputError(tr("name one of {names}.", names=Listing(tuple(names))))
            try:
                numbers[name] = float(value)
            except ValueError:
                raise InputError(tr("write {name}= and then a number.", name=name)) from None
    return numbers
