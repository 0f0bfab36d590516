"""The inputs and questions that every dialog is built from, in English and in another language."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from routeapp.gui.widgets.ask import Ask, Role, csv_kind
from routeapp.gui.widgets.editors import Number
from routeapp.gui.widgets.numbers import number_text, read_number
from routeapp.words import format_number, tr
from routeapp.words.language import ENGLISH, PSEUDO, speaking


@pytest.mark.parametrize(
    ("language", "typed", "number", "shown"),
    [
        (ENGLISH, "1234.5", 1234.5, "1234.5"),
        (ENGLISH, "1,500", 1500, "1500"),
        (ENGLISH, "1,500,000", 1_500_000, "1500000"),
        (ENGLISH, "1,5", 1.5, "1.5"),
        (PSEUDO, "1234,5", 1234.5, "1234,5"),
        (PSEUDO, "1.500", 1500, "1500"),
        (PSEUDO, "1.5", 1.5, "1,5"),
    ],
)
def test_every_input_reads_and_shows_a_number_alike(qtbot, language, typed, number, shown):
    with speaking(language):
        box = Number(0, 1e7, unit="kg")
        qtbot.addWidget(box)
        box.selectAll()
        QTest.keyClicks(box, typed)
        QTest.keyClick(box, Qt.Key.Key_Return)
        assert box.amount == read_number(typed) == number
        assert box.cleanText() == number_text(number) == format_number(number, ".12g") == shown


@pytest.mark.parametrize("text", ["", "1,5,0", "12 kg"])
def test_what_is_no_number_is_not_read(text):
    assert read_number(text) is None


@pytest.mark.parametrize("role", [Role.AcceptRole, Role.DestructiveRole, Role.RejectRole])
def test_an_answer_is_known_by_its_role_in_any_language(user, role):
    with speaking(PSEUDO):
        answers = {
            Role.AcceptRole: tr("Save"),
            Role.DestructiveRole: tr("Discard"),
            Role.RejectRole: tr("Cancel"),
        }
        user.will_answer(answers[role])
        assert Ask(user.window, user.workspace.preferences).question("?", "", answers) == role


def test_a_translated_type_of_file_still_ends_in_its_pattern():
    with speaking(PSEUDO):
        assert csv_kind(semicolons=True).endswith("› (*.csv)")
