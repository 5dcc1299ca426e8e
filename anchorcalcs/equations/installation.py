"""The lengths that the site needs: of a VMZ dynamic rod, and of a DynaBolt's hole."""

from anchorcalcs.basics.sources import approval, ours
from anchorcalcs.equations.definition import equation
from anchorcalcs.equations.notation import Length, max, total


@equation("h_p", approval("Table 3"))
def overstand(h_p_0: Length, t_fix: list[Length]) -> Length:
    """Overstand of the rod above the concrete."""
    return h_p_0 + total(t_fix)


@equation("L", ours("vmz-length"))
def rod_length(h_ef: Length, h_p: Length, L_min: Length) -> Length:
    """Least length of the rod."""
    return max(h_ef + h_p, L_min)


@equation("h_o", ours("hole-for-long-part"))
def hole_depth(L: Length, clamped: list[Length]) -> Length:
    """Depth of the hole, at least."""
    return L - total(clamped)


@equation("h_o", ours("vmz-hole"))
def hole_for_rod(h_o: Length, L: Length, h_ef: Length, h_p: Length) -> Length:
    """Depth of the hole, for a rod that is longer than the fixture needs."""
    return h_o + L - h_ef - h_p
