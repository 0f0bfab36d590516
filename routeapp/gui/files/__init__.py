"""Opening, saving and downloading a project, and adding files to it."""
