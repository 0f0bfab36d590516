import json

import pytest

from routeapp.errors import InputError
from routeapp.formats.reading.truck_table import read_truck_types
from routeapp.project.settings.truck_type import TruckType
from tests.damage import outcomes

BIG = TruckType(
    name="Big",
    count=2,
    capacity_kg=9500,
    capacity_m3=20,
    weight_t=26,
    height_m=3.6,
    width_m=2.5,
    length_m=10,
    axle_load_t=11.5,
    shift_h=7.5,
    day_cost=300,
    km_cost=1.2,
    fractions=("paper", "glass"),
    one_side=True,
)


@pytest.fixture
def read(tmp_path):
    def from_text(text, tell=None):
        (tmp_path / "fleet.csv").write_text(text, encoding="utf-8")
        return read_truck_types(tmp_path / "fleet.csv", tell)

    return from_text


@pytest.mark.parametrize(
    "text",
    [
        "Our fleet\n\nType;No. of trucks;Payload (t);Volume m³;GVW kg;Height;Width (cm);Length;"
        "Axle load;Shift;Cost per day;€/km;Fractions;One side;Notes\n"
        "Big;2;9,5;20;26000;3,6 m;250;10;11,5;7:30;€300;1,2;paper, glass;ja;new in May\n",
        "vehicle,trucks,capacity,capacity_l,compaction,maxWeight,height_mm,width,length,axle_kg,"
        "shift (min),daily rate,cost/km (EUR),waste types,lifts,colour\n"
        "Big,2.0,9.5 t,5000,4:1,26 t,3600,2.5,10,11500,450,300,1.2,paper|glass,kerb side,\n",
        json.dumps({"depot": "North", "types": [vars(BIG)]}),
    ],
)
def test_headers_and_units_in_many_spellings(read, text):
    assert read(text) == (BIG,)


def test_a_row_of_units_counts_and_a_total_is_skipped_aloud(read):
    told = []
    types = read(
        "Type;Trucks;Capacity;Height (m);Shift;Cost per day;Cost per km\n"
        ";no.;l;ft;hh:mm;€/day;€/km\n"
        "Big;２;20000;10;7:30;EUR 300;1,2\n"
        "Small;1;2,5 t;2 m;6:00;200 €;0,6\n"
        "Summe;3;;;;500;\n",
        told.append,
    )
    assert types == (
        TruckType("Big", 2, capacity_m3=20, height_m=3.048, shift_h=7.5, day_cost=300, km_cost=1.2),
        TruckType("Small", 1, capacity_kg=2500, height_m=2, shift_h=6, day_cost=200, km_cost=0.6),
    )
    assert "fleet.csv: row 5 was taken for a total, and skipped." in told
    assert "fleet.csv: converted 'Capacity' from l to m3." in told


def test_blanks_leave_figures_to_the_project_s_truck(read):
    assert read("count,capacity,fractions\n,9000,all\n3,n/a,\n") == (
        TruckType("Type 1", capacity_kg=9000),
        TruckType("Type 2", count=3),
    )


def test_a_semicolon_shows_that_a_comma_is_part_of_a_fractions_name(read):
    assert read('name,fractions\nBig,"cans, tins;"\n')[0].fractions == ("cans, tins",)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n", "has no header row of truck types"),
        ("name,count\n", "has no rows"),
        ("name,count,capacty\nBig,1,9000\n", "a column 'capacty'"),
        ("name,count,\nBig,1,9000\n", "a column without a header"),
        ("name,count\nBig,1\n\nbig,2\n", "row 4: an earlier row is also called 'big'"),
        ("name,count\nBig,1\nＢｉｇ.,2\n", "row 3: an earlier row is also called"),
        ("name,count\n,1\n", "row 2: a truck type has no name"),
        ("name,count\nBig,1.5\n", "row 2: for 'Big', the number of trucks is 1.5"),
        ("name,count\nBig,1\nИтого:,7\n", "row 3: this looks like a heading or a total"),
        ("name,count\nRear loaders,\nBig,1\n", "row 2: this looks like a heading"),
        ("name,count\nBig,0\n", "row 2: .* number of trucks is 0"),
        ("name,capacity\nBig,9\n", "row 2: 'capacity' is 9, without a unit"),
        ("name,capacity_kg\nBig,9 m3\n", "row 2: 'capacity_kg' is '9' in 'm3'"),
        ("name,count,height\n,pcs,kg\nBig,1,3\n", "row 3: 'height' is '3' in 'kg'"),
        ("name,km_cost\n,$/mi\nBig,2\n", r"row 3: 'km_cost' is '2' in '\$/mi'"),
        ("name,weight\nBig,26000\n", r"row 2: .* laden weight \(t\) is 26000"),
        ("name,payload t,capacity_kg\nBig,9,8000\n", "row 2: 'payload t' and 'capacity_kg'"),
        ("name,compaction\nBig,4\n", "row 2: a compaction"),
        ("name,one_side\nBig,maybe\n", "row 2: 'one_side' is 'maybe'"),
        ('[{"name": "Big", "count": "few"}]', "row 1: 'count' is 'few'"),
        ("[1, 2]", "holds no list of truck types"),
        ('{"name": ', "is damaged JSON"),
    ],
)
def test_errors_name_the_file_the_row_and_the_cause(read, text, message):
    with pytest.raises(InputError, match=f"^fleet.csv.*{message}"):
        read(text)


def test_damage_gives_types_or_our_own_error(tmp_path):
    (tmp_path / "fleet.csv").write_text(
        "name,count,capacity_kg,width_m,fractions,one_side\nBig,2,9000,2.5,paper; glass,yes\n"
    )
    (tmp_path / "fleet.json").write_text(json.dumps([vars(BIG)]))
    for name in ("fleet.csv", "fleet.json"):
        assert outcomes(tmp_path / name, read_truck_types) == {True, False}
