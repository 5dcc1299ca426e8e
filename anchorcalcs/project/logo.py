"""The office's logo: a PNG, a JPEG, or an SVG that refers to nothing outside itself."""

import re
from xml.etree import ElementTree

from anchorcalcs.project import limits


def logo_type(content: bytes) -> str:
    """Its media type. Raises ValueError for anything else."""
    if len(content) > limits.LOGO_BYTES:
        raise ValueError(f"is larger than {limits.LOGO_BYTES // 10**6} MB; use a smaller picture")
    if content.startswith(b"\x89PNG\r\n\x1a\n"):
        return "image/png"
    if content.startswith(b"\xff\xd8\xff"):
        return "image/jpeg"
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError):
        root = None
    if root is None or not root.tag.endswith("}svg"):
        raise ValueError("is not a PNG, JPEG or SVG picture")
    links = (value for e in root.iter() for key, value in e.attrib.items() if key.endswith("href"))
    if not all(re.match(r"#|data:image/(png|jpe?g)[;,]", link) for link in links):
        raise ValueError("refers to other files; save the SVG with its pictures embedded")
    return "image/svg+xml"
