"""How many of a map's own addresses are found again from their text alone, once that is garbled.

Usage: python -m benchmarks.address_matching MAP...
"""

import argparse
import random
import unicodedata
from collections import Counter
from pathlib import Path

from routeapp.streets.geo import LatLon
from routeapp.streets.surroundings.matching import AddressBook
from routeapp.streets.surroundings.read import read_surroundings

RIGHT_WITHIN_M = 50
OUTCOMES = ("right", "right, doubtful", "wrong, doubtful", "wrong", "not found")
ABBREVIATIONS = {
    "Street": "St.",
    "Avenue": "Ave",
    "Road": "Rd",
    "Boulevard": "Blvd",
    "North ": "N ",
    "South ": "S. ",
    "East ": "E ",
    "West ": "W ",
    "straße": "str.",
    "Straße": "Str.",
    "gasse": "g.",
    "platz": "pl.",
    "Rua ": "R. ",
    "Avenida ": "Av. ",
    "katu": "k.",
}


def abbreviated(street):
    """Also in capitals, and without accents."""
    for word, short in ABBREVIATIONS.items():
        street = street.replace(word, short)
    letters = unicodedata.normalize("NFKD", street.upper())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def mistyped(street, rng):
    """With one letter dropped, replaced, or swapped with the next."""
    at = rng.randrange(1, len(street) - 1)
    before, letter, following, rest = street[:at], street[at], street[at + 1], street[at + 2 :]
    return before + rng.choice([following, "x" + following, following + letter]) + rest


def outcome(match, truths, addresses):
    if match.problem:
        return "not found"
    found = LatLon(addresses.lat[match.address], addresses.lon[match.address])
    is_right = min(map(found.distance_m, truths)) < RIGHT_WITHIN_M
    return ("right" if is_right else "wrong") + (", doubtful" if match.doubt else "")


def tally(path, counts, rng):
    addresses = read_surroundings(path).addresses
    book = AddressBook(addresses)
    known = {}
    for index, street in enumerate(addresses.street):
        if len(street) > 2:
            location = LatLon(addresses.lat[index], addresses.lon[index])
            known.setdefault((street, addresses.number[index]), []).append(location)
    for (street, number), truths in known.items():
        written = {
            "as on the map": (street, number),
            "abbreviated, in capitals, without accents": (abbreviated(street), number.upper()),
            "the same, in one cell": book.split(f"{abbreviated(street)} {number}"),
            "with one slip of the finger": (mistyped(street, rng), number),
        }
        for form, address in written.items():
            found = outcome(book.match(*address), truths, addresses)
            counts.setdefault(form, Counter())[found] += 1


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("maps", type=Path, nargs="+")
    counts, rng = {}, random.Random(1)
    for path in parser.parse_args().maps:
        tally(path, counts, rng)
    print(f"| written | {' | '.join(OUTCOMES)} |")
    print("| --- " * (len(OUTCOMES) + 1) + "|")
    for form, found in counts.items():
        print(f"| {form} | {' | '.join(f'{found[each]:,}' for each in OUTCOMES)} |")


if __name__ == "__main__":
    main()
