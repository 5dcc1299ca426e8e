"""What a checker reads at a glance: tables, true statements, no worked zeros, clean drawings."""

import math
import operator
import re
from functools import cache
from itertools import pairwise
from xml.etree import ElementTree

import pytest
import readback
from helpers import DATA, fixing, vmz, words

import anchorcalcs
from anchorcalcs.basics.text import plain
from anchorcalcs.basics.units import FACTOR, LENGTH
from anchorcalcs.page import blocks
from anchorcalcs.render.html import Html
from anchorcalcs.working.conditions import condition
from anchorcalcs.working.working import Value

NAMES = ["plant-room", "crane-rail", "roof-frame", "canopy", "services", "warehouse"]
SIGNS = {"≥": operator.ge, "≤": operator.le, ">": operator.gt, "<": operator.lt, "=": operator.eq}
NUMBER = r"−?[\d.]+(?: (?:mm|kN|MPa|in|kip|psi)|°)?"
PRODUCT = rf"{NUMBER}(?: · {NUMBER})*"
PLATE = {
    "layout": {"nx": 2, "ny": 2, "sx": 180, "sy": 200},
    "fixture": {"thickness": 20, "width": 250, "length": 300},
}


def html_of(example, name):
    return (example(name) / "report.html").read_text(encoding="utf-8")


def tables(section):
    return [block for block in section.blocks if isinstance(block, blocks.Table)]


def steps(section):
    return {b.symbol: b for b in section.blocks if isinstance(b, blocks.Step)}


def calculation(**changes):
    return anchorcalcs.Calculation(fixing(**vmz(**PLATE | changes)))


def test_the_scope_the_ones_and_the_installation_are_tables():
    calc = anchorcalcs.Calculation(fixing(layout={"nx": 2, "sx": 150}))
    for section, row in (
        (calc.scope(), ["Spacing at least s_min = 145 mm", "s_x = 150 mm"]),
        (calc.check("cone"), ["Ψ_s,x = 1", "s_x ≥ 3 · h_ef", "150 mm ≥ 3 · 44 mm"]),
        (calc.installation(), ["Diameter of the hole", "d_o = 12 mm"]),
    ):
        (table,) = tables(section)
        assert {"Requirement", "This fixing", "Source"} <= set(map(plain, table.head))
        assert row in [list(map(plain, each[: len(row)])) for each in table.rows]
        assert all(each[-1] for each in table.rows)


@pytest.mark.parametrize("name", [name for name in NAMES if name != "services"])  # It has none.
def test_every_comparison_of_numbers_is_true_as_printed(example, name):
    def value(side):
        return math.prod(map(float, re.findall(r"-?[\d.]+", side.replace("−", "-"))))

    text = html_of(example, name).replace("\xa0", " ").replace("&gt;", "＞")
    found = re.findall(rf'(?:">|\(| and )({PRODUCT}) ([≥≤＞=]) ({PRODUCT})(?=[<)]| and)', text)
    assert len(found) > (0 if name == "warehouse" else 5)
    for left, sign, right in found:
        assert SIGNS[sign.replace("＞", ">")](round(value(left), 9), round(value(right), 9))


@pytest.mark.parametrize("name", NAMES)
def test_no_equality_is_the_operand_of_a_word(example, name):
    """As in "3 times h_ef = 40 mm"."""
    marked = re.sub("<math.*?</math>", "§", html_of(example, name)).replace("\xa0", " ")
    assert "§ = " in marked
    assert re.findall(r"(?:times|twice|half of|plus|\d) § = ", marked) == []


def test_a_comparison_gets_the_figures_that_make_it_true():
    z, h = Value("z", 100.012, LENGTH), Value("h", 66.674, LENGTH)
    assert 1.5 * 66.67 > 100.0
    found = condition("z >= 1.5 * h", z=z, h=h)
    assert found.holds
    assert found.in_numbers().replace("\xa0", " ") == "100.012 mm ≥ 1.5 · 66.674 mm"
    tie = condition("z >= 1.5 * h", z=Value("z", 400, LENGTH), h=Value("h", 400 / 1.5, LENGTH))
    assert tie.in_numbers().replace("\xa0", " ") == "400 mm ≈ 1.5 · 266.7 mm"
    assert not condition("a > 1", a=Value("a", 1, FACTOR)).holds


@cache
def bonded_in_a_corner():
    text = (DATA / "cases/anchors/bonded.yaml").read_text(encoding="utf-8")
    near = fixing(
        anchor={"file": "a.yaml", "size": "M12", "h_ef": 80},
        base={"material": "C30/37", "cracked": True, "thickness": 130},
        edges={"left": 100, "bottom": 100},
        loads=[{"N": 30, "Vx": -4, "Vy": -3, "Mx": 0.4}],
        **PLATE | {"layout": {"nx": 2, "ny": 2, "sx": 100, "sy": 100}},
    )
    return anchorcalcs.Calculation(near, anchor_files={"a.yaml": text}).result()


NUMBERS = {"N_Rk,c": "7.1", "N^0_Rk,c": "7.2", "A^0_c,N": "7.3", "ψ_s,N": "7.4", "ψ_re,N": "7.5"}
NUMBERS |= {"ψ_ec,N,y": "7.6", "N_Rk,p": "7.13", "N^0_Rk,p": "7.14", "ψ_sus": "7.14a"}
NUMBERS |= {"s_cr,Np": "7.15", "τ_Rk,c": "7.19", "ψ_s,Np": "7.20", "ψ_ec,Np,y": "7.21"}
NUMBERS |= {"V_Rk,c": "7.40", "V^0_Rk,c": "7.41", "α": "7.42", "β": "7.43", "A^0_c,V": "7.44"}
NUMBERS |= {"ψ_s,V": "7.45", "ψ_h,V": "7.46", "ψ_α,V": "7.48"}


@pytest.mark.parametrize(("symbol", "number"), NUMBERS.items())
def test_a_formula_of_the_standard_is_cited_by_its_own_number(symbol, number):
    first = next(b for b in bonded_in_a_corner().blocks if getattr(b, "symbol", "") == symbol)
    assert not first.like
    assert re.match(rf"EN 1992-4, eq\. {re.escape(number)}(\.|$)", plain(first.source))


def test_no_range_of_formulas_is_cited(example):
    assert re.findall(r"7\.\d+ to 7\.\d+", html_of(example, "canopy")) == []


@pytest.mark.parametrize("name", NAMES)
def test_nothing_is_worked_from_zeros_alone(example, name):
    for line in readback.equations(html_of(example, name)):
        numeric = readback.python(line.numeric)
        amounts = re.findall(r"([\d.]+)(?:\*\(10\)\*\*\(-\d+\))?\*\(?units", numeric)
        assert not amounts or any(map(float, amounts)), numeric


def test_what_a_zero_leaves_is_stated():
    section = calculation(loads=[{"Vy": -7}]).forces()
    assert "V = |V_y| = 7 kN, since V_x = 0" in words(section) and "V" not in steps(section)


def printed(step):
    (line,) = readback.equations(Html("f").body([step]))
    return readback.evaluate(readback.python(line.result), {"mm": 1, "kN": 1, "kN·m": 1, "MPa": 1})


@pytest.mark.parametrize(
    ("moment", "axis", "side", "d", "b"),
    [({"Mx": 9}, "y", "bottom", 250, 250), ({"My": 9}, "x", "right", 215, 300)],
)
def test_one_moment_is_proved_by_a_neutral_axis_and_two_sums(moment, axis, side, d, b):
    """A cracked section with two M16 in tension: b·a²/2 = 7·A·(d - a)."""
    calc = calculation(loads=[moment])
    section, steel = calc.forces(), 7 * 2 * 157
    a = (math.sqrt(steel**2 + 2 * b * steel * d) - steel) / b
    C, found = 9e3 / (d - a / 3), steps(section)
    assert printed(found["a_C"]) == pytest.approx(a, rel=1e-3)
    assert printed(found["C"]) == pytest.approx(C, rel=1e-3)
    assert printed(found[f"σ_{side}"]) == pytest.approx(2e3 * C / (a * b), rel=1e-3)
    assert [name for name in found if name.startswith("Σ")] == ["ΣF_z", f"ΣM_{'xy'.strip(axis)}"]
    assert f"{axis}_n" in found and "riangle" not in words(section)
    assert readback.faults(Html("f").body([*calc.inputs().blocks, *section.blocks]))[0] == []


def test_a_plate_that_is_pressed_all_over_has_a_trapezium():
    """300 kN on 250 × 300 gives 4 MPa, and 3 kN·m on W = 3.75e6 mm³ gives 0.8 MPa."""
    found = steps(calculation(loads=[{"N": -300, "Mx": 3}]).forces())
    assert [printed(found[name]) for name in ("σ_bottom", "σ_top", "y_C")] == [4.8, 3.2, -10]


@pytest.mark.parametrize(
    "changes",
    [{"loads": [{"Mx": 9, "My": 1}]}, {"loads": [{"Mx": 9}], "edges": {"left": 100}}],
    ids=["two moments", "overhang"],
)
def test_a_plate_that_tilts_both_ways_has_three_sums(changes):
    wide = {"fixture": {"thickness": 20, "width": 500, "length": 300}}
    assert {"ΣF_z", "ΣM_x", "ΣM_y"} <= set(steps(calculation(**changes, **wide).forces()))


@pytest.mark.parametrize("name", NAMES)
def test_no_broken_line_crosses_an_anchors_number(example, name):
    crossed, lines = [], 0
    for svg in re.findall("<svg.*?</svg>", html_of(example, name)):
        drawing = ElementTree.fromstring(svg)
        labels = [
            (float(e.get("x")), float(e.get("y")) - 2.5)
            for e in drawing.findall("{*}text")
            if re.fullmatch(r"\d\d?", "".join(e.itertext()).strip())
        ]
        for path in drawing.findall("{*}path[@stroke-dasharray]"):
            moves = re.findall(r"([ML])([-\d.]+),([-\d.]+)", path.get("d"))
            for (_, *start), (pen, *end) in pairwise(moves):
                (x0, y0), (x1, y1) = map(float, start), map(float, end)
                lines += pen == "L"
                along = [(x0 + (x1 - x0) * t / 200, y0 + (y1 - y0) * t / 200) for t in range(201)]
                crossed += [
                    label
                    for label in labels * (pen == "L")
                    if any(abs(x - label[0]) < 2.2 and abs(y - label[1]) < 3 for x, y in along)
                ]
    assert lines > (15 if name == "services" else 20) and crossed == []


def test_the_cc_method_shades_only_an_anchors_share():
    """The middle of three has 150 mm of a row's length; its own square is 3 × 65 = 195 mm wide."""
    row = fixing(anchor={"product": "drop-in", "size": "M16"}, layout={"nx": 3, "sx": 150})
    found = anchorcalcs.Calculation(row).check("cone").blocks
    (figure,) = (block for block in found if isinstance(block, blocks.Figure))
    labels = re.findall(r">(\d{3})<", figure.panels[0].svg)
    assert sorted(labels) == ["150", "195"]
