"""What became of a user's file, and the stages of reading it."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    "reading-list": translatable("Reading the list"),
}
