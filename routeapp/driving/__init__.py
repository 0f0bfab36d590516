"""Where a project's truck may go, and at what cost."""
