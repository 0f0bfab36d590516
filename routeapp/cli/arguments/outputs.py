"""The options that name the files to write, and choose their forms."""

from pathlib import Path
from typing import get_args

from routeapp.cli.arguments.parser import HelpSection
from routeapp.formats.writing.gpx.options import Navigator
from routeapp.formats.writing.sheet_kinds import SheetKind
from routeapp.words import tr


def add_plan_outputs(section: HelpSection) -> None:
    text = tr(
        "{suffixes} or {project}; may repeat",
        suffixes=".gpx .csv .xlsx .geojson .gpkg .pdf .png",
        project=".routeapp",
    )
    section.add_repeatable("--out", "FILE", text, type=Path)
    text = tr("a sheet and a GPX for each truck and day, and an overview")
    section.add("--out-folder", "FOLDER", text, type=Path)
    section.add("--street-table", "FILE.csv", tr("every street, ready for --edits"), type=Path)
    text = tr("every point with its stop; or {workbook}", workbook=".xlsx")
    section.add("--point-table", "FILE.csv", text, type=Path)


def add_review_outputs(section: HelpSection) -> None:
    text = tr(
        "{sheet} for today's round beside ours, or {project} for the project; may repeat",
        sheet=".pdf",
        project=".routeapp",
    )
    section.add_repeatable("--out", "FILE", text, type=Path)
    text = tr(
        "a round for what was missed, in any format of `{command}`; may repeat",
        command="plan --out",
    )
    section.add_repeatable("--catch-up", "FILE", text, type=Path)
    text = tr("a project that collects what the traces collected")
    section.add("--collected", "FILE.routeapp", text, type=Path)
    section.add("--rounds-per-year", "N", tr("for the year's figures (default 52)"), type=float)
    section.add_flag("--keep-traces", tr("store the traces in the projects written"))
    text = tr("use the speed and the stop time that the traces suggest")
    section.add_flag("--accept-suggestions", text)
    text = tr("plan only what the review needs, and leave out today's round beside ours")
    section.add_flag("--no-comparison", text)


def add_file_forms(section: HelpSection) -> None:
    text = tr(
        "{compact} lists the streets and turns, with no maps (default {full})",
        compact="compact",
        full="full",
    )
    section.add("--sheet", None, text, choices=get_args(SheetKind), default="full")
    text = tr("with spoken instructions for OsmAnd, or within a Garmin's limits")
    section.add("--gpx-for", None, text, choices=get_args(Navigator))
    section.add_flag("--gpx-legs", tr("tracks that never run over themselves"))
    section.add("--gpx-max-points", "N", tr("in one track"), type=int)
    text = tr("and decimal commas, for an Excel that expects them")
    section.add_flag("--csv-semicolons", text)
