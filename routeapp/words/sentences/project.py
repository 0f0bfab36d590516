"""What did not carry over to a changed map."""

from routeapp.words.translation import Plural

SENTENCES: dict[str, str | Plural] = {}
