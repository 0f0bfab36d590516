import copy
import json
import pickle
import threading

import numpy as np
import pytest

from routeapp.words import (
    Listing,
    Message,
    Quantity,
    code_of,
    fact_of,
    format_number,
    in_words,
    listing,
    paragraph,
    tr,
    tr_plural,
)
from routeapp.words.encoding import from_data, to_data
from routeapp.words.language import PSEUDO, read_language, speaking
from routeapp.words.quantities import format_length, format_weekday

POLISH = r"""
msgid ""
msgstr ""
"Language: pl\n"
"Content-Type: text/plain; charset=utf-8\n"
"Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || "
"n%100>=20) ? 1 : 2);\n"

msgid "{count} truck"
msgid_plural "{count} trucks"
msgstr[0] "{count} śmieciarka"
msgstr[1] "{count} śmieciarki"
msgstr[2] "{count} śmieciarek"
"""


def nested():
    place = Message("place-with-neighbours", place=Message("place-it"), count=np.int64(2))
    trouble = Message("beyond-shift-range", place=place, time=Quantity(np.float64(4000), "s"))
    change = Message("change-keeps-limits", change=Quantity(-1500, "m", is_change=True))
    return paragraph([Message("left-out-because", trouble=trouble), change])


def test_a_message_is_its_words_too():
    assert nested() == (
        "It with 2 beside it is beyond a shift's range: to serve it alone, tip and come home takes "
        "1 h 07 min. With nothing else moved, your change costs −1.5 km, and keeps every limit."
    )
    assert json.dumps(Message("remedy-trucks", count=1)) == '"1 truck"'


def test_a_message_is_worded_anew_in_another_language():
    message = nested()
    with speaking(PSEUDO):
        words = in_words(message)
        assert words == f"{message}" == nested()
    assert "−‹1,5 ķɱ›" in words
    assert not any(letter.isascii() and letter.isalpha() for letter in words)
    assert in_words(message) == message != words


def test_a_fact_is_the_same_in_any_language_and_differs_with_any_value():
    with speaking(PSEUDO):
        foreign = nested()
    assert foreign != nested()
    assert {fact_of(foreign)} == {fact_of(nested())}
    near = [Message("change-keeps-limits", change=Quantity(size, "m")) for size in (1500, 1501)]
    assert near[0] == near[1]
    assert fact_of(near[0]) != fact_of(near[1])


def test_a_catalogue_brings_its_plurals_numbers_weekdays_and_lists(tmp_path):
    (tmp_path / "pl.po").write_text(POLISH, encoding="utf-8")
    with speaking(read_language(tmp_path / "pl.po")):
        trucks = [Message("remedy-trucks", count=count) for count in (1, 3, 5, 22)]
        assert trucks == ["1 śmieciarka", "3 śmieciarki", "5 śmieciarek", "22 śmieciarki"]
        assert format_length(1_234_500) == "1\xa0234,5 km"
        assert format_number(0.125, ".1%") == "12,5%"
        assert format_weekday(7) == "niedziela"
        assert str(Listing(("a", "b", "c"), "and")) == "a, b i c"
        assert tr("") == ""


def test_speaking_holds_for_one_thread():
    heard = []
    with speaking(PSEUDO):
        thread = threading.Thread(target=lambda: heard.append(tr("Open")))
        thread.start()
        thread.join()
        heard.append(tr("Open"))
    assert heard == ["Open", "‹Óþéñ›"]


def test_a_users_text_is_no_template():
    name = "{count} %s {0.__class__}"
    assert tr_plural("{name}", "{name}!", count=2, name=name) == f"{name}!"
    with speaking(PSEUDO):
        assert name in Message("place-street", name=name, id="1.5")


def test_a_listing_counts_the_rest():
    assert str(listing("abc", 1203)) == "a, b, c and 1,200 more"
    assert str(Listing(("a", "b", "c"), "or")) == "a, b or c"


@pytest.mark.parametrize(
    "carry",
    [
        copy.deepcopy,
        lambda message: pickle.loads(pickle.dumps(message)),
        lambda message: from_data(json.loads(json.dumps(to_data(message)))),
    ],
)
def test_a_message_keeps_its_values_when_it_is_carried(carry):
    carried = carry(nested())
    assert (carried.code, carried.arguments) == ("paragraph", nested().arguments)
    with speaking(PSEUDO):
        assert in_words(carried) == nested()


@pytest.mark.parametrize(
    "change",
    [
        {"code": "of-a-later-release"},
        {"arguments": {}},
        {"arguments": {"hours": "nine"}},
        {"arguments": {"hours": {"value": 9, "unit": "furlongs", "is_change": False}}},
        {"arguments": {"hours": None}},
    ],
)
def test_a_message_that_is_not_understood_shows_its_stored_words(change):
    read = from_data(to_data(Message("remedy-shift", hours=9)) | change)
    assert (read, code_of(read)) == ("a shift of 9 h", None)


def test_what_is_neither_text_nor_a_message_is_refused():
    with pytest.raises(ValueError, match="neither"):
        from_data({"code": "compiling"})
