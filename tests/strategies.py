"""Random fixings for the property tests."""

from hypothesis import strategies as st

ANCHORS = [
    {"product": "dynabolt", "size": "M8", "h_ef": 30},
    {"product": "dynabolt", "size": "M10", "material": "stainless"},
    {"product": "drop-in", "size": "M8"},
    {"product": "drop-in", "size": "M6", "material": "stainless"},
]


def amounts(most):
    return st.one_of(st.just(0), st.integers(-1000, 1000).map(lambda n: n * most / 1000))


@st.composite
def fixings(draw, anchors=ANCHORS):
    nx, ny = draw(st.integers(1, 3)), draw(st.integers(1, 3))
    sx, sy = draw(st.integers(120, 600)), draw(st.integers(120, 600))
    load = {"N": amounts(20), "Vx": amounts(10), "Vy": amounts(10)}
    load |= {"T": amounts(1 if nx * ny > 1 else 0)}
    sides = st.sampled_from(["left", "right", "bottom", "top"])
    base = {"material": "C30/37", "cracked": False, "thickness": draw(st.integers(170, 500))}
    return {
        "id": "F1",
        "anchor": draw(st.sampled_from(anchors)),
        "base": base,
        "layout": {"nx": nx, "ny": ny, "sx": sx, "sy": sy},
        "edges": draw(st.dictionaries(sides, st.integers(110, 700))),
        "fixture": {"thickness": 16, "width": (nx - 1) * sx + 90, "length": (ny - 1) * sy + 70},
        "load_basis": draw(st.sampled_from(["design", "service"])),
        "loads": draw(st.lists(st.fixed_dictionaries(load), min_size=1, max_size=3)),
    }
