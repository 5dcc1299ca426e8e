"""Random fixings for the property tests."""

from hypothesis import strategies as st

ANCHORS = [
    {"product": "dynabolt", "size": "M8", "h_ef": 30},
    {"product": "dynabolt", "size": "M10", "material": "stainless"},
    {"product": "vmz-dynamic", "size": "M12", "material": "hcr"},
    {"product": "vmz-dynamic", "size": "M16"},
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
    load |= {"T": amounts(1 if nx * ny > 1 else 0), "Mx": amounts(2), "My": amounts(2)}
    sides = st.sampled_from(["left", "right", "bottom", "top"])
    base = {"material": "C30/37", "cracked": False, "thickness": draw(st.integers(170, 500))}
    anchor, more = draw(st.sampled_from(anchors)), {}
    if anchor["product"] == "vmz-dynamic":
        base |= {"cracked": draw(st.booleans()), "c_cr_sp": 220, "N_Rk_p": 50}
        known = [(), ("upper",), ("range",), ("lower", "upper"), ("lower", "upper")]
        if cycle := {
            name: draw(st.fixed_dictionaries(load)) for name in draw(st.sampled_from(known))
        }:
            count = draw(st.sampled_from([{}, {"cycles": 5}, {"cycles": 50_000}]))
            more = {
                "fatigue": cycle
                | count
                | {"collective": draw(st.sampled_from(["peak", "one-level"]))}
            }
    return more | {
        "id": "F1",
        "anchor": anchor,
        "base": base,
        "layout": {"nx": nx, "ny": ny, "sx": sx, "sy": sy},
        "edges": draw(st.dictionaries(sides, st.integers(110, 700))),
        "fixture": {"thickness": 14, "width": (nx - 1) * sx + 90, "length": (ny - 1) * sy + 70},
        "load_basis": draw(st.sampled_from(["design", "service"])),
        "loads": draw(st.lists(st.fixed_dictionaries(load), min_size=1, max_size=3)),
    }
