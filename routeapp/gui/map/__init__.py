"""The map: a frozen `Scene` is painted by layers, shown by the canvas and worked by tools."""
