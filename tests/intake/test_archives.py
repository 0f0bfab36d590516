import zipfile

import pytest

from routeapp.errors import InputError
from routeapp.formats.graphs.arcs_table import read_arcs
from routeapp.formats.project_file import load_project
from routeapp.streets.heights.files import open_rasters
from routeapp.streets.load import load_map
from tests.formats.test_district import read_district

READERS = [load_map, load_project, open_rasters, read_district, lambda path: read_arcs(path, "a")]


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("method", [zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_no_reader_unpacks_by_a_method_that_cannot_be_limited(read, method, tmp_path):
    with zipfile.ZipFile(path := tmp_path / "a.zip", "w", method) as archive:
        archive.writestr("a.osm", bytes(1000))
    with pytest.raises(InputError, match="packed in an unusual way"):
        read(path)
