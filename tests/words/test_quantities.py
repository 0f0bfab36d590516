import pytest

from routeapp.words import quantities


@pytest.mark.parametrize(
    ("change", "unit", "text"),
    [(340, "m", "+340 m"), (-1500, "m", "−1.5 km"), (0.4, "m", "none"), (-90, "s", "−2 min")],
)
def test_a_change_is_signed(change, unit, text):
    assert quantities.format_change(change, unit, "none") == text


@pytest.mark.parametrize(
    ("azimuth_deg", "point"), [(0, "north"), (100, "east"), (-40, "north-west"), (350, "north")]
)
def test_compass_points(azimuth_deg, point):
    assert quantities.compass_point(azimuth_deg) == point
