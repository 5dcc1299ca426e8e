"""The machinery that keeps what is printed equal to what is computed."""

import ast
import json

import pytest
import readback

from anchorcalcs.basics import units
from anchorcalcs.basics.errors import InternalError
from anchorcalcs.basics.sources import STATICS
from anchorcalcs.equations import common, layouts, loads
from anchorcalcs.equations.definition import check_subset, equation
from anchorcalcs.equations.lay_out_all import all_layouts
from anchorcalcs.equations.notation import Force, Length
from anchorcalcs.page.page import Page
from anchorcalcs.render.html import Html
from anchorcalcs.working.working import Value, given


@equation("d", STATICS)
def difference(a: Force, b: Force) -> Force:
    """Difference."""
    return a - b


@equation("L", STATICS)
def bare_number(a: Length) -> Length:
    """A slip: five of what?"""
    return a + 5


@pytest.mark.parametrize(
    "body",
    [
        "a if a > b else b",
        "-a",
        "a and b",
        "atan(sqrt(a + b))",
        "a * 1e-9",
        "a // b",
        "a * g",
        "f(a)",
    ],
)
def test_what_handcalcs_misprints_is_refused(body):
    with pytest.raises(TypeError):
        check_subset(ast.parse(body, mode="eval").body, {"a", "b"})


def test_wrong_dimensions_stop_the_page():
    length, force = given("a", 100, units.LENGTH, ""), given("F", 1, units.FORCE, "")
    with pytest.raises(InternalError):
        Page().solve(common.utilisation, force, length)
    with pytest.raises(InternalError):
        Page().solve(bare_number, length)


def test_operands_get_the_figures_that_a_difference_needs():
    page = Page()
    a, b = (Value(s, n, units.FORCE, origin="x") for s, n in (("a", 12345.678), ("b", 12341.234)))
    page.solve(difference, a, b)
    (step,) = page.take()
    assert step.numeric == r"12.345678\,\text{kN} - 12.341234\,\text{kN}"
    assert step.result == r"0.004444\,\text{kN}"


def test_the_calculator_of_these_tests_catches_a_misprint():
    page = Page()
    page.solve(loads.resultant, given("a", 3, units.FORCE, ""), given("b", -4, units.FORCE, ""))
    html = Html("f1").body(page.take())
    assert readback.faults(html) == ([], 1)
    assert readback.faults(html.replace("<mn>5</mn>", "<mn>5.01</mn>"))[0]
    assert readback.faults(html.replace("<mtext>kN</mtext>", "<mtext>mm</mtext>", 1))[0]


@pytest.mark.parametrize(
    ("number", "printed"),
    [
        (150.0, "150"),
        (0.123456, "0.1235"),
        (45678.9, "45679"),
        (2.00004, "2.000"),
        (1.5e-5, "1.5e-5"),
    ],
)
def test_significant_figures(number, printed):
    assert units.significant(number) == printed


@pytest.mark.parametrize(
    ("utilisation", "printed"),
    [(1.0004, "1.0004"), (1.0000004, "1.0000004"), (0.9996, "1.000"), (1.0, "1.000"), (None, "∞")],
)
def test_a_failure_never_prints_as_one(utilisation, printed):
    assert units.utilisation_text(utilisation) == printed


def test_the_shipped_layouts_are_what_handcalcs_makes_now():
    """If not, run python -m anchorcalcs.equations.lay_out_all."""
    ((maker, made),) = all_layouts().items()
    (shipped,) = json.loads(layouts.SHIPPED.read_bytes()).items()
    assert shipped[1] == made or shipped[0] != maker


def test_a_layout_from_another_handcalcs_is_never_used(tmp_path, monkeypatch):
    stale = {layouts.maker().replace("1.11", "1.10"): {"qaa / qab": "wrong"}}
    monkeypatch.setattr(layouts, "SHIPPED", path := tmp_path / "layouts.json")
    path.write_text(json.dumps(stale))
    layouts._shipped.cache_clear()
    try:
        assert layouts.layout_of("qaa / qab") == r"\frac{ @qaa }{ @qab }"
    finally:
        layouts._shipped.cache_clear()
