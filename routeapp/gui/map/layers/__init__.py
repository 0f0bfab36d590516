"""Each layer paints one part of a `Scene`. They use no widget, so they run on any thread."""
