"""Weeks with shifts, cycles and many trucks, made by repeating the rounds of a plain fleet."""

from dataclasses import replace

from routeapp.gui.map.shapes.joined_rounds import joined
from routeapp.project.settings.fraction import Fraction
from routeapp.project.week import RoundKey
from tests.handmade_week import plain_fleet

THREE_SHIFTS = ("06:00", "14:00", "22:00")
SUNDAY = 7


def repeated(rounds, **fleet):
    """Make a route of `rounds`, which maps each round key to one of the plain fleet's three."""
    plain = plain_fleet()
    settings = replace(plain.project.settings, fleet=replace(plain.project.settings.fleet, **fleet))
    project = replace(plain.project, settings=settings)
    parts = [(plain.by_truck[index], round_key) for round_key, index in rounds.items()]
    return joined(
        [
            replace(part, project=project, shifts=(replace(part.shifts[0], round_key=round_key),))
            for part, round_key in parts
        ]
    )


def four_weeks():
    """Work from Sunday to Thursday in three shifts. The night's round leaves half an hour late."""
    route = repeated(
        {
            RoundKey(1, SUNDAY, "", "paper"): 0,
            RoundKey(1, 1, "B", "glass", shift=2): 1,
            RoundKey(1, 4, "C", "bulky", shift=3, four_weekly=True): 2,
        },
        work_days="Su-Th",
        shift_starts=THREE_SHIFTS,
        fractions=(
            Fraction("paper"),
            Fraction("glass", fortnightly=True),
            Fraction("bulky", four_weekly=True),
        ),
    )
    *early, late = route.shifts
    return replace(route, shifts=(*early, replace(late, delay_s=1800)))


def several_times_a_week():
    """Make one round on three days, one on two, and one only on Thursday."""
    days_of = {0: (1, 3, 5), 1: (2, 4), 2: (4,)}
    rounds = {RoundKey(n + 1, day): n for n, days in days_of.items() for day in days}
    return repeated(rounds, days=5, start="06:00")


def large_fleet(trucks, days, starts=("06:00",)):
    """Send every truck out in every shift."""
    rounds = {
        RoundKey(truck, day, shift=shift): (truck + shift) % 3
        for truck in range(1, trucks + 1)
        for day in range(1, days + 1)
        for shift in range(1, len(starts) + 1)
    }
    return repeated(rounds, days=days, shift_starts=starts)
