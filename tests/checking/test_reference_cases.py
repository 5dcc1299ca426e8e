"""Projects whose results a separate, model-written implementation of the method computed."""

import json

import pytest
import readback
from helpers import DATA, utilisations

import anchorcalcs

PROJECTS = sorted((DATA / "cases").glob("*.yaml"))
PARTLY_LISTED = {"corrected": 5e-4, "fatigue-moments": 2e-4, "lawful": 1e-3, "published": 2e-3}
PARTLY_LISTED["aci-published"] = 2.5e-3
"""Families that list only some of their checks, and the precision of those figures."""
APART = {
    # The other implementation lets this plate bear beyond the edge, where there is no concrete.
    "situations-17": 6e-3,
    # It does not hold an anchor of a run to what it could carry alone. We come out higher.
    "situations-22": 4e-4,
}


@pytest.mark.parametrize("path", PROJECTS, ids=lambda path: path.stem)
def test_verdicts_and_utilisations(path):
    expected = json.loads(path.with_suffix(".expected.json").read_text(encoding="utf-8"))
    found = {fixing.id: fixing for fixing in anchorcalcs.check(path).fixings}
    assert found.keys() == expected.keys()
    for name, case in expected.items():
        used, listed = utilisations(found[name]), case.get("checks", {})
        margin = APART.get(name) or PARTLY_LISTED.get(path.stem, 2e-4)
        for check, least in case.get("at_least", {}).items():
            assert used[check] >= least - margin, (name, check)
        for check, most in case.get("at_most", {}).items():
            assert used[check] <= most + margin, (name, check)
        if path.stem in PARTLY_LISTED:
            used = {check: used[check] for check in listed}
        assert found[name].verdict == case.get("verdict", found[name].verdict), name
        assert used == pytest.approx(listed, abs=margin), name


@pytest.mark.parametrize("path", PROJECTS, ids=lambda path: path.stem)
def test_every_printed_equation_can_be_redone(path, tmp_path):
    results = anchorcalcs.write_report(path, tmp_path)
    faults, count = readback.faults((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert faults == []
    assert count >= sum(len(fixing.checks) for fixing in results.fixings)
