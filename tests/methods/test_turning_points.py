"""The walk along a cycle, against one of many equal steps."""

import numpy as np
import pytest
from pytest import approx
from random_fixings import checked, random_fixing, seeds

from anchorcalcs.anchors.families import design_for
from anchorcalcs.methods.fatigue.path import BentPath, given_path
from anchorcalcs.methods.fatigue.walk import turns
from anchorcalcs.project.loading import load_fixing


@pytest.mark.parametrize(
    ("force", "count"),
    [
        ([0, 1, 2], 0),
        ([5, 0, 0, 0], 0),
        ([3, 3, 3], 0),
        ([20, 0, 0, 20], 1),
        ([0, 9, 2, 8], 2),
        ([0, 10, 9.995, 10], 0),
    ],
)
def test_turns_are_counted(force, count):
    assert turns(np.array(force, float)) == turns(np.array(force[::-1], float)) == count


@pytest.mark.parametrize("seed", seeds(60))
def test_every_anchors_extremes_agree_with_a_brute_force_walk(seed):
    data = random_fixing(seed, ["vmz"], ("lower", "upper"))
    data["fatigue"]["upper"].setdefault("Mx", 0.7)
    design = design_for(fixing := load_fixing(data))
    ends = given_path(design.fixing, design.geometry, fixing.fatigue).forces
    path, model = BentPath(design.fixing, ends), ends.plate.model
    lower, upper = ends.cases.table[:, [0, 3, 4]]
    t = np.linspace(0, 1, 4001)[:, None]
    brute = model.tensions(model.solve((1 - t) * lower + t * upper).plane)
    allowed = 1e-3 * np.ptp(brute, axis=0).max() + 1e-6
    step = np.abs(np.diff(brute, axis=0)).max()
    for anchor, force in enumerate(brute.T):
        (span,) = path.anchor_spans(anchor)
        low, high = sorted(path.forces.table_of_tensions[[span.lower, span.upper], anchor])
        # Equal steps can miss a kink by up to one step, but never go beyond it.
        assert -allowed <= high - force.max() <= step + allowed
        assert -allowed <= force.min() - low <= step + allowed
        if np.ptp(force) > 100 * allowed:
            back = np.abs(np.diff(force)).sum() - abs(force[-1] - force[0])
            assert span.times > 1 or back <= 4 * allowed
            assert span.times == 1 or back > 0
    assert path.forces.table_of_tensions[[0, -1]] == approx(brute[[0, -1]], abs=allowed)


def test_a_trace_of_a_moment_does_not_shrink_the_cone_of_the_whole_range():
    """As N passes through zero, that moment pulls a single anchor with next to no force."""

    def used(Mx, My):
        group = random_fixing(639, ["vmz"], ("lower", "upper"), points=False)
        group["fatigue"] |= {"lower": {"N": -2}, "upper": {"N": 37, "Mx": Mx, "My": My}}
        return checked(group).checks["fatigue_concrete"].utilisation

    assert used(0.0002, 0.0001) == approx(used(0, 0), rel=0.01)
