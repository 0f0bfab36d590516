"""The rules that a route breaks."""

from routeapp.words.translation import Plural

SENTENCES: dict[str, str | Plural] = {}
