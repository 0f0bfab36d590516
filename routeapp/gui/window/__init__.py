"""The main window, which puts the features together: its menus, bars and frame."""
