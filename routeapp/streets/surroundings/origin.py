"""The surroundings of a street network, read from wherever its streets came from."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from routeapp.errors import InputError, NoSurroundingsError, ServiceError
from routeapp.runtime.progress import UNWATCHED, Watcher
from routeapp.streets.geo import BoundingBox
from routeapp.streets.network import StreetNetwork
from routeapp.streets.online.services import Services
from routeapp.streets.origins import FromDownload, FromFile, FromSample
from routeapp.streets.samples import SAMPLES, load_sample_surroundings
from routeapp.streets.surroundings.model import Surroundings
from routeapp.streets.surroundings.read import read_surroundings
from routeapp.words import tr

_MARGIN_M = 500.0


def surroundings_of(
    network: StreetNetwork,
    watcher: Watcher = UNWATCHED,
    services: Services | None = None,
    map_file: Path | None = None,
) -> Surroundings:
    """Read the addresses, buildings, containers, footpaths and rivers of the network's map.

    Those of a downloaded map are a download of their own. Give `services` only if the user has
    asked for that; without them nothing is sent, and only a copy in the cache will do.
    `map_file` is read in place of the network's origin. Raises `NoSurroundingsError`.
    """
    if map_file:
        return _from_file(network, map_file, _extent(network), watcher)
    match network.origin:
        case FromSample(key) if key in SAMPLES:
            return load_sample_surroundings(key, watcher)
        case FromDownload() as download:
            return _downloaded(network, download, services, watcher)
        case FromFile(path=Path() as path, window=window):
            return _from_file(network, path, window, watcher)
        case FromFile(name=name):
            raise _unavailable(tr("it is not known where {name} is on this computer.", name=name))
    raise _unavailable(tr("the project does not say where its map came from."))


def _from_file(
    network: StreetNetwork, path: Path, window: BoundingBox | None, watcher: Watcher
) -> Surroundings:
    if not path.is_file():
        raise _unavailable(tr("there is no file {path}.", path=path))
    try:
        found = read_surroundings(path, watcher, window)
    except InputError as error:
        raise _unavailable(error.args[0]) from error
    tables = found.addresses, found.buildings, found.containers, found.footpaths
    lat = np.concatenate([table.lat for table in tables])
    lon = np.concatenate([table.lon for table in tables])
    if len(lat) and not any(map(_extent(network).holds, lat, lon)):
        raise _unavailable(tr("{name} shows another area than the project's map.", name=path.name))
    return found


def _downloaded(
    network: StreetNetwork, origin: FromDownload, services: Services | None, watcher: Watcher
) -> Surroundings:
    from routeapp.streets.online.overpass import download_surroundings  # Slow to import.

    allowed = services or replace(Services.from_environment(), offline=True)
    try:
        return download_surroundings(origin.area, network.name, allowed, watcher)
    except ServiceError as error:
        if services is None:
            raise NoSurroundingsError(
                tr("The map's addresses and footpaths have not been downloaded."), downloadable=True
            ) from error
        raise NoSurroundingsError(
            tr("The map's addresses and footpaths could not be downloaded. {reason}", reason=error),
            downloadable=True,
        ) from error
    except InputError as error:
        raise _unavailable(str(error)) from error


def _extent(network: StreetNetwork) -> BoundingBox:
    return BoundingBox.around(network.lat, network.lon, _MARGIN_M)


def _unavailable(cause: str) -> NoSurroundingsError:
    return NoSurroundingsError(
        tr(
            "The map's addresses and footpaths cannot be read: {cause} Name a map file of this "
            "area: in the window, as a newer map; on the command line, with --map FILE.",
            cause=cause,
        )
    )
