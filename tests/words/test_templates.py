"""Every template can be found by a translator, and gets the values that it names."""

import ast
from collections import Counter

from routeapp.words import Plural
from routeapp.words.sentences import SENTENCES, SUBJECTS
from tests.words.templates import calls, keywords, literals, placeholders, trees


def placeholders_of(code):
    template = SENTENCES[code]
    if isinstance(template, Plural):
        return placeholders(*template) | {"count"}
    return placeholders(template)


def test_no_template_is_built_from_pieces():
    built = ast.JoinedStr | ast.BinOp | ast.IfExp
    marks = calls("tr", "tr_plural", "translatable", "Plural")
    assert not [place for place, call in marks if any(isinstance(a, built) for a in call.args)]


def test_each_template_gets_just_its_placeholders():
    wrong = []
    for place, call in calls("tr", "tr_plural"):
        templates = [text for argument in call.args for text in literals(argument)]
        named = placeholders(*templates) | ({"count"} if call.func.id == "tr_plural" else set())
        if templates and keywords(call) not in (None, named):
            wrong.append(place)
    assert not wrong


def test_each_message_has_a_sentence_and_gets_just_its_placeholders():
    wrong = []
    for place, call in calls("Message"):
        codes = literals(call.args[0])
        assert set(codes) <= SENTENCES.keys(), place
        if codes and keywords(call) not in (None, set().union(*map(placeholders_of, codes))):
            wrong.append(place)
    assert not wrong


def test_each_code_is_defined_once_and_used():
    defined = Counter(code for subject in SUBJECTS for code in subject.SENTENCES)
    assert [code for code, times in defined.items() if times > 1] == []
    users = (tree for name, tree in trees().items() if "sentences" not in name)
    constants = (
        node for tree in users for node in ast.walk(tree) if isinstance(node, ast.Constant)
    )
    assert not defined.keys() - {node.value for node in constants}


def test_each_sentence_is_marked_for_translation():
    unmarked = [
        f"{name}:{value.lineno}"
        for name, tree in trees().items()
        if name.startswith("words") and "sentences" in name
        for node in ast.walk(tree)
        if isinstance(node, ast.Dict)
        for value in node.values
        if not isinstance(value, ast.Call)
    ]
    assert not unmarked


def test_nothing_is_translated_on_import():
    """It would stay in the first language."""
    on_import = []
    for name, tree in trees().items():
        waiting = list(tree.body)
        while waiting:
            node = waiting.pop()
            if isinstance(node, ast.FunctionDef | ast.Lambda):
                waiting += node.args.defaults
                continue
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "tr_plural"):
                on_import.append(f"{name}:{node.lineno}")
            waiting += ast.iter_child_nodes(node)
    assert not on_import
