"""The options of `routeapp plan` that start from the town's own rounds, and improve a plan."""

from pathlib import Path

from routeapp.cli.arguments.parser import HelpSection
from routeapp.words import Listing, tr


def add_today(section: HelpSection) -> None:
    text = tr(
        "route each of the town's rounds as it is, and keep that as the baseline. They come from "
        "the column '{column}' of the list or of --edits, or else from the project's traces",
        column="round",
    )
    section.add_flag("--as-today", text)
    section.add("--round-zones", "FILE", tr("likewise, with a zone for each round"), type=Path)
    section.add("--round-column", "NAME", tr("the attribute of --round-zones that names them"))
    text = tr("likewise, as the trucks drove them in these GPS traces; may repeat")
    section.add_repeatable("--round-traces", "FILE", text, type=Path)
    text = tr(
        "improve the stored plan, or today's rounds, with no change of day and at most this "
        "share in other rounds, as in {examples}. 0 only evens out the rounds that overrun",
        examples=Listing(("0.1", "10%"), "or"),
    )
    section.add("--max-changes", "SHARE", text)
