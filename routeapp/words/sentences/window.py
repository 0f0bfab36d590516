"""The stages of the window's own work."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    "search-starting": translatable("Starting"),
}
