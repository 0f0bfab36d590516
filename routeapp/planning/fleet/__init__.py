"""The one bridge to the fleet's search: a project becomes jobs, and the search's plan a route."""
