"""XML from users' files."""

from xml.etree import ElementTree

from routeapp.words import tr


def xml_root(text: str, kind: str) -> ElementTree.Element:
    """Parse XML that declares no entities, or raise ValueError or `ElementTree.ParseError`.

    `kind` names the format, such as GPX.
    """
    if "<!ENTITY" in text:
        raise ValueError(
            tr("{format} has no use for entities, and they can expand without end", format=kind)
        )
    return ElementTree.fromstring(text.strip())
