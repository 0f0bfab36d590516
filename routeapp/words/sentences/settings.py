"""The limits of settings, and the stages of the command line."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    "method-size": translatable("{method} {vertices:,}"),
    "not-a-truck-number": translatable("'{text}' is not a truck's number. They count from 1"),
    "planning-for-review": translatable("The plan: {stage}"),
    "planning-catch-up-round": translatable("The catch-up round: {stage}"),
    "writing-output-file": translatable("Writing {path}"),
}
