"""The language in which words are written: the process's own, or another for a while."""

import gettext
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from babel import Locale

from routeapp.words.pseudo import PseudoTranslations


@dataclass(frozen=True, eq=False)
class Language:
    """A gettext catalogue, and the locale whose numbers, lists and weekdays go with it."""

    translations: gettext.NullTranslations
    locale_name: str

    @cached_property
    def locale(self) -> Locale:
        return Locale.parse(self.locale_name)

    @cached_property
    def number_symbols(self) -> dict[int, str]:
        """Return a table for `str.translate`, from Python's separators to the locale's."""
        symbols = self.locale.number_symbols["latn"]
        return {ord(","): symbols["group"], ord("."): symbols["decimal"]}


ENGLISH = Language(gettext.NullTranslations(), "en_GB")
"""The language of the source, which needs no catalogue."""
PSEUDO = Language(PseudoTranslations(), "el")
"""English in other letters, with Greek numbers and weekdays. Any plain word beside it has missed
translation, and any logic that reads display text goes wrong under it."""

_of_the_process = PSEUDO if os.environ.get("ROUTEAPP_LANGUAGE") == "pseudo" else ENGLISH
_for_a_while: ContextVar[Language | None] = ContextVar("language", default=None)


def current_language() -> Language:
    return _for_a_while.get() or _of_the_process


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Write in another language on this thread alone, as for a sheet that is being printed."""
    token = _for_a_while.set(language)
    try:
        yield
    finally:
        _for_a_while.reset(token)


def read_language(path: Path) -> Language:
    """Read a .po file, whose header names its locale and its rule for plurals."""
    from babel.messages import mofile, pofile  # Slow to import, and English does without.

    with path.open("rb") as file:
        catalogue = pofile.read_po(file)
    compiled = io.BytesIO()
    mofile.write_mo(compiled, catalogue)
    compiled.seek(0)
    return Language(gettext.GNUTranslations(compiled), str(catalogue.locale))
