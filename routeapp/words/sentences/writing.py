"""The stages of writing and printing a route, and what a sheet or a map tool tells."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    "stage-writing-tracks": translatable("Writing the tracks"),
    "stage-laying-out-sheet": translatable("Laying out the driver's sheet"),
    "stage-drawing-sheet": translatable("Drawing the driver's sheet"),
    "stage-drawing-sheets": translatable("Drawing the drivers' sheets"),
    # What a sheet's last pages hold. The list is their title, and ends 'See page 9 for…'.
    "sheet-topics": translatable("{topics}"),
    "sheet-topic-warnings": translatable("more warnings"),
    "sheet-topic-streets-left-out": translatable("streets not collected"),
    "sheet-topic-streets-out-of-reach": translatable("streets out of reach"),
    "sheet-topic-points": translatable("points not served"),
    "mend-road-drawn-by-hand": translatable("Draw a road"),
}
