"""What a review of GPS traces finds, and its stages."""

from routeapp.words.translation import Plural

SENTENCES: dict[str, str | Plural] = {}
