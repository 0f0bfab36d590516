"""What a column's header says that it holds, in the languages that councils publish in."""

import re
from collections.abc import Iterable
from functools import lru_cache

from routeapp.intake.plain_text import folded, word_set

_WORDS = {
    "lat": """lat latitude latitud latitudine breitengrad breite breedtegraad leveysaste breddegrad
        breddgrad szerokosc sirka enlem широта 緯度 纬度 위도""",
    "lon": """lon lng long longitude longitud longitudine langengrad laengengrad lange lengtegraad
        pituusaste lengdegrad langdgrad dlugosc delka boylam долгота 経度 经度 경도""",
    "x": "x easting east rechtswert ostwert utmx xcoord coordx pointx ita",
    "y": "y northing north hochwert nordwert utmy ycoord coordy pointy pohjoinen",
    "location": """location geometry geom wkt point coordinates coords coordenadas koordinaten
        coordonnees position gps latlon latlng geopoint sijainti""",
    "earliest": "earliest from start inicio opens von ab debut inizio alkaa",
    "latest": "latest until end final fin fim closes bis ende fine paattyy",
    "per_week": "perweek frequency frecuencia frequencia frequence frequenza haufigkeit leerungen",
    "day": """day days weekday dia dias tag wochentag abfuhrtag jour giorno dag paiva viikonpaiva
        den dzien""",
    "truck": """truck trucknumber truckno truckid vehicle vehiclenumber vehicleno vehicleid lorry
        fahrzeug lkw camion caminhao viatura voertuig""",
    "service_s": """service servicetime duration dwell stoptime dauer standzeit duracion duracao
        duree durata""",
    "waste_kg": "kg wastekg weight mass demand load peso gewicht poids paino vikt hmotnost waga",
    "volume_l": """volume capacity litres liters litros litri liter size capacidade capacidad
        capacite capacita volumen inhoud behaltergrosse tilavuus objem pojemnosc volym""",
    "count": """count quantity qty qt qtd bins containers households dwellings flats units anzahl
        cantidad quantidade quantite quantita aantal antal lukumaara maara kpl pocet liczba
        viviendas unidades haushalte""",
    "fraction": """fraction stream material wastetype waste residuo fraccion fracao frazione
        fraktion abfallart fractie flux jatelaji frakcja odpad""",
    "number": """number housenumber houseno housenum streetnumber streetno hausnummer hausnr hnr
        nummer nr no num numero civico portal porta huisnummer husnummer husnr talonumero
        osoitenumero cislo numer дом""",
    "street": """street streetname road strasse str strassenname rue voie calle via vial rua
        logradouro arruamento straat straatnaam katu kadunnimi gata gade vej vejnavn ulice ulica
        triq sokak улица""",
    "address": """address addr adresse anschrift direccion domicilio endereco morada indirizzo adres
        osoite adress adresa адрес 住所 地址""",
    "id": "id objectid fid uid uuid gid ref reference code codigo identifier kennung tunnus",
    "hours": """hours openinghours window timewindow horario horaire horaires orario zeitfenster
        offnungszeit offnungszeiten oeffnungszeiten openingstijden tijdvenster""",
    "week": "week wk woche semaine semana settimana fortnight vecka uge uke viikko",
}
"""The earlier name wins a header that holds the words of two, as 'street number' does."""
_NAME_OF = {folded(word): name for name, words in _WORDS.items() for word in words.split()}
_FILLERS = word_set(
    """of de da do del the in per a name nombre nome nom full completa completo house home addr
    address bin container contentor contenedor behalter waste collection time hora type tipo
    semana week l s m3 t lb lbs gal min mins minutes sec seconds h utm wgs wgs84 84 dd deg
    degrees decimal coord coordinate coordenada koordinate gps geo point 1 properties"""
)
"""Words that may stand beside a known one without changing what the column is."""
_HOUSE_WORDS = word_set("""house home street addr address building door de da policia haus""")
"""Beside any other word, 'number' is more likely that of a bin, a round or a telephone."""
_END_OF_A_WINDOW = re.compile(
    r"(?:time|window|tw|\d)*(?:(earliest|start|from|begin|opens?|von|inicio|debut)"
    r"|latest|end|until|to|closes?|bis|fin|fim)(?:time|\d)*"
)
"""Such as TIMEWINDOWSTART1 or 'to 2', without its spaces."""

POSSIBLE = 1
LIKELY = 2
EXACT = 3


@lru_cache(maxsize=2000)
def meaning(header: str) -> tuple[str, int]:
    """The column that a header names, and how surely; '' and 0 if it names none."""
    words = header_words(header)
    joined = "".join(words)
    if "_".join(words) in _WORDS:
        return "_".join(words), EXACT + 1
    if joined in _NAME_OF:
        return _NAME_OF[joined], EXACT
    if found := _END_OF_A_WINDOW.fullmatch(joined):
        return "earliest" if found[1] else "latest", LIKELY
    if words[:2] in (["number", "of"], ["no", "of"]):
        return "count", LIKELY
    named = {_NAME_OF[word] for word in words if word in _NAME_OF}
    if {"number", "count"} <= named:
        return "count", LIKELY
    if words[-1:] == ["id"]:
        return "id", LIKELY if _FILLERS.issuperset(words[:-1]) else POSSIBLE
    for name in _WORDS:
        if name in named:
            others = [word for word in words if _NAME_OF.get(word) != name]
            if name == "number" and not _HOUSE_WORDS.issuperset(others):
                return name, POSSIBLE
            return name, LIKELY if name == "number" or _FILLERS.issuperset(others) else POSSIBLE
    if len(joined) > 3 and joined.endswith("id"):
        return "id", POSSIBLE
    if joined[:-1].endswith(("coord", "label", "snapped", "pos")) and joined[-1] in "xy":
        return joined[-1], POSSIBLE
    return "", 0


def words_and_number(header: str) -> tuple[str, int]:
    """Take apart a header such as 'From 2'. One without a number is the first."""
    plain = folded(header)
    numbers = re.findall(r"[0-9]{1,3}", plain)
    return re.sub(r"[0-9 ]", "", plain), int(numbers[-1]) if numbers else 1


def says_where(headers: Iterable[str]) -> bool:
    """Whether any of them names coordinates or an address."""
    placing = ("lat", "x", "location", "street", "address")
    return any(name in placing and sureness >= LIKELY for name, sureness in map(meaning, headers))


def header_words(header: str) -> list[str]:
    """Of the last part of a nested key. 'houseNumber' and 'STREETNAME1' are two words each."""
    last = re.split(r"(?<=\w\w)\.(?=[^\W\d])", header)[-1]
    return folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[^\W\d]{4})(?=\d)", " ", last)).split()
