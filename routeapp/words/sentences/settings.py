"""What each setting is called, and what it does."""

from routeapp.words.translation import Plural

SENTENCES: dict[str, str | Plural] = {}
