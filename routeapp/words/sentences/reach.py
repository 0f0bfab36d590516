"""Why a street or a point is not served, and what would mend that."""

from routeapp.words.translation import Plural

SENTENCES: dict[str, str | Plural] = {}
