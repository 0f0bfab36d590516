import pytest

from routeapp.intake.decoding import Decoder, decode, decode_xml, guess_notes


def test_a_stray_byte_spoils_no_other_letter():
    assert decode("Église, ".encode() + "Straße".encode("cp1252")) == (
        "Église, Straße",
        "Windows-1252",
    )


def test_names_in_an_unknown_code_page_stay_apart():
    assert len({decode(bytes([65, byte]))[0] for byte in range(128, 256)}) == 128


def test_a_letter_may_be_split_between_two_pieces():
    decoder, content = Decoder("UTF-8"), "渋谷".encode()
    assert (decoder.text(content[:4]) + decoder.text(content[4:]), decoder.guessed) == (
        "渋谷",
        False,
    )


def table(names):
    rows = (f"{row};{name};45,1;9,2\r\n" for row, name in enumerate(names.split("|")))
    return "id;street;lat;lon\r\n" + "".join(rows)


@pytest.mark.parametrize(
    ("codec", "called", "names"),
    [
        ("cp1250", "Windows-1250", "Świętokrzyska|Marszałkowska|Żelazna|Łąkowa"),
        ("cp1250", "Windows-1250", "Příčná|Žižkova|Náměstí Míru|Křižíkova"),
        ("cp1250", "Windows-1250", "Petőfi Sándor utca|Fő tér|Műegyetem rakpart|Üllői út|Erdősor"),
        ("iso8859-2", "ISO 8859-2", "Świętokrzyska|Śląska|Łąkowa|Książęca|Źródlana"),
        ("cp1251", "Windows-1251", "улица Ленина|Садовая|проспект Мира"),
        ("koi8-r", "KOI8-R", "улица Ленина|Садовая|проспект Мира"),
        ("cp866", "DOS 866", "улица Ленина|Садовая|проспект Мира"),
        ("cp1253", "Windows-1253", "Οδός Ερμού|Πανεπιστημίου|Λεωφόρος Αθηνών"),
        ("cp1254", "Windows-1254", "Atatürk Bulvarı|Bağdat Caddesi|Beşiktaş|Çiçek Sokağı"),
        ("cp1255", "Windows-1255", "רחוב הרצל|שדרות ירושלים|דרך השלום"),
        ("cp1256", "Windows-1256", "شارع النيل|طريق الملك فهد|ميدان التحرير"),
        ("cp1257", "Windows-1257", "Didžioji gatvė|Šeškinės|Žalgirio|Savanorių|Ąžuolų"),
        ("cp874", "Windows-874", "ถนนสุขุมวิท|ถนนพหลโยธิน|ซอยอารีย์"),
        ("cp932", "Shift JIS", "渋谷区道玄坂|表参道|センター街|宮益坂①"),
        ("cp932", "Shift JIS", "センター|ペットボトル|プラスチック"),
        ("euc_jp", "EUC-JP", "渋谷区道玄坂|表参道|センター街|明治通り"),
        ("gbk", "GB 18030", "中山路|人民大道|南京东路|建国门外大街"),
        ("cp950", "Big5", "中山北路|忠孝東路|信義路|羅斯福路"),
        ("cp949", "Windows-949", "세종대로|테헤란로|강남대로"),
        ("cp850", "DOS 850", "Müllerstraße|Gärtnerweg|Königsallee"),
        ("mac-roman", "Mac Roman", "Rue de l'Église|Allée des Pêcheurs|Place François"),
    ],
)
def test_a_code_page_is_found_and_named(codec, called, names):
    text, guess = decode(table(names).encode(codec))
    assert text == table(names)
    assert guess.arguments == {"name": called}


@pytest.mark.parametrize(
    "names",
    [
        "Müllerstraße|GRÖßE|Übach",
        "Søndre Ringvej|Irène Joliot|José Martí|Bjørn|Hélène|Città|Núñez|Þórsgata",
        "Þingholtsstræti|Skólavörðustígur|Guðnýjarbraut|Ægisíða",
        "Pääskylänrinne|Töölöntori|Jäätie|Yö",
        "Praça da Conceição|AÇÃO|1º Dtº|Nºporta|Mª José",
        "Via Libertà|Forlì|Cantù|Niccolò",
        "Përmet|Vlorë|Kukës|Korçë",
        "5 m³|£30|12 €|½|45°12’N|°C|3 × 240|“Bin” – old|¿Qué?|Gewicht¹|§4|±3|µg",
    ],
)
def test_western_text_stays_western_in_whole_and_name_by_name(names):
    for text in (names, *names.split("|")):
        assert decode(table(text).encode("cp1252")) == (table(text), "Windows-1252")


def test_a_few_foreign_bytes_do_not_garble_a_file_in_utf_8():
    text = table("Église|Straße|渋谷")
    assert decode(text.encode() + "улица Ленина".encode("cp1251")).text.startswith(text)


def test_a_guess_is_told_of_a_file_by_its_name_or_its_kind():
    guess = decode(table("улица Ленина|Садовая|проспект Мира").encode("cp1251")).guess
    assert guess_notes(guess, "list") == [
        "The list is not all UTF-8, and was read as Windows-1251 (Cyrillic). "
        "If its letters look wrong, save it again as UTF-8."
    ]
    [note] = guess_notes(guess, name="a.csv")
    assert note.code == "code-page-guessed"
    assert note.arguments == {"name": "a.csv", "code_page": guess}
    assert not guess_notes("")


def test_a_declared_encoding_is_no_guess():
    for start in ('<?xml version="1.0" encoding="windows-1257"?>', "<html><meta charset=cp1257>"):
        assert decode_xml(f"{start}Rīga".encode("cp1257")) == (f"{start}Rīga", "")
