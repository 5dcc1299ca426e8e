"""Reports whose tables an earlier version read otherwise."""

from helpers import DATA


def test_each_misreading_is_named_with_its_correction(cli):
    status, out, _ = cli("verify", DATA / "format-1" / "misread-tables-0.2.0.pdf")
    assert status == 1 and "other results" not in out and "PLAIN" not in out
    for name, correction, verdict in (
        ("SPECTRUM", "table-extremes, table-leftovers, seismic-names", "fail"),
        ("TWICE", "table-extremes", "fail"),
        ("FORMAT", "table-layout", "fail"),
        ("JOINED", "table-layout", "fail"),
        ("SUMMARY", "table-leftovers", "pass"),
        ("FAR-UNIT", "table-refused", "refused"),
        ("MILLI", "unit-case", "refused"),
    ):
        assert f"\n{name}, by {correction}:\n  verdict: pass -> {verdict}" in out


def test_cases_that_an_earlier_version_named_otherwise_are_no_change(cli):
    """0.1.0 did not know the column Load, and called the governing case row 4."""
    out = cli("verify", DATA / "format-1" / "unnamed-cases.pdf")[1]
    assert "The results agree with a new calculation" in out
