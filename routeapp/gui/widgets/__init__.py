"""The inputs, lists and dialogs that the features are built from.

They are handed text that is already translated. Only a table's `Column` holds a template.
"""
