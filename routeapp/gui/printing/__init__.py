"""A route as a picture or a printed sheet, painted with the canvas's own layers."""
