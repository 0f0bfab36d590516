"""KML, which is always in degrees."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

import shapely

from routeapp.formats.reading.vector.features import Feature, Layer, as_text, point_at
from routeapp.intake.xml_trees import xml_root


def kml_layer(text: str) -> Layer:
    root = xml_root(text, "KML")
    folder_of = {
        placemark: folder.findtext("{*}name")
        for folder in root.iterfind(".//{*}Folder")
        for placemark in folder.iterfind("{*}Placemark")
    }
    features = []
    for placemark in root.findall(".//{*}Placemark") or [root]:
        attributes = {"name": placemark.findtext("{*}name"), "folder": folder_of.get(placemark)}
        for data in placemark.iterfind(".//{*}Data"):
            attributes[data.get("name", "")] = data.findtext("{*}value")
        for data in placemark.iterfind(".//{*}SimpleData"):
            attributes[data.get("name", "")] = data.text
        shapes = list(_shapes(placemark))
        shape = shapes[0] if len(shapes) == 1 else shapely.GeometryCollection(shapes)
        features.append(Feature(shape if shapes else None, as_text(attributes)))
    return Layer(features)


def _shapes(element: Element) -> Iterator[shapely.Geometry]:
    for child in element:
        match child.tag.rpartition("}")[2]:
            case "Polygon":
                shell = next(_runs(child, "{*}outerBoundaryIs//"))
                yield shapely.Polygon(shell, list(_runs(child, "{*}innerBoundaryIs//")))
            case "LineString" | "LinearRing":
                yield from (shapely.LineString(run) for run in _runs(child) if len(run) > 1)
            case "Point":
                text = child.findtext("{*}coordinates") or ""
                if point := point_at(text.replace(",", " ").split()):
                    yield point
            case _:
                yield from _shapes(child)


def _runs(element: Element, within: str = "") -> Iterator[list[list[float]]]:
    """Yield the points of each `coordinates` element. Spaces round their commas are forgiven."""
    for run in element.iterfind(f"{within}{{*}}coordinates"):
        points = ",".join(part.strip() for part in (run.text or "").split(",")).split()
        yield [[float(number) for number in point.split(",")[:2]] for point in points]
