import json

import pytest

from routeapp.cli import main
from tests.maps import grid


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command line in a folder with town.osm and arcs.csv."""
    monkeypatch.chdir(tmp_path)
    grid(3, 3).write(tmp_path / "town.osm")
    (tmp_path / "arcs.csv").write_text("tail,head,cost\n-1,b,.1\nb,c,.2\nc,-1,.3\nc,c,5\nb,c,9\n")

    def command(line, *more):
        status = main([*line.split(), *map(str, more)])
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in line and not status else out, err

    return command
