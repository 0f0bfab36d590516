"""What every feature shares, with no widgets: the open project, its history and the view."""
