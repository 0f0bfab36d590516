"""The captions and values of a route's and a review's figures."""

from routeapp.words.translation import Plural

SENTENCES: dict[str, str | Plural] = {}
