import pytest

from routeapp.errors import InputError
from routeapp.formats.reading.coordinates import parse_box, parse_location


@pytest.mark.parametrize(
    "text",
    [
        *("-33.51,18.425", " -33.51 , 18.425 ", "-33.51 18.425", "(-33.51, 18.425)"),
        *("[−33.51; +18.425]", "-33,51; 18,425", "-33,51 18,425", "-33,51, 18,425"),
        *("33.51S 18.425E", "33.51° S, 18.425° E", "S33.51 E18.425", "18.425e 33.51s"),
        *("33°30'36\"S 18°25'30\"E", "33°30′36″S18°25′30″E", "S 33 30.6 E 18 25.5"),
        *("-33°30.6', 18°25.5'", "geo:-33.51,18.425", "lon=18.425, lat=-33.51"),
    ],
)
def test_positions_as_people_paste_them(text):
    location = parse_location(text)
    assert (location.lat, location.lon) == pytest.approx((-33.51, 18.425))


@pytest.mark.parametrize(
    "text", ["", "43.7", "Monaco", "1,2,3", "43 44 7", "43N 7N", "-43S 7E", "43°70' 7°", "nan,nan"]
)
def test_what_is_no_clear_position_is_refused(text):
    with pytest.raises(InputError, match="not one clear position"):
        parse_location(text)


def test_a_longitude_in_first_place_is_pointed_out():
    with pytest.raises(InputError, match="latitude first"):
        parse_location("139.7,35.66")


def test_boxes():
    assert parse_box("[-7.5, 43, -7.25, 44]").bounds == (-7.5, 43, -7.25, 44)
    assert parse_box("179.5,-17,-179.5,-16").area == 1
    for text in ("1,2,3", "8,43,7,44", "7,44,8,43", "7,43,8,95"):
        with pytest.raises(InputError):
            parse_box(text)
