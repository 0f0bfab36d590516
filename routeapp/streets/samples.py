"""The maps that come with the app, so that it can be tried with no network."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from routeapp.errors import InputError
from routeapp.runtime.folders import resource
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.words import Listing, tr, translatable

if TYPE_CHECKING:
    from routeapp.streets.network import StreetNetwork
    from routeapp.streets.surroundings.model import Surroundings


@dataclass(frozen=True)
class Sample:
    """A map that ships with the app. Pass its three texts to `tr` where they are shown."""

    title: str
    description: str
    credit: str
    map_file: str
    terrain_file: str | None = None


SAMPLES: Mapping[str, Sample] = {
    "helsinki": Sample(
        title=translatable("Central Helsinki"),
        description=translatable(
            "Real streets, one-ways and turn restrictions. It has no heights."
        ),
        credit=translatable("© OpenStreetMap contributors"),
        map_file="helsinki.osm.pbf",
    ),
    "hill-town": Sample(
        title=translatable("Hill town (made up)"),
        description=translatable("Invented streets on invented hills, for trying out slopes."),
        credit=translatable("Made-up streets and terrain, not a real place"),
        map_file="hill-town.osm.pbf",
        terrain_file="hill-town.tif",
    ),
}


def load_sample(key: str = "helsinki", watcher: Watcher = UNWATCHED) -> "StreetNetwork":
    """Load one of `SAMPLES`, with its heights if it has any."""
    # Imported here so that a menu can list the samples without loading the readers.
    from routeapp.streets.load import load_map
    from routeapp.streets.origins import FromSample

    sample = _sample(key)
    network = load_map(resource(f"samples/{sample.map_file}"), watcher)
    if sample.terrain_file:
        from routeapp.streets.heights import add_heights

        network = add_heights(network, [resource(f"samples/{sample.terrain_file}")], watcher)
    return replace(network, name=tr(sample.title), credit=sample.credit, origin=FromSample(key))


def load_sample_surroundings(key: str = "helsinki", watcher: Watcher = UNWATCHED) -> "Surroundings":
    from routeapp.streets.surroundings.read import read_surroundings

    return read_surroundings(resource(f"samples/{_sample(key).map_file}"), watcher)


def _sample(key: str) -> Sample:
    if key not in SAMPLES:
        raise InputError(
            tr(
                "There is no sample '{key}'; use one of {keys}.",
                key=key,
                keys=Listing(tuple(SAMPLES)),
            )
        )
    return SAMPLES[key]
