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

from anchorcalcs import units

Factor = Annotated[Any, units.FACTOR]
Utilisation = Annotated[Any, units.UTILISATION]
Angle = Annotated[Any, units.DEGREES]
Radians = Annotated[Any, units.RADIANS]
Length = Annotated[Any, units.LENGTH]
Area = Annotated[Any, units.AREA]
PerLength = Annotated[Any, units.PER_LENGTH]
Force = Annotated[Any, units.FORCE]
Moment = Annotated[Any, units.MOMENT]
Stress = Annotated[Any, units.STRESS]
Same = Annotated[Any, None]
"""Of any kind; as a result, of the kind of the first argument."""

mm = newton = MPa = 1.0
pi = math.pi
sqrt, sin, cos, atan = np.sqrt, np.sin, np.cos, np.arctan


def acos(ratio: Any) -> Any:
    return np.arccos(np.clip(ratio, -1, 1))


def min(*terms: Any) -> Any:
    return reduce(np.minimum, terms[0] if len(terms) == 1 else terms)


def max(*terms: Any) -> Any:
    return reduce(np.maximum, terms[0] if len(terms) == 1 else terms)


def total(terms: Sequence[Any]) -> Any:
    return builtins.sum(terms[1:], terms[0])


def product(terms: Sequence[Any]) -> Any:
    return math.prod(terms)


def dot(left: Sequence[Any], right: Sequence[Any]) -> Any:
    return total([a * b for a, b in zip(left, right, strict=True)])
