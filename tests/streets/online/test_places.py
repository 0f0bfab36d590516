import json

import pytest
import shapely

from routeapp.errors import InputError, ServiceError
from routeapp.streets.online.places import search_places
from tests.loopback import Answer


def match(kind, geometry):
    box = ["44.84", "45.16", "8.84", "9.16"]
    fields = {"display_name": "Città, Italia", "lat": "45", "lon": "9", "boundingbox": box}
    return {**fields, "addresstype": kind, "geojson": geometry}


def search(server, body, name="Città"):
    server.script("/search", Answer(body if isinstance(body, str | bytes) else json.dumps(body)))
    return search_places(name, server.services())


def test_an_outline_is_kept_and_a_point_gets_a_box(server):
    outline = shapely.box(9, 45, 9.1, 45.1)
    point = {"type": "Point", "coordinates": [9, 45]}
    matches = [
        match("city_district", outline.__geo_interface__),
        match("city", point),
        match("shop", point),
    ]
    district, city, shop = search(server, matches, " Città  &  co ")
    assert server.seen[0].fields["q"] == "Città & co"
    assert (district.name, district.kind, district.outlined) == (
        "Città, Italia",
        "city district",
        True,
    )
    assert district.area.equals(outline)
    assert district.area_km2 == pytest.approx(7.88 * 11.11, rel=0.01)
    assert [city.area_km2, shop.area_km2] == pytest.approx([25, 1.44], rel=0.01)
    assert not city.outlined
    assert city.area.contains(shapely.Point(9, 45))


def test_no_match_and_no_name(server):
    with pytest.raises(InputError, match="No place is called 'Città'"):
        search(server, "[\n\n]")
    with pytest.raises(InputError, match="empty"):
        search(server, "[]", "  ")
    assert len(server.seen) == 1


@pytest.mark.parametrize("body", ["<html>", '[{"lat": "4', "{}", "[1]", '[{"lat": "x", "lon": 1}]'])
def test_a_reply_of_the_wrong_kind(server, body):
    with pytest.raises(ServiceError, match="Nominatim"):
        search(server, body)


def test_at_most_one_request_a_second_retries_included(server):
    server.script("/search", Answer(status=503), Answer("[]"))
    with pytest.raises(InputError):
        search_places("a", server.services())
    assert server.seen[1].time_s - server.seen[0].time_s > 0.9


def test_real_reply_with_outlines(server, data):
    town, street, *_ = search(
        server, (data / "saved/nominatim-piedmont-polygons.json").read_bytes()
    )
    assert (town.outlined, street.outlined) == (True, False)
    assert [town.area_km2, street.area_km2] == pytest.approx([4.4, 1.44], rel=0.02)


def test_real_reply_with_boxes_only(server, data):
    city, state, _ = search(server, (data / "saved/nominatim-salzburg.json").read_bytes())
    assert (city.kind, state.kind) == ("city", "state")
    assert city.area.bounds == (12.9856478, 47.7512115, 13.1275256, 47.8543925)
