"""The route as GPX 1.1: plain, or as one navigator needs it."""
