"""The stages of getting a map, and what is amiss with it."""

from routeapp.words.translation import Plural

SENTENCES: dict[str, str | Plural] = {}
