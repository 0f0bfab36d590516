"""The stages of the window's own work."""

from routeapp.words.translation import Plural

SENTENCES: dict[str, str | Plural] = {}
