"""The options of `routeapp plan` for the week, its clock, and what the planner fixes by hand."""

from argparse import ArgumentParser, BooleanOptionalAction

from routeapp.project.settings.fleet import USUAL_COMPACTNESS


def add_week(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("territories, days and truck types").add_argument
    text = f"give up cost for compact territories (default {USUAL_COMPACTNESS:g})"
    add("--compactness", type=float, metavar="0..1", help=text)
    add("--days", type=int, metavar="N", help="the working days, from Monday on (default 1)")
    text = "the working days by name, as in Su-Th or Mon,Wed,Fri"
    add("--work-days", metavar="DAYS|none", help=text)
    text = "collections a week, where a street, a point or a fraction does not say (default 1)"
    add("--per-week", metavar="N|daily|none", help=text)
    add("--day-zones", metavar="FILE|none", help="zones with a weekday, or a week A to D")
    add("--day-column", metavar="NAME[,NAME]", help="the attribute of --day-zones that has them")
    text = (
        "a kind of waste with rounds of its own, as in glass,80,fortnightly. HOW_OFTEN is also "
        "weekly, four-weekly, daily, or such as 2x. May repeat"
    )
    add("--fraction", action="append", metavar="NAME[,KG_PER_KM][,HOW_OFTEN]|none", help=text)
    add("--fleet", dest="fleet_file", metavar="FILE|none", help="truck types: CSV, .xlsx or JSON")
    text = "what tip number N takes, or every tip; may repeat"
    add("--tip-fractions", action="append", default=[], metavar="[N=]NAME,...|all", help=text)
    text = "plan all that can be done and list what cannot, in place of refusing"
    add("--plan-the-rest", action=BooleanOptionalAction, help=text)

    add = parser.add_argument_group("the clock").add_argument
    add("--start", metavar="HH:MM|none", help="when the trucks leave the depot")
    text = "when each of a truck's two or three shifts starts, as in 06:00,14:00"
    add("--shift-starts", metavar="HH:MM,...|none", help=text)
    add("--break", dest="break_min", type=float, metavar="MINUTES", help="the crew's; 0 for none")
    text = "when it may begin (default 3 to 5 hours after the start)"
    add("--break-window", metavar="HH:MM-HH:MM|none", help=text)
    text = "when tip number N is open, or every tip, as in 'Mo-Fr 07:00-16:00'; may repeat"
    add("--tip-hours", action="append", default=[], metavar="[N=]HOURS|none", help=text)

    add = parser.add_argument_group("changing a plan").add_argument
    text = "change the truck and day of as little as possible (default on)"
    add("--keep-rounds", action=BooleanOptionalAction, help=text)
    text = (
        "TO is a truck, a day or both, as in 2,Tue; or free. AREA is W,S,E,N, FILE or FILE#ZONE. "
        "May repeat"
    )
    add("--give", action="append", default=[], metavar="TO=AREA", help=text)
    text = (
        "leave stored rounds as they are: those of a truck, a day, a week or a shift, as in 2,Tue "
        "or 'Tue,week B,shift 2'; or all. May repeat"
    )
    add("--lock", action="append", default=[], metavar="ROUNDS", help=text)
    add("--unlock", action="append", default=[], metavar="ROUNDS", help="the reverse; may repeat")
