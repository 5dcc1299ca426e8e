"""The steel profile that stands on a plate, at its centre. Lengths are in mm."""

import math
from collections.abc import Iterator
from typing import Annotated

from pydantic import BeforeValidator

from anchorcalcs.basics.units import LENGTH, at_least, figure, measure
from anchorcalcs.catalogue.sections import nearest_section, section_named
from anchorcalcs.project import fields as f
from anchorcalcs.project.fields import Finding, Section

Rectangle = tuple[float, float, float, float]
"""Left, bottom, right and top."""

SHAPES = {
    "I": ("depth", "width", "t_f", "t_w"),
    "box": ("depth", "width", "t"),
    "flat": ("depth", "width"),
    "tube": ("diameter", "t"),
}
SIZES = {"depth": "depth", "width": "width", "diameter": "diameter"}
SIZES |= {"t_f": "flange", "t_w": "web", "t": "wall"}
"""Each key, and the word for it."""
TUBE_AS_BOX = 0.8
_SPELLINGS = {name.casefold(): name for name in SHAPES} | {"h": "I", "pipe": "tube"}


def _shape(value: object) -> str:
    word = f.parse_text(value, 40)
    if shape := _SPELLINGS.get(word.casefold()):
        return shape
    if section := section_named(word):
        return section.name
    near = nearest_section(word)
    raise ValueError(
        f"{word!r} is not a known section; {f'the nearest is {near}. Or ' * bool(near)}"
        "name one such as HEB 200, SHS 100x5 or W8x31, "
        f"or give the dimensions with a shape of: {', '.join(SHAPES)}"
    )


class Profile(Section):
    """A shape with its dimensions, or a section's name. Its depth is along y, unless `turned`."""

    shape: Annotated[str, BeforeValidator(_shape)]
    depth: f.MaybeSize = None
    width: f.MaybeSize = None
    t_f: f.MaybeSize = None
    t_w: f.MaybeSize = None
    t: f.MaybeSize = None
    diameter: f.MaybeSize = None
    turned: f.Flag = False

    def __str__(self) -> str:
        sizes = ", ".join(
            f"{SIZES[key]} {figure(size, LENGTH)}" for key, size in self.sizes.items()
        )
        along = "" if self.form == "tube" else f", depth along {'x' if self.turned else 'y'}"
        return f"{self.shape} ({sizes} {LENGTH.shown.unit}){along}"

    @property
    def form(self) -> str:
        """One of SHAPES."""
        section = None if self.shape in SHAPES else section_named(self.shape)
        return section.shape if section else self.shape

    @property
    def sizes(self) -> dict[str, float]:
        section = None if self.shape in SHAPES else section_named(self.shape)
        return section.sizes if section else {k: getattr(self, k) for k in SHAPES[self.shape]}

    @property
    def outline(self) -> tuple[float, float]:
        """Along x and y."""
        sizes = self.sizes
        across, along = (sizes.get(key) or sizes["diameter"] for key in ("width", "depth"))
        return (along, across) if self.turned else (across, along)

    @property
    def walls(self) -> list[Rectangle]:
        """A tube's are those of a square box."""
        sizes, scale = self.sizes, TUBE_AS_BOX if self.form == "tube" else 1
        x, y = (scale * (sizes.get(key) or sizes["diameter"]) / 2 for key in ("width", "depth"))
        walls = [(-x, -y, x, y)]
        if t := sizes.get("t_f") or sizes.get("t"):
            web = sizes.get("t_w", 0) / 2
            walls = [(-x, -y, x, t - y), (-x, y - t, x, y)]
            walls += [(-web, -y, web, y)] if web else [(-x, -y, t - x, y), (x - t, -y, x, y)]
        return [(b, l, t, r) for l, b, r, t in walls] if self.turned else walls

    def nearest_point(self, x: float, y: float) -> tuple[float, float]:
        """Of any wall."""
        points = ((min(max(x, l), r), min(max(y, b), t)) for l, b, r, t in self.walls)
        return min(points, key=lambda point: round(math.dist(point, (x, y)), 9))

    def obstruction(self, x: float, y: float, d: float) -> str:
        """Why an anchor of diameter `d` cannot stand here, if it cannot."""
        clear = math.dist(self.nearest_point(x, y), (x, y))
        outside_tube = math.hypot(x, y) - self.sizes.get("diameter", 0) / 2
        half_x, half_y = (max(wall[side] for wall in self.walls) for side in (2, 3))
        if not clear or (self.form == "tube" and abs(outside_tube) <= d / 2):
            return "stands in a wall"
        if self.form != "I" and (outside_tube < 0 or (abs(x) < half_x and abs(y) < half_y)):
            return "stands inside the profile"
        if not at_least(clear, d):
            near = measure(clear, figures=4)
            return f"is {near} from a wall, and needs its diameter of {measure(d)}"
        return ""


def name_alone(value: object) -> object:
    if value is None:
        raise ValueError("is empty; name a section such as HEB 200, or remove the key")
    return {"shape": value} if isinstance(value, str) else value


def profile_findings(profile: Profile) -> Iterator[Finding]:
    needed = SHAPES.get(profile.shape, ())
    keys = f"a profile of shape {profile.shape} has {', '.join(needed)}"
    wrong = [key for key in SIZES if (getattr(profile, key) is None) == (key in needed)]
    for key in wrong:
        if key in needed:
            yield (key,), f"is missing; {keys}"
        else:
            yield (key,), f"cannot be given; {keys if needed else 'the name says it'}"
    if wrong:
        return
    sizes = profile.sizes
    across = min(profile.outline) * (TUBE_AS_BOX if profile.form == "tube" else 1)
    for key, most in (
        ("t", across / 2),
        ("t_f", sizes.get("depth", 0) / 2),
        ("t_w", sizes.get("width", 0)),
    ):
        if key in sizes and not 0 < sizes[key] < most:
            fault = f"leaves no room between the walls; {key} must be below {measure(most)}"
            yield (key if needed else "shape",), fault
