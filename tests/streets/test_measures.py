import pytest

from routeapp.streets import measures


@pytest.mark.parametrize(
    ("text", "tonnes"),
    [
        *[(text, 7.5) for text in ("7.5", "7,5", "7.5t", "7.5 T", "7.5 tonnes", "7500 kg")],
        ("7,500 kg", 7.5),
        ("10000 lbs", 4.536),
        ("10,000 lbs", 4.536),
        ("5 st", 4.536),
        ("5 short tons", 4.536),
        ("5 lt", 5.080),
        ("12;3.5", 3.5),
    ],
)
def test_weights(text, tonnes):
    assert measures.tonnes(text) == pytest.approx(tonnes, abs=0.001)


@pytest.mark.parametrize(
    ("text", "metres"),
    [
        *[(text, 3.5) for text in ("3.5", "3,5", "3.5 m", "3.50m", "350 cm", "3m50", "3.5 m.")],
        *[(text, 3.81) for text in ("12'6\"", "12' 6''", "12′6″", "12 ft 6 in", "12'6", "12.5 ft")],
        ("12'-6\"", 3.81),
        ("12'", 3.658),
    ],
)
def test_lengths(text, metres):
    assert measures.metres(text) == pytest.approx(metres, abs=0.001)


@pytest.mark.parametrize(
    ("text", "kmh"),
    [("30", 30), ("20 mph", 32.19), ("50 km/h", 50), ("DE:zone30", 30), ("FR:urban", 50)],
)
def test_speeds(text, kmh):
    assert measures.kmh(text) == pytest.approx(kmh, abs=0.01)


@pytest.mark.parametrize("text", ["none", "default", "unsigned", "", "0", "-3", "3 parsecs"])
def test_words_that_set_no_limit(text):
    assert [read(text) for read in (measures.tonnes, measures.metres, measures.kmh)] == [None] * 3
