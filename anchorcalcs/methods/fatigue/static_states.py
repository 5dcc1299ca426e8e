"""A cycle's states as static cases, and what the static cases say of the cycle."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from anchorcalcs.basics.results import Note
from anchorcalcs.basics.text import Text, markup
from anchorcalcs.basics.ties import exceeds, first_of_worst
from anchorcalcs.basics.units import (
    FIGURES,
    FORCE,
    MOMENT,
    UTILISATION,
    at_most,
    figure,
    utilisation_text,
    with_unit,
)
from anchorcalcs.catalogue.rulings import rulings
from anchorcalcs.methods.concrete import static
from anchorcalcs.methods.concrete.clusters import Clusters
from anchorcalcs.methods.design import Design, Found
from anchorcalcs.methods.fatigue.path import BentPath, Path, cases_along
from anchorcalcs.methods.fatigue.walk import TURN
from anchorcalcs.methods.modes import Checks, Mode, Outcome, at_each
from anchorcalcs.methods.plate import plate_modes
from anchorcalcs.methods.screening import Screening, screen
from anchorcalcs.project.load_models import Fatigue
from anchorcalcs.statics.cases import Cases, design_cases, load_table, static_cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import Floats
from anchorcalcs.working.working import Value

_TRACE = 1e-3
_PERMANENT_FACTOR = 1.35
_USUAL_FACTOR = 1.5
"""A static case beyond this times the peak of the cycle holds more than the cycle, factored."""


def add_static_states(design: Design, path: Path, method: static.StaticDesign) -> None:
    """With the static modes. A state on the way joins if it is worse than those at the ends."""
    fixing, cycle = design.fixing, design.fixing.fatigue
    assert cycle, "a path is that of a cycle"
    further = _worse_on_the_way(design, path, method) if cycle.lower and not design.is_rough else {}
    if further:
        design.forces = Forces(fixing, design.geometry, static_cases(fixing, further))
        design.remarks.rulings.append("fatigue-static-on-the-way")
    design.checks.modes = method.modes(design.forces)
    if not fixing.case_names:
        design.remarks.rulings.append("fatigue-static-design")
    elif cycle.upper and not design.is_rough and _loads_are_milder(design):
        cases = static_cases(fixing, further, states_are_factored=True)
        design.forces = Forces(fixing, design.geometry, cases)
        design.checks.modes = method.modes(design.forces)
        design.remarks.rulings.append("fatigue-static-token")
    elif cycle.upper:
        design.remarks.cautions.append(partial(_factored_states, design, method))
    if not cycle.lower:
        design.remarks.cautions.append(lambda _: [_all_of_the_load(design, cycle)])


def _screened(design: Design, modes: dict[str, Mode], forces: Forces) -> Screening:
    checks = Checks(modes | plate_modes(forces), static.interaction)
    return screen(replace(design, forces=forces, checks=checks))


def _loads_are_milder(design: Design) -> bool:
    """Whether in some check every load case is milder than a state, by more than a trace."""
    given = len(design.fixing.case_names)
    return any(
        exceeds(each.utilisation[given:].max(), each.utilisation[:given].max() + _TRACE)
        for each in _screened(design, design.checks.modes, design.forces).envelopes.values()
    )


def _worse_on_the_way(design: Design, path: Path, method: static.StaticDesign) -> dict[str, Floats]:
    """Only moments and torsion can make a state on the way worse than both ends."""
    forces = path.forces
    if not (forces.bent.any() or forces.twisted.any()):
        return {}
    if not isinstance(path, BentPath):
        cases = cases_along(np.linspace(0, 1, 17), *forces.cases.table)
        forces = Forces(design.fixing, design.geometry, cases)

    def known(clusters: Clusters) -> Mode:
        """The fatigue of the concrete needs these too, so they are worked out once."""
        used = clusters.utilisations(forces).max(axis=1) * method.figures.gamma_Mc.number
        return Mode(lambda _, c, __: Outcome(Value("β", used[c.index], UTILISATION)), at_each([0]))

    modes = method.modes(forces) | {name: known(each) for name, each in method.pulled.items()}
    worse = {
        envelope.governing
        for envelope in _screened(design, modes, forces).envelopes.values()
        if exceeds(envelope.utilisation.max(), (1 + TURN) * envelope.utilisation[[0, -1]].max())
    }
    return {forces.cases.names[i]: forces.cases.table[i] for i in sorted(worse)}


def _point(name: str, particulars: Text = ()) -> Note:
    return Note(name, "confirm", rulings()[name].text + particulars)


def _factored_states(design: Design, method: static.StaticDesign, found: Found) -> Iterator[Note]:
    if not found.passes_statically:
        return
    given = len(design.fixing.case_names)
    names, table = design.cases.names[given:], design.cases.table[given:]
    forces = Forces(design.fixing, design.geometry, design_cases(names, _PERMANENT_FACTOR * table))
    used = _screened(design, method.modes(forces), forces).by_case()
    if not at_most(used.max(), 1):
        words = " Here that gives a utilisation of {}, in the case {}."
        worst = utilisation_text(used.max()), names[used.argmax()]
        yield _point("confirm-fatigue-static", markup(words, *worst))


def _sizes(table: Floats) -> Floats:
    """Tension, shear, moment and torsion."""
    N, Vx, Vy, Mx, My, T = table.T
    return np.column_stack([np.maximum(N, 0), np.hypot(Vx, Vy), np.hypot(Mx, My), np.abs(T)])


def _all_of_the_load(design: Design, cycle: Fatigue) -> Note:
    """Without a lower state, what is given must hold the permanent load too."""
    word, load = ("range", cycle.range) if cycle.range else ("peak", cycle.upper)
    assert load, "a cycle has a range or an upper state"
    table = load_table([load])
    fatigue = _sizes(np.abs(table) if cycle.range else table)[0]
    cases: Cases = design.cases.only(np.arange(len(design.fixing.case_names)))
    static_sizes, particulars = _sizes(cases.design_table()), markup("")
    kinds = {"tension": FORCE, "shear": FORCE, "moment": MOMENT, "torsion": MOMENT}
    for (name, kind), column, size in zip(kinds.items(), static_sizes.T, fatigue, strict=True):
        if not at_most(column.max(initial=0), _USUAL_FACTOR * size):
            amounts = (with_unit(figure(F, kind, FIGURES), kind) for F in (column.max(), size))
            words = " Case {} has a {} of {}, against {} in the {}."
            particulars += markup(words, cases.names[first_of_worst(column)], name, *amounts, word)
    advice = markup(" If the difference is permanent, give lower and upper.")
    return _point(f"confirm-fatigue-{word}", particulars and particulars + advice)
