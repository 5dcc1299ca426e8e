"""A calculator that reads the MathML of a finished report. It shares no code with the package."""

import math
import re
from dataclasses import dataclass
from xml.etree import ElementTree

LBF = 0.45359237 * 9.80665
# Two consistent systems of units: a line that is right in both has the right dimensions.
SYSTEMS = [
    {"mm": mm, "N": N, "kN": 1e3 * N, "kN·m": 1e6 * N * mm, "MPa": N / mm**2}
    | {"°": math.pi / 180, "rad": 1, "m": 1e3 * mm}
    | {"in": 25.4 * mm, "ft": 304.8 * mm, "lbf": LBF * N, "kip": 1e3 * LBF * N}
    | {"kip·ft": 304.8e3 * LBF * N * mm, "psi": LBF * N / (25.4 * mm) ** 2}
    | {"ksi": 1e3 * LBF * N / (25.4 * mm) ** 2}
    for mm, N in ((1e-3, 1), (7, 0.03))
]
FUNCTIONS = {"min": min, "max": max, "abs": abs, "sqrt": math.sqrt, "sin": math.sin}
FUNCTIONS |= {"cos": math.cos, "arccos": math.acos, "arctan": math.atan}
OPERATORS = {"·": "*", "×": "*", "−": "-", "+": "+", ",": ",", "(": "(", ")": ")", "=": ""}
OPERATORS |= {"/": "/", "√": "sqrt"}


@dataclass
class Line:
    anchor: str
    symbol: str
    symbolic: list
    numeric: list
    result: list
    links: dict


def name_of(element):
    return "|".join(element.itertext())


def equations(html):
    for found in re.finditer(r'<div class="row step" id="([^"]+)">(.*?)<div class="number">', html):
        body = ElementTree.fromstring(found[2].replace("<wbr>", ""))

        def part(role, body=body):
            return [e for math_ in body.findall(f".//span[@class='{role}']/math") for e in math_]

        links = {name_of(a.find("math")): a.get("href")[1:] for a in body.iter("a")}
        symbol = "|".join(map(name_of, part("symbol")))
        yield Line(found[1], symbol, part("symbolic"), part("numeric"), part("result"), links)


def python(elements):
    """MathML as a Python expression; a unit multiplies the number before it."""
    written = ""
    for element in elements:
        unit = element[0] if element.tag == "msup" else element
        written += "*" * (unit.tag == "mtext" and written[-1:] in tuple("0123456789)"))
        written += _python(element)
    return written


def _python(element):
    inner = [python([child]) for child in element] if element.tag != "mrow" else []
    match element.tag:
        case "mn":
            return element.text
        case "mo":
            return OPERATORS[element.text]
        case "mi":
            return {"π": "pi"}.get(element.text, element.text)
        case "mtext":
            return f"units[{element.text!r}]"
        case "mspace":
            return ""
        case "mfrac":
            return f"(({inner[0]})/({inner[1]}))"
        case "msup":
            return f"({inner[0]})**({inner[1]})"
        case "msqrt":
            return f"sqrt({python(element)})"
        case "mrow" if len(element) and element[0].text == "|":
            return f"abs({python(element[1:-1])})"
        case "mrow":
            return python(element)
    raise AssertionError(f"cannot read <{element.tag}>")


def evaluate(expression, units):
    return eval(expression, {"__builtins__": {}, "pi": math.pi, "units": units, **FUNCTIONS})


def rounding_of(expression, units):
    """How far half a unit in the fourth figure of each number can move the expression."""
    exact, spread = evaluate(expression, units), 0
    for each in re.finditer(r"\d+\.?\d*", expression):
        nudged = f"{expression[: each.start()]}({each[0]}*0.9995){expression[each.end() :]}"
        try:
            spread += abs(evaluate(nudged, units) - exact)
        except (ValueError, TypeError):  # Nudged out of a function's domain.
            continue
    return spread


def faults(html):
    """Each printed equation that a calculator does not confirm, and how many were read."""
    found, results = [], {}
    for line in equations(html):
        numeric, result = python(line.numeric), python(line.result)
        for units in SYSTEMS:
            redone, printed = evaluate(numeric, units), evaluate(result, units)
            allowed = 1.001e-3 * abs(printed) if printed else rounding_of(numeric, units)
            if not abs(redone - printed) <= allowed:
                found.append(f"{line.anchor}: {numeric} is {redone}, not {result}")
        results[line.anchor] = (line.symbol, evaluate(result, SYSTEMS[0]))
        found += _untraced(line, results, html)
    found += _cell_faults(html)
    return found, len(results)


def number(printed):
    digits = printed.translate(str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789", "\xa0"))
    return float(digits.replace("×10", "e"))


def cells(html):
    """Each computed cell: its anchor, what it prints with its column's unit, and its working."""
    for table in re.findall(r'<div class="table" id="[^"]*eq-\d+">.*?(<table>.*?</table>)', html):
        body = ElementTree.fromstring(re.sub("<wbr>|<col[^g>]*>|<col>", "", table))
        heads = ["".join(th.itertext()) for th in body.iter("th")]
        for row in body.find("tbody"):
            for head, td in zip(heads, row, strict=True):
                if (working := td.find("span[@class='working']")) is not None:
                    unit = re.search(r" \((\D+)\)", head)
                    unit = f"*units['{unit[1]}']" if unit else ""
                    unit = unit.replace("²']", "']**2").replace("³']", "']**3")
                    yield td.get("id"), f"{number(td.text)!r}{unit}", working, head, body


def _cell_faults(html):
    """A cell must follow from its formula, and from numbers just as the page prints them."""
    listed = list(cells(html))
    steps = {line.anchor: line for line in equations(html)} if listed else {}
    for anchor, result, working, head, table in listed:
        numeric = python([e for math_ in working.findall("math") for e in math_])
        for units in SYSTEMS:
            redone, printed = evaluate(numeric, units), evaluate(result, units)
            allowed = 1.001e-3 * abs(printed) if printed else rounding_of(numeric, units)
            if not abs(redone - printed) <= allowed:
                yield f"{anchor}: {numeric} is {redone}, not {result}"
        cited = [anchor.partition("cell")[0] + f"eq-{n}" for n in re.findall(r"\((\d+)\)", head)]
        forms = {_form(python(steps[name].numeric)) for name in cited}
        if _form(numeric) not in forms and set(_form(numeric)) - set("#+"):
            yield f"{anchor}: {numeric} is not the formula of {cited}"
        operands = [abs(float(each)) for each in re.findall(r"\d+\.?\d*", numeric)]
        for target in (a.get("href")[1:] for a in working.iter("a")):
            cell = re.search(rf'<td class="[^"]*" id="{target}"[^>]*>([^<×]*)', html)
            first = abs(number(cell[1])) if cell else 0
            digits = ((td.text or "").partition("×")[0].strip() for td in table.iter("td"))
            again = (each for each in digits if re.fullmatch(r"−?[\d.]+", each))
            shown = [n for n in (abs(number(each)) for each in again) if abs(n - first) < 1e-3 * n]
            if f'id="{target}"' not in html or (cell and not {first, *shown} & {*operands}):
                yield f"{anchor}: {numeric} does not use {target} as it is printed"


def _form(expression):
    """With a # for each number, whatever its sign, power of ten and unit."""
    form = re.sub(
        r"\*\(10\)\*\*\(-\d+\)|\*\(units\[[^]]+\]\)\*\*\(-?\d\)|\*units\[[^]]+\]", "", expression
    )
    form = re.sub(r"\d+\.?\d*", "#", form)
    while (plainer := re.sub(r"\(-?#\)", "#", form)) != form:
        form = plainer
    return form


def _untraced(line, results, html):
    """Each symbol must lead to a place on the page, and an earlier result must be the one used."""
    operands = re.findall(
        r"-?[\d.]+(?:\*\(10\)\*\*\(-\d+\))?(?:\*\(?units\[[^]]+\](?:\)\*\*\(-?\d\))?)*",
        python(line.numeric),
    )
    numbers = [abs(evaluate(operand, SYSTEMS[0])) for operand in operands]
    symbolic = "|".join(map(name_of, line.symbolic))
    for symbol, target in line.links.items():
        if f'id="{target}"' not in html or (symbolic and symbol not in symbolic):
            yield f"{line.anchor}: {symbol} leads nowhere"
        elif target in results:
            name, value = results[target]
            used = any(math.isclose(n, abs(value), rel_tol=6e-4) for n in numbers)
            if name != symbol or not used:
                yield f"{line.anchor}: {symbol} is not the result of {target}"
