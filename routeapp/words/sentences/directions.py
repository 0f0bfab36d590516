"""What a driver is told at each turn and stop."""

from routeapp.words.translation import Plural

SENTENCES: dict[str, str | Plural] = {}
