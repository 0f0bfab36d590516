import pytest

from routeapp.streets.access import Vehicle, node_access, way_access

TRUCK = Vehicle(26, 3.6, 2.5)


def parsed(text):
    return dict(pair.split("=", 1) for pair in text.split("|") if pair)


def verdict(access):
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
        ("maxweight=7.5|maxweight:conditional=none @ (22:00-06:00)", "closed"),
        ("hgv:conditional=no @ (weight>7.5)", "closed"),
        ("hgv:conditional=no @ (weight>30)", "open"),
        ("hgv:conditional=no @ (22:00-06:00)", "open"),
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
    ],
)
def test_nodes(tags, expected):
    assert verdict(node_access(parsed(tags), TRUCK)) == expected


def test_the_reason_names_the_limit_and_the_truck():
    access = way_access({"highway": "primary", "maxheight": "10'"}, TRUCK, True)
    assert access.closed == "height limit 3.05 m, and the truck has 3.6 m"
