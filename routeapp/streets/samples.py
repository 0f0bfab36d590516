"""The maps that come with the app, so that it can be tried with no network."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from routeapp.errors import InputError
from routeapp.runtime.folders import resource
from routeapp.runtime.progress import UNWATCHED, Watcher

if TYPE_CHECKING:
    from routeapp.streets.network import StreetNetwork
    from routeapp.streets.surroundings.model import Surroundings


@dataclass(frozen=True)
class Sample:
    title: str
    description: str
    credit: str
    map_file: str
    terrain_file: str | None = None


SAMPLES: Mapping[str, Sample] = {
    "helsinki": Sample(
        title="Central Helsinki",
        description="Real streets, one-ways and turn restrictions. It has no heights.",
        credit="© OpenStreetMap contributors",
        map_file="helsinki.osm.pbf",
    ),
    "hill-town": Sample(
        title="Hill town (made up)",
        description="Invented streets on invented hills, for trying out slopes.",
        credit="Made-up streets and terrain, not a real place",
        map_file="hill-town.osm.pbf",
        terrain_file="hill-town.tif",
    ),
}


def load_sample(key: str = "helsinki", watcher: Watcher = UNWATCHED) -> "StreetNetwork":
    # Imported here so that a menu can list the samples without loading the readers.
    from routeapp.streets.load import load_map
    from routeapp.streets.origins import FromSample

    sample = _sample(key)
    network = load_map(resource(f"samples/{sample.map_file}"), watcher)
    if sample.terrain_file:
        from routeapp.streets.heights import add_heights

        network = add_heights(network, [resource(f"samples/{sample.terrain_file}")], watcher)
    return replace(network, name=sample.title, credit=sample.credit, origin=FromSample(key))


def load_sample_surroundings(key: str = "helsinki", watcher: Watcher = UNWATCHED) -> "Surroundings":
    from routeapp.streets.surroundings.read import read_surroundings

    return read_surroundings(resource(f"samples/{_sample(key).map_file}"), watcher)


def _sample(key: str) -> Sample:
    if key not in SAMPLES:
        raise InputError(f"There is no sample '{key}'; use one of {', '.join(SAMPLES)}.")
    return SAMPLES[key]
