"""What became of a user's file, and the stages of reading it."""

from routeapp.words.translation import Plural, translatable

SENTENCES: dict[str, str | Plural] = {
    # The stages of reading.
    "opening-project": translatable("Opening the project"),
    "reading-list": translatable("Reading the list"),
    "reading-points": translatable("Reading the points"),
    "locating-points": translatable("Locating the points"),
    "reading-traces": translatable("Reading {name}"),
    # Notes on any table.
    "table-one-sheet-read": translatable("Only the sheet {sheet} was read, and not {others}."),
    "table-digits-converted": translatable(
        "Full-width or other digits were read as 0 to 9 in: {headers}."
    ),
    "table-row-of-units": translatable("Row {row} was taken for a row of units: {units}."),
    "table-header-repeated": Plural(
        "Row {rows} was taken for the header again, and skipped.",
        "Rows {rows} were each taken for the header again, and skipped.",
    ),
    "table-total-skipped": Plural(
        "Row {rows} was taken for a total, and skipped.",
        "Rows {rows} were each taken for a total, and skipped.",
    ),
    "table-row-overfull": translatable(
        "there are more cells than the header has columns. Put quotes round a value that holds "
        "the separator, such as a decimal comma."
    ),
    "amount-converted": translatable("Converted {subject} from {given} to {wanted}."),
    "amount-converted-to-factor": translatable("Converted {subject} from {given} to a factor."),
    "arc-costs-unit": translatable("Costs are in {unit}."),
    # Entries of the lists in those notes.
    "table-by-number": translatable("table {number}"),
    "column-by-number": translatable("column {number}"),
    "column-in-unit": translatable("{header} in {unit}"),
    # What a `subject` may be, besides a column's own header.
    "street-cell-factor": translatable("the factor"),
    "street-cell-fixed-cost": translatable("the fixed cost"),
    "street-cell-waste": translatable("the waste"),
    "arc-cell-cost": translatable("the cost"),
    # What is wrong with a cell or a row. These have no last full stop.
    "number-missing": translatable("{subject} is missing; use a number"),
    "cell-is-no-number": translatable("{subject} is {quoted}; use a number"),
    "number-ambiguous": translatable(
        "{subject} is '{cell}', which may or may not be in thousands; write it without a "
        "thousands separator, or with a fourth decimal"
    ),
    "amount-in-wrong-unit": translatable(
        "{subject} is '{figure}' in '{given}'; use a number, in {wanted}"
    ),
    "amount-takes-no-unit": translatable(
        "{subject} is '{figure}' in '{given}'; use a plain number"
    ),
    "amount-out-of-range": translatable("{header} is '{cell}'; use a number from 0 to {most:,.0f}"),
    "cell-is-no-flag": translatable("'{header}' is '{cell}'; use yes or no, or leave it empty"),
    "cell-is-no-coordinate": translatable("{header} is '{cell}', which is no coordinate"),
    "coordinate-missing": translatable("{header} is missing"),
    "coordinates-not-on-earth": translatable("the coordinates {y:.10g}, {x:.10g} are not on earth"),
    "window-without-length": translatable("the window {earliest}-{latest} has no length"),
    "hours-cannot-be-joined": translatable(
        "'{hours}' cannot be joined to the other hours. Write all in one cell"
    ),
    "list-row-overfull": translatable(
        "it has more cells than the header has columns; put quotes round a value that holds the "
        "separator, such as a decimal comma"
    ),
    "row-without-location": translatable("it has no location and no address"),
    "row-located-by-address": translatable("{fault}, so the address was used"),
    "row-several-faults": translatable("{faults}"),
    "fault-in-column": translatable("in {header}, {fault}"),
    "fault-in-row": translatable("row {row}: {fault}"),
    "cell-in-row": translatable("row {row}: {header} is '{cell}'"),
    # Notes on a list of points or of fixes.
    "list-title-rows": translatable("Rows above the header, which were taken for a title: {rows}."),
    "list-without-header": translatable("The list has no header row."),
    "list-layers-read": translatable("The layers that were read: {layers}."),
    "list-layers-not-read": translatable("Not read: {layers}."),
    "list-shapes-at-their-centres": translatable(
        "Shapes that are no single point, and count at their centre: {shapes:,}."
    ),
    "json-all-lists-read": translatable("The lists that were read: {read}."),
    "json-some-lists-read": translatable("The lists that were read: {read}. Not read: {left}."),
    "json-outermost-list": translatable("the outermost"),
    "list-crs-not-applied": translatable(
        "The coordinates are degrees, so {system} was not applied."
    ),
    "list-crs-converted": translatable("The coordinates were converted from {system}."),
    "degrees-all-swapped": translatable(
        "Latitude and longitude were the wrong way round in every row, and were swapped."
    ),
    "degrees-swapped": Plural(
        "Latitude and longitude were the wrong way round in row {rows}, and were swapped.",
        "Latitude and longitude were the wrong way round in rows {rows}, and were swapped.",
    ),
    "xy-all-swapped": translatable(
        "x and y were the wrong way round in every row, and were swapped."
    ),
    "xy-swapped": Plural(
        "x and y were the wrong way round in row {rows}, and were swapped.",
        "x and y were the wrong way round in rows {rows}, and were swapped.",
    ),
    "list-far-from-map": translatable(
        "No point lies near the map. Check the list and its coordinate system."
    ),
    "list-rounds-found": Plural(
        "The list names {count:,} round.", "The list names {count:,} rounds."
    ),
    "list-rows-without-round": translatable("Rows that name no round: {rows:,}."),
    "list-further-windows": translatable(
        "Read {headers} as further hours: any of a row's windows will do."
    ),
    "list-ids-repeated": translatable(
        "Repeated ids, which were numbered like '{example}': {ids:,}."
    ),
    "list-locations-repeated": translatable(
        "Rows at the location of an earlier row, all kept: {rows:,}."
    ),
    "points-from-the-map": Plural(
        "The map: {count:,} point from its homes and containers.",
        "The map: {count:,} points from its homes and containers.",
    ),
    "points-ids-in-earlier-source": translatable(
        "Ids that an earlier source has too, which were numbered like '17 (2)': {ids:,}."
    ),
    "points-near-earlier-source": translatable(
        "Points within {distance_m:g} m of one from an earlier source: {points:,}. All are kept, "
        "so their waste may be counted twice."
    ),
    # The report on a file of traces.
    "fixes-read": translatable("{name}: {fixes} in {traces}, of {vehicles}."),
    "fixes-read-on-days": Plural(
        "{name}: {fixes} in {traces}, of {vehicles} on {count:,} day.",
        "{name}: {fixes} in {traces}, of {vehicles} on {count:,} days.",
    ),
    "fixes-count": Plural("{count:,} fix", "{count:,} fixes"),
    "fixes-trace-count": Plural("{count:,} trace", "{count:,} traces"),
    "fixes-vehicle-count": Plural("{count:,} vehicle", "{count:,} vehicles"),
    "fixes-columns": translatable("Columns: {columns}."),
    "fixes-without-times": translatable(
        "The fixes have no times, and are taken in the order of the file."
    ),
    "fixes-bad-times": translatable(
        "Cells that are no time: {cells:,}. The first is in {example}."
    ),
    "fixes-bad-dates": translatable(
        "Cells that are no date: {cells:,}. The first is in {example}."
    ),
    "dates-read-day-first": translatable(
        "The dates were read day-first, which puts them close together."
    ),
    "dates-read-month-first": translatable(
        "The dates were read month-first, which puts them close together."
    ),
    "fixes-empty-lines": translatable(
        "Rows left out, with an empty line: {rows:,}. The first is row {first}."
    ),
    "fixes-without-locations": translatable(
        "Rows left out, with no location: {rows:,}. The first is row {first}."
    ),
    "fixes-with-bad-locations": translatable(
        "Rows left out, with no location ({example}): {rows:,}. The first is row {first}."
    ),
    "fixes-untimed-and-unordered": translatable(
        "Rows left out, with no time in a file that is not in order: {rows:,}. The first is row "
        "{first}."
    ),
    "fixes-repeated": translatable(
        "Rows left out, which repeat the time and the location of another: {rows:,}. The first is"
        " row {first}."
    ),
    "fixes-alone": translatable(
        "Rows left out, which are the only fix of their vehicle or trip: {rows:,}. The first is "
        "row {first}."
    ),
    # Files of zones.
    "zones-open-lines-left-out": Plural(
        "Left out of {name}, as not closed: {count:,} line.",
        "Left out of {name}, as not closed: {count:,} lines.",
    ),
    "zones-code-page-guessed": translatable(
        "{name} is not in Unicode, so its names are read as {code_page}."
    ),
    "zones-name-rounds": Plural(
        "{name} has the zone of {count:,} round.", "{name} has the zones of {count:,} rounds."
    ),
    "zones-attributes-read": translatable("Read {attributes}."),
    "zones-attribute-for-names": translatable("'{attribute}' for names"),
    "zones-attribute-for-days": translatable("'{attribute}' for days"),
    "zones-attribute-for-starts": translatable("'{attribute}' for starts"),
    "zones-without-round": translatable("Areas left out, with no '{attribute}': {areas:,}."),
    "zones-weekdays-not-read": translatable(
        "The weekdays in {attributes} differ, so none was read. Give them as day zones."
    ),
    "zones-weeks-not-read": translatable(
        "The weeks in {attributes} differ, so none was read. Give them as day zones."
    ),
    "zones-days-not-read": translatable(
        "'{attribute}' was not read, as too few of its values are days such as Tuesday."
    ),
    "zones-starts-not-read": translatable(
        "Areas whose '{attribute}' is no time, and that have no start: {areas:,}. The first has "
        "'{text}'."
    ),
    "zones-no-attributes": translatable("none"),
}
