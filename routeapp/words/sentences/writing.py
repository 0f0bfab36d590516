"""The stages of writing and printing a route."""

from routeapp.words.translation import Plural

SENTENCES: dict[str, str | Plural] = {}
