"""The inputs, lists and dialogs that the features are built from."""
