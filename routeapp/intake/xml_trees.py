"""XML from users' files."""

from xml.etree import ElementTree

from routeapp.words import tr


def xml_root(text: str, kind: str) -> ElementTree.Element:
    """`kind` names the format, such as GPX. Raises ValueError or `ElementTree.ParseError`."""
    if "<!ENTITY" in text:
        raise ValueError(
            tr("{format} has no use for entities, and they can expand without end", format=kind)
        )
    return ElementTree.fromstring(text.strip())
