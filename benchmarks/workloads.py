"""The projects that the benchmark runs, and the stock notebook that it compares them with."""

import json
import random
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from anchorcalcs.basics.resources import shipped

# Each anchor with the tension, in kN, around which one of its kind is loaded.
ANCHORS: list[tuple[dict[str, Any], float]] = [
    ({"product": "dynabolt", "size": "M10", "h_ef": 40}, 3.2),
    ({"product": "dynabolt", "material": "stainless", "size": "M8"}, 2.0),
    ({"product": "drop-in", "size": "M12"}, 5.5),
    ({"product": "drop-in", "material": "stainless", "size": "M10"}, 4.0),
    ({"product": "vmz-dynamic", "size": "M16"}, 10.0),
]
EQUATIONS = [
    "N_{i} = k * sqrt(f / MPa) * (h / mm)**1.5 * N",
    "psi_{i} = min(0.5 + s / (6 * h), 1)",
    "V_{i} = F * (3 * c + s) / (6 * c) * sqrt(c / h)",
    "beta_{i} = (F / R + F / (2 * R)) / 1.2",
]


def baseline_notebook(path: Path) -> None:
    """Forty equations in ten %%render cells."""
    set_up = (
        "import handcalcs.render\nimport forallpeople as si\nfrom math import sqrt\n"
        "si.environment('structural')\nmm, MPa, N, kN = si.mm, si.MPa, si.N, si.kN"
    )
    cells = [
        new_code_cell("depth = 44", metadata={"tags": ["parameters"]}),
        new_code_cell(set_up),
        new_code_cell("k, f, h, s, c, F, R = 10.1, 30*MPa, depth*mm, 120*mm, 90*mm, 4*kN, 7*kN"),
        *(new_code_cell("\n".join(["%%render", *EQUATIONS]).format(i=i)) for i in range(10)),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)


def _loads(draw: random.Random, strength: float, moments: bool) -> dict[str, float]:
    spans = {"N": (-1, 2.4), "Vx": (-1.4, 1.4), "Vy": (-1.4, 1.4)}
    spans |= {"Mx": (-0.16, 0.16), "My": (-0.16, 0.16), "T": (-0.03, 0.03)} if moments else {}
    return {name: round(strength * draw.uniform(*span), 3) for name, span in spans.items()}


def _fixing(draw: random.Random, number: int) -> tuple[dict[str, Any], float]:
    anchor, strength = ANCHORS[number % len(ANCHORS)]
    strength *= draw.uniform(0.8, 2)  # Some fixings fail, so the search for a mend is timed too.
    sx, sy, cracked = draw.randrange(150, 260), draw.randrange(150, 260), "vmz" in anchor["product"]
    grade, thickness = draw.choice(["C25/30", "C30/37", "C40/50"]), draw.randrange(200, 400)
    sides = draw.sample(["left", "right", "bottom", "top"], draw.choice([1, 2]))
    return {
        "id": f"F{number + 1}",
        "anchor": anchor,
        "base": {
            "material": grade,
            "thickness": thickness,
            "cracked": cracked,
            "crack_control": cracked,
        },
        "layout": {"nx": 2, "ny": 2, "sx": sx, "sy": sy},
        "edges": {side: draw.randrange(180, 400) for side in sides},
        "fixture": {"thickness": 18, "width": sx + 80, "length": sy + 80},
    }, strength


def _write(path: Path, fixings: list[dict[str, Any]]) -> Path:
    project = {"project": {"name": "Benchmark", "date": "2026-12-20"}, "fixings": fixings}
    path.write_text(json.dumps(project, indent=1), encoding="utf-8")
    return path


def report_project(folder: Path, count: int) -> Path:
    """Different fixings with two cases each. One in four has moments, one in ten fatigue."""
    draw, fixings = random.Random(1), []
    for number in range(count):
        fixing, strength = _fixing(draw, number)
        fixing["loads"] = [_loads(draw, strength, moments=number % 4 == 3) for _ in range(2)]
        for case in fixing["loads"]:
            case["N"] = abs(case["N"])
        if number % 10 == 9:
            fixing["fatigue"] = {"lower": {"N": 2, "Vx": 1}, "upper": {"N": strength, "Vx": 5}}
        fixings.append(fixing)
    return _write(folder / f"report-{count}.yaml", fixings)


def table_project(folder: Path, count: int, cases: int, choose: bool = False) -> Path:
    """Fixings whose cases, all with biaxial moments and torsion, share one CSV file."""
    draw, fixings, name = random.Random(2), [], f"table-{count}-{cases}"
    lines = ["Node,Case,N,Vx,Vy,Mx,My,T"]
    for number in range(count):
        fixing, strength = _fixing(draw, number)
        fixings.append(fixing | {"loads": {"file": f"{name}.csv", "node": number}})
        for case in range(cases):
            loads = _loads(draw, strength, moments=True).values()
            lines.append(",".join(map(str, (number, f"LC{case}", *loads))))
    if choose:
        # Room enough for every anchor of the catalogue, so that none is turned away unchecked.
        fixings[0] |= {
            "anchor": {},
            "base": {"material": "C30/37", "thickness": 400, "cracked": False, "c_cr_sp": 300},
            "layout": {"nx": 2, "ny": 2, "sx": 250, "sy": 250},
            "edges": {"left": 300, "bottom": 350},
            "fixture": {"thickness": 10, "width": 330, "length": 330},
        }
    (folder / f"{name}.csv").write_text("\n".join(lines), encoding="utf-8")
    return _write(folder / f"{name}.yaml", fixings)


def fatigue_group(folder: Path, nx: int, ny: int, fails: bool, spacing: int = 150) -> Path:
    """VMZ anchors in a corner, under biaxial moments, torsion and a cycle that reverses them."""
    count, width, length = nx * ny, (nx - 1) * spacing + 100, (ny - 1) * spacing + 100
    size = (2.2 if fails else 0.7) * count**0.5

    def load(*shares: float) -> dict[str, float]:
        arms = (1, 1, 1, length / 1000, width / 1000, width / 4000)
        values = (round(size * share * arm, 3) for share, arm in zip(shares, arms, strict=True))
        return dict(zip(("N", "Vx", "Vy", "Mx", "My", "T"), values, strict=True))

    fixing = {
        "id": "F1",
        "anchor": {"product": "vmz-dynamic", "size": "M16"},
        "base": {"material": "C30/37", "thickness": 300, "cracked": True, "crack_control": True},
        "layout": {"nx": nx, "ny": ny, "sx": spacing, "sy": spacing},
        "edges": {"left": 150, "bottom": 200},
        "fixture": {"thickness": 25, "width": width, "length": length},
        "loads": [load(6, -3, 2, 2, 1, 1), load(2, 2, -3, -2, 1.5, -1)],
        "fatigue": {
            "cycles": 200_000,
            "lower": load(1, 0.5, 0.4, -1, 0.3, -0.4),
            "upper": load(3, -1.5, 0.6, 1.4, -0.6, 0.6),
        },
    }
    return _write(folder / f"group-{count}-{fails}-{spacing}.yaml", [fixing])


def totals_project(folder: Path, cases: int) -> Path:
    """Every case is called Total, so each might be a sum of the rows above."""
    draw, name = random.Random(3), f"totals-{cases}"
    fixing, strength = _fixing(draw, 0)
    rows = (f"Total {n},{strength * draw.random():.3f}" for n in range(cases))
    (folder / f"{name}.csv").write_text("\n".join(["Case,N", "A,1", "B,2", *rows]), "utf-8")
    return _write(folder / f"{name}.yaml", [fixing | {"loads": {"file": f"{name}.csv"}}])


def by_aci(folder: Path) -> Path:
    """The plate with the bonded anchor, but from a file for ACI 318."""
    project = json.loads(one_plate(folder, True).read_text(encoding="utf-8"))
    file = str(shipped("examples") / "anchors" / "us-adhesive.yaml")
    project["fixings"][0]["anchor"] |= {"file": file, "size": "5/8 in"}
    return _write(folder / "plate-aci.yaml", project["fixings"])


def one_plate(folder: Path, from_file: bool, profile: str = "") -> Path:
    """A thousand cases on one base plate in a corner, with a VMZ or a bonded anchor from a file."""
    project = json.loads(table_project(folder, 1, 1000, choose=True).read_text(encoding="utf-8"))
    fixing = project["fixings"][0]
    fixing["anchor"] = {"product": "vmz-dynamic", "size": "M16"}
    if from_file:
        file = str(shipped("examples") / "anchors" / "bonded-rod.yaml")
        fixing["anchor"] = {"file": file, "size": "M16", "h_ef": 250}
        del fixing["base"]["c_cr_sp"]
    if profile:
        fixing["fixture"] |= {"thickness": 20, "f_y": 355, "profile": profile}
    return _write(folder / f"plate-{from_file}-{profile}.yaml", [fixing])
