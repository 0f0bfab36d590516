"""The bridge to the tour's solver: a project becomes a tour cover, and a tour a route."""
