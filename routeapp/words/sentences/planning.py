"""The stages of a search, why it is refused, and where a plan had to give way."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    "compiling": translatable("Compiling the solver (first run only)"),
}
