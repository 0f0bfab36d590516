"""Every key does one thing, and none belongs to the system."""

from collections import Counter
from types import SimpleNamespace

import pytest
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from routeapp.gui.window import actions

# In Qt's names for macOS, Ctrl is Command and Meta is Control.
TAKEN = {
    "darwin": {"Ctrl+Space", "Meta+Space", "Ctrl+Alt+Space", "Ctrl+H", "Ctrl+M", "Ctrl+Tab"},
    "win32": {"Alt+Space", "Alt+Tab", "Ctrl+Esc", "Ctrl+Shift+Esc"},
}


@pytest.mark.parametrize("platform", TAKEN)
def test_no_key_is_the_systems_or_used_twice(new_user, monkeypatch, platform):
    monkeypatch.setattr(actions, "sys", SimpleNamespace(platform=platform))
    do = new_user().window.do
    keys = Counter(
        key.toString() for action in do.findChildren(QAction) for key in set(action.shortcuts())
    )
    assert keys[do.play.shortcut().toString()] == 1
    assert not TAKEN[platform] & set(keys)
    assert max(keys.values()) == 1


def test_no_two_entries_of_a_menu_share_a_letter(user):
    for menu in user.window.menuBar().findChildren(QMenu):
        letters = Counter(
            QKeySequence.mnemonic(entry.text()).toString() for entry in menu.actions()
        )
        assert not [key for key, count in letters.items() if key and count > 1], menu.title()
