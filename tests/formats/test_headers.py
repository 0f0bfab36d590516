import pytest

from routeapp.formats.reading.district.attributes import DAY_ZONE_HEADERS
from routeapp.formats.reading.points.vocabulary import POINT_HEADERS
from routeapp.formats.reading.street_table import STREET_TABLE
from routeapp.formats.reading.traces.columns import TRACE_HEADERS
from routeapp.formats.reading.truck_columns import TRUCK_HEADERS
from routeapp.formats.tables.headers import (
    Certainty,
    Meaning,
    Phrase,
    Term,
    Vocabulary,
    headers_like,
    plain_name,
)

FRUIT = Vocabulary(
    rules=(
        Phrase("count", "how many( .*)?"),
        Term("weight_kg", "weight größe"),
        Term("name", "fruit", beside=frozenset({"latin"})),
        Phrase("price", "price", form="bare"),
        Phrase("id", ".+id", Certainty.POSSIBLE, "joined"),
    ),
    fillers=frozenset({"net", "t"}),
    units={"weight_kg": ("kg", "t"), "price": ("eur", "€/kg")},
    replacements={"€": " eur "},
    synonyms={"cost": "price"},
)


@pytest.mark.parametrize(
    ("header", "name"),
    [
        (" Fixed cost (m) ", "fixed_cost_m"),
        ("houseNumber", "house_number"),
        ("nTrucks", "n_trucks"),
        ("Weight kG", "weight_kg"),
        ("STREETNAME1", "streetname_1"),
        ("Volume_M³", "volume_m3"),
        ("capacity_m3", "capacity_m3"),
        ("Ｈöhe", "hohe"),
        ("#", ""),
    ],
)
def test_spellings_of_a_header_become_one(header, name):
    assert plain_name(header) == name


@pytest.mark.parametrize(
    ("header", "meaning"),
    [
        ("Weight (kg)", Meaning("weight_kg", Certainty.OWN_NAME, "kg")),
        ("GRÖSSE", Meaning("weight_kg", Certainty.EXACT)),
        ("Net weight [t]", Meaning("weight_kg", Certainty.LIKELY, "t")),
        ("Weight of the box", Meaning("weight_kg", Certainty.POSSIBLE)),
        ("Latin fruit", Meaning("name", Certainty.LIKELY)),
        ("Net fruit", Meaning("name", Certainty.POSSIBLE)),
        ("How many fruit", Meaning("count", Certainty.LIKELY)),
        ("Net cost, price in", Meaning()),
        ("Net cost (€)", Meaning("price", Certainty.LIKELY, "eur")),
        ("Box ID", Meaning("id", Certainty.POSSIBLE)),
        ("", Meaning()),
    ],
)
def test_the_first_rule_that_fits_decides(header, meaning):
    assert FRUIT.meaning(header) == meaning


@pytest.mark.parametrize(
    ("vocabulary", "header", "name", "unit"),
    [
        (POINT_HEADERS, "properties.address.houseNumber", "number", ""),
        (POINT_HEADERS, "TIMEWINDOWSTART1", "earliest", ""),
        (POINT_HEADERS, "volume_m3", "volume_l", "m3"),
        (TRACE_HEADERS, "GPS date time", "time", ""),
        (TRACE_HEADERS, "deviceId", "vehicle", ""),
        (TRUCK_HEADERS, "capacity.kg", "capacity_kg", "kg"),
        (TRUCK_HEADERS, "Payload (l)", "capacity_m3", "l"),
        (TRUCK_HEADERS, "€/km", "km_cost", ""),
        (STREET_TABLE.vocabulary, "Waste in t", "waste_kg", "t"),
        (DAY_ZONE_HEADERS, "Zone1Day", "day", ""),
    ],
)
def test_each_kind_of_file_has_its_own_words(vocabulary, header, name, unit):
    meaning = vocabulary.meaning(header)
    assert (meaning.name, meaning.unit) == (name, unit)


def test_a_typed_header_finds_the_closest_spelling():
    headers = ["Día", "DIA", "dia_", "week no."]
    assert headers_like("DIA", headers) == ["DIA"]
    assert headers_like("dia", headers) == ["Día", "DIA"]
    assert headers_like("Week-No", headers) == ["week no."]
    assert headers_like("month", headers) == []
