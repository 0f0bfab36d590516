"""The stages of a search, and where a plan had to give way."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    # Stages
    "compiling": translatable("Compiling the solver (first run only)"),
    "working-out-costs": translatable("Working out costs and rules"),
    "finding-first-route": translatable("Finding a first route"),
    "simplifying-network": translatable("Simplifying the network"),
    "improving-route": translatable("Improving the route"),
    "computing-bound": translatable("Computing the lower bound"),
    "rounding-to-route": translatable("Rounding to a route"),
    "dividing-work": translatable("Dividing the work"),
    "putting-in-changes": translatable("Putting in the changes"),
    "keeping-limits": translatable("Keeping the limits"),
    "trying-fewer-trucks": translatable("Trying with fewer trucks"),
    "improving-trips": translatable("Improving the trips"),
    "pricing-territories": translatable("Finding what the territories cost"),
    "trying-remedies": translatable("Trying what would help"),
    "stage-at-corners": translatable("Corner: {stage}"),
    "stage-at-kerbside": translatable("Kerbside: {stage}"),
    # Notices on a plan
    "rounds-kept-under-new-settings": translatable(
        "The days and rounds are kept as far as the new settings allow. To make the most of those, "
        "allow some changes, or plan afresh."
    ),
    "todays-rounds-in-rough-order": translatable(
        "The time was too short to put today's rounds in a good order, so their hours, and any "
        "saving on them, are overstated. Route them again with more time."
    ),
    "points-without-todays-round": translatable(
        "Points that are in none of today's rounds, and have joined the nearest: {points:,}."
    ),
    "streets-without-todays-round": translatable(
        "Streets that are in none of today's rounds, and have joined the nearest: {streets:,}."
    ),
    "moved-from-todays-round": translatable(
        "Places that are not in their round of today, as its truck, days or hours do not suit "
        "them: {places:,}."
    ),
    "method-cut-short": translatable(
        "The method '{method}' was cut short, so this result is valid but is not that method's. "
        "Give it more time."
    ),
    "change-keeps-limits": translatable(
        "With nothing else moved, your change costs {change}, and keeps every limit."
    ),
    "change-breaks-limits": translatable(
        "With nothing else moved, your change costs {change}, and breaks these limits: {limits}"
    ),
    "bins-on-the-right": translatable(
        "Streets on which all bins must be put out on the driver's right, as only trucks that "
        "lift on one side can get there, and in one direction: {streets:,}."
    ),
    "bins-on-the-left": translatable(
        "Streets on which all bins must be put out on the driver's left, as only trucks that lift"
        " on one side can get there, and in one direction: {streets:,}."
    ),
    "another-truck-steps-in": translatable(
        "Streets on which another truck steps in, as the one that they were given to cannot "
        "collect there: {streets:,}."
    ),
    "fractions-on-different-days": translatable(
        "Streets with houses whose fractions are collected on different weekdays, for want of "
        "trucks or because their days are fixed so: {streets:,}."
    ),
    "fetched-in-loads": Plural(
        "Places with more waste than a truck holds: {places:,}. The first, {first}, is fetched in"
        " {count} load.",
        "Places with more waste than a truck holds: {places:,}. The first, {first}, is fetched in"
        " {count} loads.",
    ),
}
