"""The options for the week, its clock, and what the planner fixes by hand."""

from argparse import BooleanOptionalAction

from routeapp.cli.arguments.parser import HelpSection
from routeapp.cli.arguments.settings import add_settings
from routeapp.words import tr


def add_week(section: HelpSection) -> None:
    add_settings(section, "fleet.compactness", "fleet.days", "fleet.work_days", "fleet.per_week")
    section.add("--day-zones", "FILE|none", tr("zones with a weekday, or a week A to D"))
    section.add("--day-column", "NAME[,NAME]", tr("the attribute of --day-zones that has them"))
    add_settings(section, "fleet.fractions", "fleet.types")
    text = tr("what tip number N takes, or every tip; may repeat")
    section.add_repeatable("--tip-fractions", "[N=]NAME,...|all", text)
    add_settings(section, "fleet.plan_the_rest")


def add_clock(section: HelpSection) -> None:
    add_settings(
        section, "fleet.start", "fleet.shift_starts", "fleet.break_min", "fleet.break_window"
    )
    text = tr(
        "when tip number N is open, or every tip, as in '{example}'; may repeat",
        example="Mo-Fr 07:00-16:00",
    )
    section.add_repeatable("--tip-hours", "[N=]HOURS|none", text)


def add_changes(section: HelpSection) -> None:
    text = tr(
        "change the truck and day of as little as possible, which is the default; or plan afresh, "
        "this once"
    )
    section.add("--keep-rounds", None, text, action=BooleanOptionalAction)
    text = tr(
        "TO is a truck, a day or both, as in {example}; or {keyword}. AREA is W,S,E,N, FILE or "
        "FILE#ZONE. May repeat",
        example="2,Tue",
        keyword="free",
    )
    section.add_repeatable("--give", "TO=AREA", text)
    text = tr(
        "leave stored rounds as they are: those of a truck, a day, a week or a shift, as in "
        "{example} or '{longer_example}'; or {keyword}. May repeat",
        example="2,Tue",
        longer_example="Tue,week B,shift 2",
        keyword="all",
    )
    section.add_repeatable("--lock", "ROUNDS", text)
    section.add_repeatable("--unlock", "ROUNDS", tr("the reverse; may repeat"))
