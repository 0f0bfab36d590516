"""The one way to price a route: its lengths, loads, times and costs."""
