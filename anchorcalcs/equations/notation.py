"""The names that an equation's signature and body may use.

The definitions here serve numpy arrays in newtons and millimetres. `quantities.py` binds the same
names to forallpeople.
"""

import builtins
import math
from collections.abc import Sequence
from functools import reduce
from typing import Annotated, Any

import numpy as np

from anchorcalcs.basics import units

Factor = Annotated[Any, units.FACTOR]
Utilisation = Annotated[Any, units.UTILISATION]
Angle = Annotated[Any, units.DEGREES]
Radians = Annotated[Any, units.RADIANS]
Length = Annotated[Any, units.LENGTH]
Area = Annotated[Any, units.AREA]
Volume = Annotated[Any, units.VOLUME]
PerLength = Annotated[Any, units.PER_LENGTH]
Force = Annotated[Any, units.FORCE]
Moment = Annotated[Any, units.MOMENT]
Stress = Annotated[Any, units.STRESS]
Strength = Annotated[Any, units.STRENGTH]
Same = Annotated[Any, None]
"""Of any kind; as a result, of the kind of the first argument."""

mm = newton = MPa = 1.0
inch, lbf, psi = (units.UNIT_NAMES[name].scale for name in ("inch", "lbf", "psi"))
pi = math.pi
sqrt, sin, cos, atan = np.sqrt, np.sin, np.cos, np.arctan


def acos(ratio: Any) -> Any:
    return np.arccos(np.minimum(np.maximum(ratio, -1), 1))


def _extreme(terms: Sequence[Any], of_arrays: Any, of_numbers: Any) -> Any:
    # numpy is many times slower than Python on plain numbers.
    terms = terms[0] if len(terms) == 1 else terms
    for term in terms:
        if isinstance(term, np.ndarray) or term != term:
            return reduce(of_arrays, terms)
    return of_numbers(terms)


def min(*terms: Any) -> Any:
    return _extreme(terms, np.minimum, builtins.min)


def max(*terms: Any) -> Any:
    return _extreme(terms, np.maximum, builtins.max)


def total(terms: Sequence[Any]) -> Any:
    return builtins.sum(terms[1:], terms[0])


def product(terms: Sequence[Any]) -> Any:
    return math.prod(terms)


def dot(left: Sequence[Any], right: Sequence[Any]) -> Any:
    return total([a * b for a, b in zip(left, right, strict=True)])
