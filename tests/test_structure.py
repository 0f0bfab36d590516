"""The source stays easy to find one's way in."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import networkx as nx

from tests.words.templates import PACKAGE, trees

NO_VERBS = frozenset(
    """a after all also an any as at before between both by each every false for from how if in
    is it its like no none not of on one only such that the their these this those to true until
    what when where whether which who why with without""".split()  # noqa: SIM905
)


def module_of(name):
    return ".".join(("routeapp", *Path(name).with_suffix("").parts)).removesuffix(".__init__")


def test_no_public_class_name_is_defined_twice():
    """The stored schema names its classes after the program's."""
    homes = defaultdict(list)
    for name, tree in trees().items():
        if Path(name).stem not in ("schema", "version_1"):
            for node in tree.body:
                if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                    homes[node.name].append(name)
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}


def test_docstrings_of_functions_begin_with_a_verb():
    """No parser of English: it knows the usual ways to begin otherwise, and 'Returns'."""
    wrong = []
    for name, tree in trees().items():
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef) and (docstring := ast.get_docstring(node)):
                word = re.match(r"[A-Za-z]*", docstring)[0]
                if not word.istitle() or word.lower() in NO_VERBS or re.search("[^su]s$", word):
                    wrong.append(f"{name}:{node.lineno}")
    assert not wrong


def test_no_module_imports_itself_by_way_of_others():
    """Imports inside functions count too, and so do those that are only for types."""
    modules = {module_of(name): tree for name, tree in trees().items()}
    imports = nx.DiGraph()
    for module, tree in modules.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                imports.add_edges_from((module, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                for alias in node.names:
                    submodule = f"{node.module}.{alias.name}"
                    imports.add_edge(module, submodule if submodule in modules else node.module)
    circles = [sorted(part) for part in nx.strongly_connected_components(imports) if len(part) > 1]
    assert not circles


def test_the_files_that_the_developers_pages_name_exist():
    root = Path(__file__).parents[1]
    files = {f"/{path.as_posix()}" for path in PACKAGE.rglob("*")}
    for folder in ("tests", "benchmarks", "packaging", "docs", "resources"):
        files |= {f"/{path.as_posix()}" for path in (root / folder, *(root / folder).rglob("*"))}
    missing = [
        f"{page.name}: {name}"
        for page in (root / "docs" / "developers").glob("*.md")
        if page.stem in ("architecture", "fleet-method", "matching", "method", "words")
        for name in re.findall(r"`([\w/]+(?:\.py|/))`", page.read_text(encoding="utf-8"))
        if not any(file.endswith(f"/{name.rstrip('/')}") for file in files)
    ]
    assert not missing
