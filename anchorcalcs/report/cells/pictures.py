"""A user's picture at its own size, held in an SVG so that it is only ever a picture."""

import io
import re
from base64 import b64encode
from xml.etree import ElementTree

from anchorcalcs.basics.errors import InputError
from anchorcalcs.page import blocks

MOST_BYTES = 20_000_000
_ROOM = 470, 560
_POINTS = {"": 0.75, "px": 0.75, "pt": 1, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72}


def points(length: object) -> float | None:
    if share := re.fullmatch(r"(\d+)%", str(length)):
        return _ROOM[0] * int(share[1]) / 100
    found = re.fullmatch(r"(\d+\.?\d*) ?(px|pt|mm|cm|in|)", str(length).strip())
    return float(found[1]) * _POINTS[found[2]] if found else None


def _svg(content: bytes) -> tuple[str, bytes, float, float]:
    root = ElementTree.fromstring(content)
    if not root.tag.endswith("}svg"):
        raise ValueError("not an SVG")
    for element in root.iter():
        links = (value for key, value in element.attrib.items() if key.endswith("href"))
        is_linked = element.tag.endswith("image") and not all(e.startswith("data:") for e in links)
        if is_linked or element.tag.endswith("foreignObject"):
            raise InputError("has an SVG with HTML or other files in it; save it as a PNG")
    box = [
        0.75 * float(each)
        for each in root.get("viewBox", "0 0 300 150").replace(",", " ").split()[2:]
    ]
    stated = [
        None if "%" in (root.get(s) or "") else points(root.get(s)) for s in ("width", "height")
    ]
    width, height = (length or default for length, default in zip(stated, box, strict=True))
    return "image/svg+xml", content, width, height


def _raster(content: bytes) -> tuple[str, bytes, float, float]:
    from PIL import Image, ImageOps

    with Image.open(io.BytesIO(content), formats=["PNG", "JPEG", "GIF", "WEBP", "BMP"]) as image:
        kind = "JPEG" if image.format == "JPEG" else "PNG"
        upright = ImageOps.exif_transpose(image).convert("RGB" if kind == "JPEG" else "RGBA")
    upright.info.clear()
    upright.save(saved := io.BytesIO(), kind, quality=92)
    return f"image/{kind.lower()}", saved.getvalue(), 0.75 * upright.width, 0.75 * upright.height


def picture(content: bytes, shown_width: float | None = None) -> blocks.Figure:
    try:
        read = _svg if content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<") else _raster
        kind, content, width, height = read(content)
        scale = min((shown_width or width) / width, _ROOM[0] / width, _ROOM[1] / height)
    except InputError:
        raise
    except Exception:  # The errors of Pillow and of XML have no common base.
        raise InputError("has a picture that is damaged, or is no PNG, JPEG, GIF or SVG") from None
    size = f"{width * scale:.1f}", f"{height * scale:.1f}"
    address = f"data:{kind};base64,{b64encode(content).decode()}"
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size[0]} {size[1]}">'
        f'<image width="{size[0]}" height="{size[1]}" href="{address}"/></svg>'
    )
    return blocks.Figure((blocks.Panel(svg, float(size[0])),), ())
