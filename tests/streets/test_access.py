import re

import pytest

from routeapp.streets.access import NODE_KEYS, Access, Vehicle, is_public, node_access, way_access
from routeapp.streets.access.table import LIMITS, OBSTACLES
from routeapp.streets.access.timed_bans import Seasons, Sign, TimedBan, bans_in_words
from routeapp.streets.tags import is_kept
from routeapp.words.language import PSEUDO, speaking
from tests.words.messages import codes_in

TRUCK = Vehicle(26, 3.6, 2.5)


def parsed(text):
    return dict(pair.split("=", 1) for pair in text.split("|") if pair)


def in_words(access):
    return access._replace(timed_bans=bans_in_words(access.timed_bans))


def verdict(access):
    assert not access.timed_bans
    return "closed" if access.closed else "restricted" if access.restricted else "open"


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("", "open"),
        ("access=no", "closed"),
        ("access=private", "closed"),
        ("hgv=no", "closed"),
        ("motor_vehicle=agricultural;forestry", "closed"),
        ("access=no|hgv=yes", "open"),
        ("access=yes|vehicle=no|motor_vehicle=destination", "restricted"),
        ("hgv=destination", "restricted"),
        ("hgv=no;delivery", "restricted"),
        ("hgv=unknown|access=no", "closed"),
        ("maxweight=7.5", "closed"),
        ("maxweight=26", "open"),
        ("maxweightrating:hgv=12", "closed"),
        ("maxweight=7.5|maxweight:hgv=none", "open"),
        ("maxweight=7.5|maxweight:conditional=none @ destination", "restricted"),
        ("hgv:conditional=no @ (weight>7.5)", "closed"),
        ("hgv:conditional=no @ (weight>30)", "open"),
        ("hgv=no|hgv:conditional=yes @ delivery", "restricted"),
        ("hgv:forward:conditional=no @ (weight>7.5)", "closed"),
        ("hgv:conditional=no @ (weight>=26)", "closed"),
        ("maxweight=7.5|maxweight:hgv=signed", "closed"),
        ("maxheight=11'", "closed"),
        ("maxheight=12'", "open"),
        ("maxheight=default|maxheight:physical=3", "closed"),
        ("maxwidth=2.2", "closed"),
        ("width=2", "closed"),
        ("oneway=reversible", "closed"),
        ("highway=service", "closed"),
        ("highway=pedestrian|access=yes", "closed"),
        ("highway=pedestrian|motor_vehicle=delivery", "restricted"),
        ("maxlength=8", "closed"),
        ("maxlength=10", "open"),
        ("maxlength:hgv=30'", "closed"),
        ("maxaxleload=8", "closed"),
        ("maxaxleload=11.5", "open"),
        ("maxaxleload=8|maxaxleload:conditional=none @ delivery", "restricted"),
        ("maxaxles=2", "closed"),
        ("maxaxles=3", "open"),
        ("maxgcweight=18", "closed"),
        ("maxweight=40|maxweight:conditional=none @ destination", "open"),
        ("maxweight:hgv=7.5|maxweight:conditional=none @ destination", "restricted"),
        ("maxweight=7.5|maxweight:destination=none", "restricted"),
        ("maxweight=7.5|maxweight:conditional=12 @ delivery", "closed"),
        ("maxheight=below_default", "closed"),
        ("maxheight=below_default|maxheight:physical=3.8", "open"),
        ("maxheight=default", "open"),
        ("motorcar=no", "closed"),
        ("motorcar=no|motor_vehicle=yes", "closed"),
        ("motorcar=no|hgv=yes", "open"),
        ("motorcar=no|hgv=delivery", "restricted"),
        ("motorcar=destination", "restricted"),
        ("motorcar=yes|motor_vehicle=no", "closed"),
        ("goods=no", "closed"),
        ("goods=no|hgv=yes", "open"),
        ("goods=yes|vehicle=no", "closed"),
        ("access=hov", "closed"),
        ("hgv=unsuitable", "closed"),
        ("hov=designated", "closed"),
        ("hov=designated|hgv=yes", "open"),
        ("hov=designated|hov:lanes=yes", "open"),
        ("hov=yes", "open"),
        ("hazmat=no", "open"),
        ("ford=yes", "closed"),
        ("ford=no", "open"),
        ("impassable=yes", "closed"),
        ("status=impassable", "closed"),
        ("smoothness=impassable|hgv=yes", "closed"),
        ("smoothness=very_horrible", "closed"),
        ("smoothness=very_bad", "open"),
        ("construction=yes", "closed"),
        ("construction=minor", "open"),
        ("disused=yes", "closed"),
        ("hgv:conditional=no @ (length>8)", "closed"),
        ("hgv:conditional=no @ (axleload>12)", "open"),
        ("hgv=no|hgv:conditional=yes @ (weight<30)", "open"),
        ("hgv:conditional=no @ (weight>7.5); yes @ (weight>20)", "open"),
        ("hgv:conditional=yes @ (weight>20); no @ (weight>7.5)", "closed"),
        ("hgv:conditional=no @ (weight>7.5); yes @ delivery", "restricted"),
        ("hgv:conditional=no @ (07:00-19:00 AND weight>30)", "open"),
        ("hgv:conditional=destination @ (07:00-19:00)", "restricted"),
        ("hgv:conditional=no @ (00:00-24:00)", "closed"),
        ("hgv:conditional=no @ hazmat", "open"),
        ("hgv=no|hgv:conditional=yes @ permit", "closed"),
        ("hgv=yes|access:conditional=no @ (07:00-19:00)", "open"),
        ("access:conditional=no @ (2016 Apr 25 - 2016 Sep 26)", "open"),
        ("maxweight:conditional=30 @ (22:00-06:00)", "open"),
        ("oneway=yes", "open"),
        ("oneway=-1", "open"),
        ("oneway:conditional=-1 @ (weight>7.5)", "closed"),
        ("oneway:hgv=no|oneway:conditional=-1 @ (07:00-09:00)", "open"),
        ("highway=track|hgv:conditional=no @ (07:00-09:00)", "closed"),
        ("hgv:conditional=@ ( ;; @", "open"),
    ],
)
def test_ways(tags, expected):
    tags = {"highway": "residential"} | parsed(tags)
    assert verdict(way_access(tags, TRUCK, True)) == expected


@pytest.mark.parametrize("tag", ["hgv:backward=no", "maxweight:backward=3.5"])
def test_a_ban_in_one_direction(tag):
    tags = {"highway": "residential"} | parsed(tag)
    assert [verdict(way_access(tags, TRUCK, side)) for side in (True, False)] == ["open", "closed"]


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ("barrier=bollard", "closed"),
        ("barrier=block", "closed"),
        ("barrier=bollard|motor_vehicle=destination", "restricted"),
        ("barrier=bollard|bollard=rising", "restricted"),
        ("barrier=gate", "restricted"),
        ("barrier=gate|access=private", "closed"),
        ("barrier=gate|locked=yes", "closed"),
        ("barrier=height_restrictor|maxheight=2.1", "closed"),
        ("barrier=toll_booth", "open"),
        ("barrier=cattle_grid", "open"),
        ("barrier=ditch", "closed"),
        ("barrier=never_heard_of", "closed"),
        ("barrier=ditch|hgv=yes", "restricted"),
        ("barrier=gate;bollard", "closed"),
        ("barrier=gate;cattle_grid", "restricted"),
        ("barrier=gate|motorcar=no", "closed"),
        ("barrier=no", "open"),
        ("barrier=kerb", "closed"),
        ("barrier=kerb|kerb=lowered", "open"),
        ("barrier=kerb|highway=crossing", "open"),
        ("barrier=height_restrictor", "closed"),
        ("barrier=height_restrictor|access=yes", "closed"),
        ("barrier=height_restrictor|maxheight=4", "open"),
        ("maxheight=below_default", "closed"),
        ("maxlength=8", "closed"),
        ("maxaxleload=8", "closed"),
        ("ford=yes", "closed"),
        ("access=no", "closed"),
        ("access=no|hgv=yes", "open"),
        ("access=yes", "open"),
        ("access=yes|disused=yes", "open"),
    ],
)
def test_nodes(tags, expected):
    assert verdict(node_access(parsed(tags), TRUCK)) == expected


def test_the_reason_names_the_limit_and_the_truck():
    access = way_access({"highway": "primary", "maxheight": "10'"}, TRUCK, True)
    assert access.closed == "height limit 3.05 m, and the truck has 3.6 m"
    assert codes_in(access.closed) == ["truck-over-limit-in-metres", "sign-height-limit"]


def test_a_timed_ban_keeps_what_it_forbids_the_maps_own_hours_and_its_exceptions():
    tags = parsed("highway=primary|maxweight:conditional=7.5 @ (Mo-Fr AND wet); none @ We")
    times = "Mo-Fr", Seasons(("ban-when-wet",))
    ban = TimedBan(Sign("sign-weight-limit", 7.5), times, exceptions=(("We",),))
    assert way_access(tags, TRUCK, True) == Access(restricted=True, timed_bans=(ban,))
    assert ban.message == "weight limit 7.5 t Mo-Fr when wet except We"
    with speaking(PSEUDO):
        assert not {"weight", "wet", "except"} & set(re.findall("[a-z]+", ban.message))


@pytest.mark.parametrize(
    ("tags", "hours"),
    [
        ("hgv:conditional=no @ (Mo-Fr 07:00-19:00)", "no trucks Mo-Fr 07:00-19:00"),
        ("motorcar:conditional=no @ Sa 08:00-14:00; Su", "no trucks Sa 08:00-14:00; Su"),
        ("access:conditional=no @ (7:30-19:00 AND weight>7.5)", "no trucks 7:30-19:00"),
        ("access:conditional=no @ (Sa; PH) AND (length>8)", "no trucks Sa; PH"),
        ("access:conditional=no @ (2016 Apr 25-2099 May 1)", "no trucks 2016 Apr 25-2099 May 1"),
        ("access:conditional=no @ winter", "no trucks in winter"),
        ("hgv=no|hgv:conditional=delivery @ (06:00-11:00)", "no trucks except 06:00-11:00"),
        ("vehicle=no|hgv:conditional=yes @ (delivery AND Mo)", "no trucks except Mo"),
        ("hgv=no|hgv:conditional=yes @ Mo; destination @ Th", "no trucks except Mo and Th"),
        ("highway=pedestrian|vehicle:conditional=yes @ Mo", "no trucks except Mo"),
        ("highway=pedestrian|access:conditional=delivery @ Mo", "no trucks except Mo"),
        ("hgv:conditional=no @ Mo-Fr; yes @ We", "no trucks Mo-Fr except We"),
        ("hgv:conditional=yes @ We; no @ Mo-Fr", "no trucks Mo-Fr"),
        ("hgv:conditional=no @ Su|motorcar=yes", "no trucks Su"),
        ("maxweight:conditional=7.5 @ (22:00-06:00)", "weight limit 7.5 t 22:00-06:00"),
        (
            "maxweight=7.5|maxweight:conditional=none @ (22:00-06:00)",
            "weight limit 7.5 t except 22:00-06:00",
        ),
        (
            "maxlength:conditional=8 @ Sa|hgv:conditional=no @ Su",
            "no trucks Su; length limit 8 m Sa",
        ),
    ],
)
def test_a_rule_that_holds_at_some_times_gives_its_hours(tags, hours):
    tags = {"highway": "residential"} | parsed(tags)
    for as_drawn in (True, False):
        assert in_words(way_access(tags, TRUCK, as_drawn)) == ("", True, hours)


@pytest.mark.parametrize(
    ("tags", "forward", "backward"),
    [
        ("oneway:conditional=yes @ (07:00-09:00)", "", "one-way against you 07:00-09:00"),
        (
            "oneway:conditional=yes @ (17:00-20:00); -1 @ (07:00-10:00)",
            "one-way against you 07:00-10:00",
            "one-way against you 17:00-20:00",
        ),
        (
            "oneway=yes|oneway:conditional=-1 @ Su",
            "one-way against you Su",
            "one-way against you except Su",
        ),
        (
            "oneway=reversible|oneway:conditional=yes @ Mo; -1 @ Tu",
            "one-way against you except Mo",
            "one-way against you except Tu",
        ),
        ("hgv:backward:conditional=no @ Su", "", "no trucks Su"),
    ],
)
def test_hours_in_each_direction(tags, forward, backward):
    tags = {"highway": "residential"} | parsed(tags)
    for as_drawn, hours in ((True, forward), (False, backward)):
        assert in_words(way_access(tags, TRUCK, as_drawn)) == ("", bool(hours), hours)


@pytest.mark.parametrize(
    ("tags", "hours"),
    [
        ("barrier=gate|access:conditional=no @ (sunset-sunrise)", "no trucks sunset-sunrise"),
        ("barrier=bollard|hgv:conditional=delivery @ 06:00-11:00", "no trucks except 06:00-11:00"),
        ("maxweight:conditional=7.5 @ Su", "weight limit 7.5 t Su"),
    ],
)
def test_hours_at_a_node(tags, hours):
    assert not NODE_KEYS.isdisjoint(parsed(tags))
    assert in_words(node_access(parsed(tags), TRUCK)) == ("", True, hours)


@pytest.mark.parametrize(
    ("tags", "public"),
    [
        ("motorcar=no", True),
        ("access=hov", True),
        ("hgv=no", True),
        ("ford=yes", True),
        ("access=private", False),
        ("access=no|motorcar=yes", False),
        ("access=no|vehicle=allowed", False),
        ("access=no|access:conditional=yes @ delivery", True),
        ("access=no|access:conditional=yes @ (06:00-11:00)", False),
        ("highway=pedestrian|vehicle:conditional=delivery @ (06:00-11:00)", False),
        ("highway=pedestrian|vehicle=delivery", True),
    ],
)
def test_which_ways_are_public_is_fixed_since_street_ids_depend_on_it(tags, public):
    assert is_public({"highway": "residential"} | parsed(tags)) is public


def test_every_key_of_the_table_is_kept_when_a_map_is_read():
    limits = [key for limit in LIMITS for key in limit.keys]
    keys = [*NODE_KEYS, *limits, *(obstacle.key for obstacle in OBSTACLES)]
    assert [key for key in keys if not is_kept(key)] == []
