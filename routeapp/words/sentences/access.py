"""What the map's tags forbid a truck, and at which hours."""

from routeapp.words.translation import Plural

SENTENCES: dict[str, str | Plural] = {}
