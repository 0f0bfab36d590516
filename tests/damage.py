"""Seeded damage to files, for the property that a reader never raises anything but our error."""

import random

from routeapp.errors import InputError

_SPLINTERS = [b"", b"0", b"9", b"-", b"1e999", b"9" * 30, b'"', b",", b"\n", b"\x00", b"\xff", b"<"]


def damaged(content, rng):
    for _ in range(rng.randint(1, 3)):
        at, size = rng.randrange(len(content) + 1), rng.choice([0, 1, 1, 1, 8, 10**9])
        splinter = rng.choice([*_SPLINTERS, rng.randbytes(1), content[at : at + 20]])
        content = content[:at] + splinter + content[at + size :]
    return content


def outcomes(path, read, tries=150):
    """Read damaged copies of a file, and return the set of what happened.

    True stands for a result, and False for a refusal. Anything else is raised.
    """
    good, rng, seen = path.read_bytes(), random.Random(path.name), set()
    for _ in range(tries):
        path.write_bytes(damaged(good, rng))
        try:
            read(path)
            seen.add(True)
        except InputError:
            seen.add(False)
    path.write_bytes(good)
    return seen
