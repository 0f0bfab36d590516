"""The captions and values of a route's and a review's figures."""

from routeapp.words.translation import Plural, translatable

CAPTIONS = {
    # A route's totals.
    "distance": translatable("Distance"),
    "climb": translatable("Climb"),
    "time": translatable("Time"),
    "fuel": translatable("Fuel"),
    "points-served": translatable("Points served"),
    "streets-covered": translatable("Streets covered"),
    "stops": translatable("Stops"),
    "longest-walk": translatable("Longest walk"),
    "mean-walk": translatable("Mean walk"),
    "waste": translatable("Waste"),
    "u-turns": translatable("U-turns"),
    "trips": translatable("Trips"),
    "trucks": translatable("Trucks"),
    "fewest-trucks": translatable("Fewest trucks"),
    "rounds": translatable("Rounds"),
    "days": translatable("Days"),
    "busiest-day": translatable("Busiest day"),
    "shifts": translatable("Shifts"),
    "changed": translatable("Changed"),
    "cost": translatable("Cost"),
    "territories": translatable("Territories"),
    "running-cost": translatable("Running cost"),
    "distance-against-today": translatable("Distance against today"),
    "time-against-today": translatable("Time against today"),
    "trucks-against-today": translatable("Trucks against today"),
    "overruns": translatable("Overruns"),
    # The other columns of the tables of trips and rounds.
    "truck": translatable("Truck"),
    "trip": translatable("Trip"),
    "load": translatable("Load"),
    "day": translatable("Day"),
    "shift": translatable("Shift"),
    "fraction": translatable("Fraction"),
    "from": translatable("From"),
    "to": translatable("To"),
    "round": translatable("Round"),
    "type": translatable("Type"),
    "start": translatable("Start"),
    "break": translatable("Break"),
    "end": translatable("End"),
    # A review's totals.
    "matched": translatable("Matched"),
    "driven": translatable("Driven"),
    "planned": translatable("Planned"),
    "served": translatable("Served"),
    "missed": translatable("Missed"),
    "unknown": translatable("Unknown"),
    "gaps": translatable("Gaps"),
    "passed-twice": translatable("Passed twice"),
    "rules-broken": translatable("Rules broken"),
    "co2": translatable("CO₂"),
}
"""By the name of the figure."""

SENTENCES: dict[str, str | Plural] = {
    "figure-climb": translatable("{climb_m:,.0f} m"),
    "figure-no-heights": translatable("no heights"),
    "figure-part-of-whole": translatable("{part:,} of {whole:,}"),
    "figure-streets": Plural("{count:,} street", "{count:,} streets"),
    "figure-points": Plural("{count:,} point", "{count:,} points"),
    "figure-range": translatable("{least} to {most}"),
    "figure-u-turns": translatable("{total:,} ({commonest})"),
    "figure-trucks-proven": translatable("{trucks:,}: no plan has fewer"),
    "figure-trucks-bound": translatable("at least {trucks:,}"),
    "figure-busiest-day": translatable("{day}, {above_mean:.1%} above the mean"),
    "figure-changed": translatable("the truck or day of {jobs}"),
    "figure-unchanged": translatable("no truck or day"),
    "figure-changes": translatable("{kinds}"),
    "figure-changed-day": translatable("the day of {jobs}"),
    "figure-changed-week": translatable("the week of {jobs}"),
    "figure-changed-truck": translatable("the truck of {jobs}"),
    "figure-as-today": translatable("the same"),
    "figure-less-than-today": translatable("{amount} less ({share:.1%})"),
    "figure-more-than-today": translatable("{amount} more ({share:.1%})"),
    "figure-fewer-trucks": Plural("{count:,} fewer", "{count:,} fewer"),
    "figure-more-trucks": Plural("{count:,} more", "{count:,} more"),
    "figure-overruns": Plural("{part:,} of {count:,} round", "{part:,} of {count:,} rounds"),
    "figure-no-overruns": translatable("none"),
    "figure-overruns-and-today": translatable("{now}, against {today:,} today"),
    "figure-territories-price": translatable("add at least {share:.1%} to the cost"),
    "figure-territories-free": translatable("no cheaper plan found without them"),
    "figure-money": translatable("{amount:,.2f}"),
    "figure-money-rounded": translatable("{amount:,.0f}"),
    "figure-money-a-week": translatable("{money} a week"),
    "figure-money-each-round-once": translatable("{money}, each round once"),
    # A round's day and times.
    "round-short-day-in-week": translatable("{day} {week}"),
    "round-times-with-break": translatable("{period}, break {break_period}"),
    # What is proven of a route's cost.
    "guarantee-optimal": translatable("proven the best possible"),
    "guarantee-optimal-for-one-truck": translatable("proven the best possible for one truck"),
    "guarantee-gap": translatable("at most {percent:,.1f}% above the best possible"),
    "guarantee-gap-for-one-truck": translatable(
        "at most {percent:,.1f}% above the best possible for one truck"
    ),
    "guarantee-none": translatable("how near the best possible is not known"),
    "guarantee-none-for-one-truck": translatable(
        "how near the best possible is not known for one truck"
    ),
    "guarantee-rules-broken": translatable(
        "breaks some rules, so how near the best possible is not known"
    ),
}
