"""What a planner is told about a route that breaks no rule."""

from routeapp.words.translation import Plural

SENTENCES: dict[str, str | Plural] = {}
