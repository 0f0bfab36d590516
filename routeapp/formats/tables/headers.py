"""What a column's header means: one normalisation and one matcher for every kind of file.

Each kind of file describes its headers as data, in a `Vocabulary`. To teach a reader a new word,
add it there.
"""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from routeapp.intake.plain_text import folded, without_accents

_START_OF_A_WORD = re.compile(
    r"(?<=[a-z]{2})(?=[A-Z])|(?<=[a-z])(?=[A-Z][a-z])|(?<=[^\W\d]{4})(?=\d)"
)
"""As in 'houseNumber', 'nTrucks' and 'STREETNAME1', but not in 'kG'."""
_SPLIT_CUBIC_UNIT = re.compile(r"\b(m|м|yd) 3\b")
OUTER_KEYS = r"(?s)^.*\w\w\.(?=[^\W\d])"
"""A pattern for all but the last part of a nested key, such as 'address.' in 'address.street'."""


class Certainty(IntEnum):
    """How sure a header makes it that a column holds something."""

    NONE = 0
    POSSIBLE = 1
    """It has a known word beside unknown ones, so the values must confirm it."""
    LIKELY = 2
    EXACT = 3
    """It is a known word and no more."""
    OWN_NAME = 4
    """It is routeapp's own name for the column."""


class Meaning(NamedTuple):
    name: str = ""
    """routeapp's name for what the column holds, or '' if the header says nothing."""
    certainty: Certainty = Certainty.NONE
    unit: str = ""
    """The unit that the header gives, as a `Measure` spells it."""


class Term(NamedTuple):
    """A column's name, and the single words by which a header may call it."""

    name: str
    words: str = ""
    """Between spaces."""
    beside: frozenset[str] | None = None
    """The words that may stand beside them, if these are not the vocabulary's `fillers`."""


class Phrase(NamedTuple):
    """A regular expression that must match the whole of a normalised header."""

    name: str
    pattern: str
    certainty: Certainty = Certainty.LIKELY
    form: Literal["spaced", "joined", "bare"] = "spaced"
    """The header's words with spaces between them; with none; or with spaces, but without fillers
    and repeated words, and with or without the unit."""


def header_words(header: str) -> list[str]:
    """Return a header's words, in small letters and without accents or punctuation."""
    spaced = folded(_START_OF_A_WORD.sub(" ", header))
    return _SPLIT_CUBIC_UNIT.sub(r"\g<1>3", spaced).split()


def plain_name(header: str) -> str:
    """Spell a header as routeapp spells its own: 'Fixed cost (m)' is 'fixed_cost_m'."""
    return "_".join(header_words(header))


def any_of(words: Iterable[str]) -> str:
    """Return the pattern for any one of some words, to use in a `Phrase`."""
    return f"(?:{'|'.join(sorted(filter(None, map(folded, words))))})"


def headers_like(typed: str, headers: Collection[str]) -> list[str]:
    """Return the headers that a user may mean by what they typed: the closest spellings only."""
    for spelling in (str, without_accents, folded):
        if alike := [header for header in headers if spelling(header) == spelling(typed)]:
            return alike
    return []


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """The headers of one kind of file.

    A header that is a term's name, or just one of its words, has that meaning. For any other, the
    first rule that fits decides.
    """

    rules: Sequence[Term | Phrase]
    fillers: frozenset[str] = frozenset()
    """Words that may stand beside a known one without changing what the column is."""
    units: Mapping[str, Collection[str]] = field(default_factory=dict)
    """By a column's name, the units that its header may give."""
    replacements: Mapping[str, str] = field(default_factory=dict)
    """By regular expression, what to put in its place before a header is normalised."""
    synonyms: Mapping[str, str] = field(default_factory=dict)
    """By normalised word, the word that the rules use for it."""

    def meaning(self, header: str) -> Meaning:
        return _meaning(self, header)

    def words(self, header: str) -> list[str]:
        """Return the words of a header as the rules see them."""
        for pattern, replacement in self.replacements.items():
            header = re.sub(pattern, replacement, header)
        return [self.synonyms.get(word, word) for word in header_words(header)]

    def unit_in(self, header: str, name: str) -> str:
        """Return the unit that a header gives if its column is taken for `name`, or ''."""
        unit_of_word = self._units_by_word.get(name, {})
        return next((unit_of_word[word] for word in self.words(header) if word in unit_of_word), "")

    def _match(self, header: str) -> Meaning:
        words = self.words(header)
        if not words:
            return Meaning()
        name, certainty = self._best_rule(words)
        return Meaning(name, certainty, self.unit_in(header, name))

    def _best_rule(self, words: list[str]) -> tuple[str, Certainty]:
        if (name := "_".join(words)) in self._own_names:
            return name, Certainty.OWN_NAME
        if name := self._name_of_word.get("".join(words), ""):
            return name, Certainty.EXACT
        for rule in self.rules:
            if isinstance(rule, Term):
                certainty = self._fit_term(rule, words)
            else:
                certainty = self._fit_phrase(rule, words)
            if certainty:
                return rule.name, certainty
        return "", Certainty.NONE

    def _fit_term(self, term: Term, words: list[str]) -> Certainty:
        others = [word for word in words if self._name_of_word.get(word) != term.name]
        if len(others) == len(words):
            return Certainty.NONE
        harmless = self.fillers if term.beside is None else term.beside
        return Certainty.LIKELY if harmless.issuperset(others) else Certainty.POSSIBLE

    def _fit_phrase(self, phrase: Phrase, words: list[str]) -> Certainty:
        if phrase.form == "bare":
            bare = [word for word in dict.fromkeys(words) if word not in self.fillers]
            units = self._units_by_word.get(phrase.name, {})
            unit = next((word for word in bare if word in units), None)
            texts = [" ".join(bare), " ".join(word for word in bare if word != unit)]
        else:
            texts = ["".join(words) if phrase.form == "joined" else " ".join(words)]
        fits = any(re.fullmatch(phrase.pattern, text) for text in texts)
        return phrase.certainty if fits else Certainty.NONE

    @cached_property
    def _own_names(self) -> frozenset[str]:
        return frozenset(rule.name for rule in self.rules if isinstance(rule, Term))

    @cached_property
    def _name_of_word(self) -> dict[str, str]:
        terms = (rule for rule in self.rules if isinstance(rule, Term))
        return {folded(word): term.name for term in terms for word in term.words.split()}

    @cached_property
    def _units_by_word(self) -> dict[str, dict[str, str]]:
        """Index the units that are one word. Signs and rates, such as €/km, are left out."""
        return {
            name: {folded(unit): unit for unit in units if unit.isalnum()}
            for name, units in self.units.items()
        }


@lru_cache(maxsize=4000)
def _meaning(vocabulary: Vocabulary, header: str) -> Meaning:
    return vocabulary._match(header)
