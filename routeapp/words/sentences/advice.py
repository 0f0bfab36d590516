"""What a planner is told about a route that breaks no rule."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    # What can be reached.
    "no-street-to-collect": translatable("No street is to be collected."),
    "no-street-to-collect-in-district": translatable(
        "No street in the district is to be collected."
    ),
    "depot-reaches-little": Plural(
        "The depot reaches only a small part of the map: {served:,} of {count:,} street can be "
        "served. Move the depot, or see why the others are out of reach.",
        "The depot reaches only a small part of the map: {served:,} of {count:,} streets can be "
        "served. Move the depot, or see why the others are out of reach.",
    ),
    "streets-out-of-reach": translatable(
        "Streets out of reach, and not collected: {missed:,} of {wanted:,}."
    ),
    "dead-ends-served-from-mouth": translatable(
        "Dead ends that are served from their mouth, as they are too narrow to turn in and over "
        "{limit} to reverse along: {streets:,} ({names})."
    ),
    # The depot, tips and pinned stops.
    "depot-moved": translatable(
        "The depot was moved {distance}, to the nearest road that can be used."
    ),
    "tip-moved": translatable(
        "The tip at {location} was moved {distance}, to the nearest road that can be used."
    ),
    "pinned-stop-moved": translatable(
        "The pinned stop at {location} was moved {distance}, to the nearest road that can be used."
    ),
    "own-road-to-depot": translatable(
        "Private or service road that is driven to reach your own depot: {length}."
    ),
    "own-road-to-depot-or-tip": translatable(
        "Private or service road that is driven to reach your own depot or tip: {length}."
    ),
    "own-gate-to-depot": translatable(
        "A private or locked gate is passed to reach your own depot."
    ),
    "own-gate-to-depot-or-tip": translatable(
        "A private or locked gate is passed to reach your own depot or tip."
    ),
    # Points.
    "points-not-served": translatable("Points not served, {status}: {points:,} of {total:,}."),
    "points-too-far-to-walk": translatable(
        "Points not served, too far to walk: {points:,} of {total:,}. A longer walking limit would "
        "serve more."
    ),
    "points-with-doubtful-address": translatable(
        "Points whose address is a doubtful match: {points:,}."
    ),
    "points-collected-as-fraction": translatable(
        "Points that name no fraction, and are collected as {fraction}: {points:,} (first {first}, "
        "{origin})."
    ),
    "points-collected-as-one-fraction": translatable(
        "Points that name no fraction, and are collected as one: {points:,} (first {first}, "
        "{origin})."
    ),
    "point-not-on-route": translatable("The route does not collect it."),
    "streets-without-points": translatable(
        "Residential streets that have no points, and are not collected: {streets:,}. If the "
        "points are not all there, those streets can get the guess per kilometre."
    ),
    # The district and the map.
    "streets-along-boundary": translatable(
        "Streets along the district's boundary, all of which are collected: {streets:,}."
    ),
    "streets-across-boundary": translatable(
        "Streets across the district's boundary, of which the inside is collected: {streets:,}."
    ),
    "road-class-switched-off": translatable(
        "Roads of the class {road_class} are switched off, and not collected: {length}."
    ),
    "map-counts-as-flat": translatable("This map has no heights, so every street counts as flat."),
    "streets-count-as-flat": translatable(
        "Streets that lack heights, and count as flat there: {streets:,}."
    ),
    "turn-restrictions-skipped": translatable(
        "Turn restrictions skipped as malformed or incomplete: {restrictions:,}."
    ),
    # What has no effect until something else is set.
    "unused-days": translatable(
        "Days are passed over, and all is collected once, until a number of days is set."
    ),
    "unused-weekdays": translatable(
        "Weekdays and times a week are passed over until a number of days is set."
    ),
    "unused-hours": translatable("Hours are not kept until a start time is set."),
    "unused-fractions": translatable(
        "All fractions go into one truck until a capacity or a shift is set."
    ),
    "unused-assignments": translatable(
        "What is given to a truck goes with the rest until a capacity or a shift is set."
    ),
    "unused-tips": translatable("The tips are not visited until a capacity or a shift is set."),
    "unused-trucks": translatable("One truck takes everything until a capacity or a shift is set."),
    # The way that one route takes.
    "work-left-out": translatable(
        "Left out, so that the rest could be planned: {work}. The first is {first}. {reason}"
    ),
    "route-drives-timed-streets": translatable("The route has to drive {names}: {hours}."),
    "route-turns-at-map-edge": translatable(
        "Streets that leave the map, on which the truck must find its own place to turn: "
        "{turns:,}. A larger map would show the way."
    ),
    "long-walk-without-limit": translatable(
        "The longest walk to a stop is {longest} (stops with a walk of over {usual}: {stops:,}). A "
        "walking limit would shorten it."
    ),
    "long-walk-with-limit": translatable(
        "The longest walk to a stop is {longest} (stops with a walk of over {usual}: {stops:,}). A "
        "lower walking limit would shorten it."
    ),
    # A route that may be far from the best.
    "gap-unknown": translatable(
        "The search ended before it could tell how near the best possible this route is."
    ),
    "gap-wide": translatable(
        "This route is only known to be at most {percent:,.1f}% above the best possible."
    ),
    "gap-try-best-method": translatable("The method 'best' usually finds a cheaper one."),
    "gap-let-it-run": translatable(
        "A cheaper one may be found if you plan again and let it run for longer."
    ),
    "gap-allow-more-time": translatable(
        "A cheaper one may be found if you plan again and allow it more time."
    ),
    "gap-weak-for-carried-points": translatable(
        "Where points are carried to stops, less can be proven, the more so with long walks: the "
        "route may be much better than this figure."
    ),
}
