"""The forms and dialogs in which the settings are changed."""
