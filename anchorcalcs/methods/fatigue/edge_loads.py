"""The shear on a run of anchors in each state of a cycle. It is linear in the loads."""

from typing import NamedTuple

from anchorcalcs.basics.units import FACTOR
from anchorcalcs.equations import mechanisms
from anchorcalcs.equations.common import sum_up
from anchorcalcs.methods.concrete import bodies
from anchorcalcs.methods.concrete.runs import Run
from anchorcalcs.methods.fatigue.shear import CycleShear
from anchorcalcs.statics.geometry import ACROSS, AXIS, Geometry
from anchorcalcs.working.working import Value, Working, given


class Taken(NamedTuple):
    """The static check drops whatever pulls away from the edge. These variants stand for that."""

    sense: int
    """The sign of the torsion whose push counts; 0 is the cycle without its torsion."""
    has_shear: bool
    """Whether the shear across the edge counts in the push."""


class OnRun(NamedTuple):
    normal: Value
    parallel: Value
    on_group: Value
    """Towards the edge, on the whole fixing if all its anchors were loaded as this run's are."""


def on_run(w: Working, shear: CycleShear, run: Run, taken: Taken, c_1: Value) -> list[OnRun]:
    forces, geometry, side = shear.forces, shear.forces.geometry, run.row.side
    if shear.is_twisted and not taken.sense:
        w.say("The torsion relieves this edge, so the cycle is taken without it.")
    if not taken.has_shear:
        w.say("The shear across the edge relieves the push, so it is left out of that.")
    parts = bodies.shares(w, geometry, run)
    n_run, n_row, n = (
        bodies.size_of(w, geometry, run, parts),
        bodies.sharing(geometry, run.row),
        geometry.n,
    )
    arms = _arms(w, geometry, run, taken.sense, parts, c_1) if taken.sense else None

    def share(V: Value, among: Value, name: str) -> Value:
        if n_run.number == among.number:
            return V
        return w.solve(mechanisms.run_share, V, n_run, among, name=name)

    found = []
    for state in shear.cycle.states:
        towards, along = forces.towards(w, state, side), state.load(w, f"V{ACROSS[AXIS[side]]}")
        if not arms:
            found.append(
                OnRun(share(towards, n_row, "V_run,⊥"), share(along, n, "V_run,∥"), towards)
            )
            continue
        (r_push, r_along, r_net), T, sum_r2 = arms, forces.torsion(w, state), forces.polar_sum(w)
        if taken.has_shear:
            arguments = towards, n_run, n_row, T, r_push, sum_r2
            normal = w.solve(mechanisms.on_run, *arguments, name="V_run,⊥", title="Push of the run")
        else:
            normal = w.solve(mechanisms.torsion_on_run, T, r_push, sum_r2)
        arguments = along, n_run, n, T, r_along, sum_r2
        parallel = w.solve(mechanisms.on_run, *arguments, title="Its force along the edge")
        if float(r_net) and float(T):
            towards = w.solve(mechanisms.on_all, towards, n, n_run, T, r_net, sum_r2)
        found.append(OnRun(normal, parallel, towards))
    return found


def _arms(
    w: Working, geometry: Geometry, run: Run, sense: int, parts: list[Value] | None, c_1: Value
) -> tuple[Value, Value, Value]:
    """Of the run as a whole: for its push, along the edge, and towards the edge in all."""
    sign = given(
        "k_T", sense, FACTOR, "the sign of the torsion that pushes", mechanisms.push.source
    )
    levers = bodies.levers(geometry, run)
    if len(levers) == 1:
        ((r_push, r_along, _),) = levers
        if sense * float(r_push) >= 0:
            return r_push, r_along, r_push
        return w.solve(mechanisms.pushed_arm, sign, r_push, None), r_along, r_push
    caption = f"The arms of the torsion. {bodies.levers_explained(run.row.side)}"
    with w.sheet(caption, "Anchor", "r_⊥", "r_∥", "u", "r_+", "S_+") as rows:
        found = []
        for position, (anchor, arms) in enumerate(zip(run.anchors, levers, strict=True)):
            share = parts[position] if parts else None
            r = w.solve(mechanisms.pushed_arm, sign, arms[0], share, name=f"r_+,{anchor + 1}")
            found.append((r, w.solve(mechanisms.arm_moment, r, arms[2], name=f"S_+,{anchor + 1}")))
            rows.append((str(anchor + 1), [*arms, *found[-1]]))
        sums = [
            w.solve(sum_up, list(column), name=name)
            for name, *column in zip(("Σr_+", "ΣS_+"), *found, strict=True)
        ]
        rows.append(("Sum", [None, None, None, *sums]))
    r_net, r_along = (
        w.solve(mechanisms.weighted_arms, list(column), parts, name=name)
        if parts
        else w.solve(sum_up, list(column), name=name, title="Sum of the arms")
        for name, *column in zip(("Σr_⊥", "Σr_∥"), *levers, strict=False)
    )
    return w.solve(mechanisms.push_arm, sign, *sums, c_1), r_along, r_net
