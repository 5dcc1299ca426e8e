"""A calculator that reads the MathML of a finished report. It shares no code with the package."""

import math
import re
from dataclasses import dataclass
from xml.etree import ElementTree

# Two consistent systems of units: a line that is right in both has the right dimensions.
SYSTEMS = [
    {"mm": mm, "N": N, "kN": 1e3 * N, "kN·m": 1e6 * N * mm, "MPa": N / mm**2}
    | {"°": math.pi / 180, "rad": 1}
    for mm, N in ((1e-3, 1), (7, 0.03))
]
FUNCTIONS = {"min": min, "max": max, "abs": abs, "sqrt": math.sqrt, "sin": math.sin}
FUNCTIONS |= {"cos": math.cos, "arccos": math.acos, "arctan": math.atan}
OPERATORS = {"·": "*", "×": "*", "−": "-", "+": "+", ",": ",", "(": "(", ")": ")", "=": ""}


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
    for number in re.finditer(r"\d+\.?\d*", expression):
        nudged = f"{expression[: number.start()]}({number[0]}*0.9995){expression[number.end() :]}"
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
    return found, len(results)


def _untraced(line, results, html):
    """Each symbol must lead to a place on the page, and an earlier result must be the one used."""
    operands = re.findall(
        r"-?[\d.]+(?:\*\(10\)\*\*\(-\d+\))?(?:\*\(?units\[[^]]+\](?:\)\*\*\(-?\d\))?)?",
        python(line.numeric),
    )
    numbers = [abs(evaluate(operand, SYSTEMS[0])) for operand in operands]
    symbolic = "|".join(map(name_of, line.symbolic))
    for symbol, target in line.links.items():
        if f'id="{target}"' not in html or symbol not in symbolic:
            yield f"{line.anchor}: {symbol} leads nowhere"
        elif target in results:
            name, value = results[target]
            used = any(math.isclose(n, abs(value), rel_tol=6e-4) for n in numbers)
            if name != symbol or not used:
                yield f"{line.anchor}: {symbol} is not the result of {target}"
