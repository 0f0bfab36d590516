from dataclasses import replace

import pytest

from routeapp.driving.turning.kinds import TURN_ROUNDS
from routeapp.route.directions import phrases
from routeapp.route.directions.instructions import instructions
from routeapp.route.directions.turns import directions
from routeapp.route.reports.guarantee import guarantee
from routeapp.words.language import PSEUDO, speaking
from tests.maps import Sketch
from tests.planning.helpers import drive


def test_a_figure_of_eight_can_be_read_off_the_directions():
    sketch = Sketch(
        o=(0, 0), a=(100, 0), b=(100, 100), c=(0, 100), d=(0, -90), e=(-90, 0), z=(200, 0)
    )
    sketch.way("o a b c o", oneway="yes", name="North Loop").way("a z", name="Yard Lane")
    sketch.way("o d e o", oneway="yes", name="South Loop")
    route, _ = drive(sketch, "z", collect="kerbside")
    listed = directions(route)
    assert [(direction.text, direction.kerbside) for direction in listed] == [
        ("Leave the depot heading west on Yard Lane", True),
        ("Turn right on to North Loop", True),
        ("Continue on to South Loop", True),
        ("Continue on to North Loop", True),
        ("Continue on to Yard Lane", False),
        ("Arrive at the depot", False),
    ]
    assert sum(direction.length_m for direction in listed) == pytest.approx(route.length_m)


def test_roundabout_exits_are_counted_and_every_stop_is_listed_once():
    ring = {"s": (0, -20), "e": (20, 0), "n": (0, 20), "w": (-20, 0)}
    sketch = Sketch(**ring, **{f"{name}2": (9 * x, 9 * y) for name, (x, y) in ring.items()})
    sketch.way("s e n w s", junction="roundabout")
    for name in ring:
        sketch.way(f"{name} {name}2", name=f"{name.upper()} Road")
    route, _ = drive(sketch, "s2", collect="none", pinned="w2")
    listed = directions(route)
    assert [(direction.message.code, direction.message.arguments) for direction in listed[1:4]] == [
        ("roundabout-exit", {"exit": 3, "street": "W Road"}),
        ("turn-round-at-dead-end", {"street": "W Road"}),
        ("roundabout-exit", {"exit": 1, "street": "S Road"}),
    ]
    assert [stop for direction in listed for stop in direction.stops] == list(
        range(len(route.stops))
    )


@pytest.mark.parametrize("street", ["Elm Street", ""])
def test_each_manoeuvre_has_a_sentence_of_its_own(street):
    both = (False, True)
    bends = ("slight-left", "left", "sharp-left", "slight-right", "right", "sharp-right")
    messages = [
        *(phrases.departure(azimuth_deg, street) for azimuth_deg in range(0, 360, 45)),
        *(
            phrases.turn(kind, street, stays_on=stays_on, at_mini_roundabout=at_mini)
            for kind in ("straight", *bends)
            for stays_on in (both if street else [False])
            for at_mini in both
        ),
        *(phrases.turn_round(kind, street) for kind in TURN_ROUNDS),
        phrases.turn_round("junction", street, at_mini_roundabout=True),
        phrases.roundabout_exit(2, street),
        *(
            phrases.reminder(street, on_roundabout=on_roundabout, is_complete=is_complete)
            for on_roundabout in both
            for is_complete in both
        ),
    ]
    assert len({message.code for message in messages}) == len(messages)
    assert all(message.endswith(street or "an unnamed road") for message in messages)


def test_directions_can_be_worded_in_another_language_than_they_were_made_in():
    route, _ = drive(Sketch(a=(0, 0), b=(500, 0)).way("a b", name="Elm"), "a", collect="kerbside")
    first = instructions(route)[0]
    assert first.in_words == "Leave the depot heading east on Elm. Collect at the kerb"
    with speaking(PSEUDO):
        assert first.in_words == instructions(route)[0].in_words
        assert "Elm" in first.in_words
        assert "depot" not in first.in_words
        assert "kerb" not in first.in_words


def test_the_guarantee_is_rounded_up():
    route, _ = drive(Sketch(a=(0, 0), b=(500, 0)).way("a b"), "a", collect="kerbside")
    loose = replace(route, optimal=False, cost=1012.1, lower_bound=1000)
    assert guarantee(loose) == "at most 1.3% above the best possible"
