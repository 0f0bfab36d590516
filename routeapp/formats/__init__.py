"""Routes and projects to and from files."""
