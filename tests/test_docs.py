"""The manual stays true: its examples run, its links lead somewhere, and its names are real."""

import ast
import dataclasses
import re
from functools import cache
from pathlib import Path

import pytest

from routeapp import api
from routeapp.cli import main

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
PAGES = sorted(DOCS.rglob("*.md"))
GUIDE = sorted(path.name for path in (DOCS / "guide").glob("*.md"))
DEVELOPERS_WORDS = (
    r"\b(?:anneal\w*|arcs?|clients?|clusters?|compil\w*|(?:di)?graphs?|heuristics?|json|kernels?"
    r"|lower bounds?|nodes?|objectives?|osm|pyvrp|solvers?|tags?|tours?|vertex|vertices)\b"
)


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def test_the_python_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", page("python.md"), re.DOTALL)[1], {})
    assert "<trkpt" in (tmp_path / "route.gpx").read_text(encoding="utf-8")


def test_the_example_from_a_graph_to_a_review_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(re.findall(r"```python\n(.*?)```", page("python.md"), re.DOTALL)[1], names := {})
    monday, tuesday = ({lift.point for lift in each.lifts} for each in names["week"].by_truck)
    review = names["review"]
    assert review.matched == 1
    assert review.missed.points
    assert review.missed.points <= tuesday - monday
    assert "<trkpt" in (tmp_path / "catch-up.gpx").read_text(encoding="utf-8")


def test_the_example_of_todays_rounds_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(re.findall(r"```python\n(.*?)```", page("python.md"), re.DOTALL)[2], names := {})
    assert {shift.posting.name for shift in names["today"].shifts} == {"West", "East"}
    assert names["better"].points_served == 2


def test_the_public_api_is_listed():
    listed = set(re.findall(r"`(\w+)", page("python.md") + page("reference/costs.md")))
    values = api.Project, api.Settings, api.Truck, api.Fleet, api.StreetEdit, api.DirectionEdit
    assert {*api.__all__, *(f.name for each in values for f in dataclasses.fields(each))} <= listed


@pytest.mark.parametrize("command", ["plan", "review", "solve"])
def test_every_option_is_documented(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    options = set(re.findall(r"\[(--[a-z-]+)", capsys.readouterr().out))
    assert "--json" in options
    assert options <= set(re.findall(r"--[a-z-]+", page("reference/command-line.md")))


def anchors(path):
    """Those that GitHub gives its headings."""
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(path):
    """The file and the anchor of each link within the repository."""
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", path.read_text(encoding="utf-8"))
    return [((path.parent / file).resolve() if file else path, anchor) for file, anchor in found]


def test_links_lead_somewhere():
    broken = [
        f"{source.name} links to {target.name}#{anchor}"
        for source in (ROOT / "README.md", *PAGES)
        for target, anchor in links(source)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert not broken


def test_the_index_lists_every_page():
    index = DOCS / "README.md"
    assert set(PAGES) - {index} == {target for target, _ in links(index)}


def test_every_picture_is_shown():
    shown = {target for source in PAGES for target, _ in links(source)}
    assert set((DOCS / "images").glob("*.png")) <= shown


@pytest.mark.parametrize("name", GUIDE)
def test_the_guide_has_no_developers_words(name):
    text = re.sub(r"\]\([^)]*\)", "]", page(f"guide/{name}"))
    assert not re.findall(DEVELOPERS_WORDS, text, re.IGNORECASE)
    assert not re.findall(r"`|--\w|\w[=_]\w", text), "code, an option or a tag"


@cache
def texts_of_the_window():
    folders = (ROOT / "routeapp" / name for name in ("gui", "project/settings", "words/sentences"))
    trees = [ast.parse(path.read_bytes()) for folder in folders for path in folder.rglob("*.py")]
    values = [node.value for t in trees for node in ast.walk(t) if isinstance(node, ast.Constant)]
    return {value.replace("&", "").strip(" .…") for value in values if isinstance(value, str)}


@pytest.mark.parametrize("name", [*(f"guide/{name}" for name in GUIDE), "reference/window.md"])
def test_bold_words_are_labels_of_the_window(name):
    """A label may be cut short at a colon, as 'Compact sheet: streets and turns' is."""
    bold = re.findall(r"\*\*(.+?)\*\*", " ".join(page(name).split()))
    labels = {label for path in bold for label in path.split(" > ")}
    assert labels
    assert not labels - texts_of_the_window() - {t.split(":")[0] for t in texts_of_the_window()}
