"""The depot, the tips and the pinned stops."""
