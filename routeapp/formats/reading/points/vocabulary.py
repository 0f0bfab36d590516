"""The headers of a list of points, in the languages that councils publish in."""

import re
from collections.abc import Iterable

from routeapp.formats.tables import units
from routeapp.formats.tables.headers import (
    OUTER_KEYS,
    Certainty,
    Phrase,
    Term,
    Vocabulary,
    any_of,
    header_words,
)
from routeapp.formats.tables.table import TableKind
from routeapp.intake.plain_text import word_set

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
    "round": """round route circuit circuito ruta recorrido rota roteiro tour revier tournee giro
        percorso ronde rute rutt reitti trasa маршрут""",
}
"""The earlier name wins a header that holds the words of two, as 'street number' does."""
_FILLERS = word_set(
    """of de da do del the in per a name nombre nome nom full completa completo house home addr
    address bin container contentor contenedor behalter waste collection time hora type tipo
    semana week l s m3 t lb lbs gal min mins minutes sec seconds h utm wgs wgs84 84 dd deg
    degrees decimal coord coordinate coordenada koordinate gps geo point 1 properties"""
)
_BESIDE = {"number": word_set("house home street addr address building door de da policia haus")}
"""Beside any other word, 'number' is more likely that of a bin, a round or a telephone."""
_ROUND = any_of(_WORDS["round"].split())
_ABOUT_A_ROUND = any_of(
    word_set(
        """name nombre nome nom naam number no nr num numero nummer id code cod codigo ref of de da
        do del collection waste refuse current recoleccion coleta recolha collecte raccolta"""
    )
)
_START = any_of(
    word_set(
        """start starts starttime startzeit starttijd begin beginn inicio debut inizio alkaa
        departure abfahrt salida saida depart partenza"""
    )
)
_ABOUT_A_START = any_of(word_set("time hora heure ora shift turno of de da do del di"))
_START_OF_A_ROUND = re.compile(
    rf"(({_ROUND}|{_ABOUT_A_START}) ?)*{_START}( ?({_ROUND}|{_ABOUT_A_START}))*"
)
MEASURES = {
    "count": units.PIECES,
    "volume_l": units.LITRES,
    "waste_kg": units.KILOGRAMS,
    "service_s": units.SECONDS,
}


def _window_end(name: str, words: str) -> Phrase:
    """Make the rule for such as TIMEWINDOWSTART1 or 'to 2'."""
    return Phrase(name, rf"(time|window|tw|\d)*({words})(time|\d)*", form="joined")


def _has_a_word_for(name: str) -> str:
    """Return a pattern that looks ahead for one of a column's words."""
    return rf"(?=.*\b{any_of(_WORDS[name].split())}\b)"


POINT_HEADERS = Vocabulary(
    rules=(
        _window_end("earliest", "earliest|start|from|begin|opens?|von|inicio|debut"),
        _window_end("latest", "latest|end|until|to|closes?|bis|fin|fim"),
        Phrase("round", f"({_ABOUT_A_ROUND} )*{_ROUND}( ?{_ABOUT_A_ROUND})*"),
        Phrase("count", "(number|no) of( .*)?"),
        Phrase("count", f"{_has_a_word_for('number')}{_has_a_word_for('count')}.*"),
        Phrase("id", f"({any_of(_FILLERS)} )*id"),
        Phrase("id", ".* id", Certainty.POSSIBLE),
        *(Term(name, words, _BESIDE.get(name)) for name, words in _WORDS.items()),
        Phrase("id", ".{2,}id", Certainty.POSSIBLE, "joined"),
        Phrase("x", ".*(coord|label|snapped|pos)x", Certainty.POSSIBLE, "joined"),
        Phrase("y", ".*(coord|label|snapped|pos)y", Certainty.POSSIBLE, "joined"),
    ),
    fillers=_FILLERS,
    units={name: measure.factors for name, measure in MEASURES.items()},
    replacements={OUTER_KEYS: ""},
)
LIST_TABLE = TableKind(POINT_HEADERS, verbatim=("id",))
"""A table of points. One of GPS fixes is read as such too, since both have coordinates."""


def words_and_number(header: str) -> tuple[str, int]:
    """Take apart a header such as 'From 2'. One without a number is the first."""
    plain = " ".join(header_words(header))
    numbers = re.findall(r"[0-9]{1,3}", plain)
    return re.sub(r"[0-9 ]", "", plain), int(numbers[-1]) if numbers else 1


def may_head_a_start(header: str) -> bool:
    """Tell whether a header is one such as 'Start time', which beside a round is that round's."""
    return bool(_START_OF_A_ROUND.fullmatch(" ".join(POINT_HEADERS.words(header))))


def says_where(headers: Iterable[str]) -> bool:
    """Tell whether any of these headers names coordinates or an address."""
    names = LIST_TABLE.known_names(headers)
    return not {"lat", "x", "location", "street", "address"}.isdisjoint(names)
