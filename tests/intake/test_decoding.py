from routeapp.intake.decoding import Decoder, decode


def test_a_stray_byte_spoils_no_other_letter():
    assert decode("Église, ".encode() + "Straße".encode("cp1252")) == ("Église, Straße", False)


def test_names_in_an_unknown_code_page_stay_apart():
    assert len({decode(bytes([65, byte]))[0] for byte in range(128, 256)}) == 128


def test_a_letter_may_be_split_between_two_pieces():
    decoder, content = Decoder("UTF-8"), "渋谷".encode()
    assert (decoder.text(content[:4]) + decoder.text(content[4:]), decoder.guessed) == (
        "渋谷",
        False,
    )
