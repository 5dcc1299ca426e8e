"""The static check of an edge. `_screened` only finds the worst run; `verify` then works it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from anchorcalcs.basics.sources import GEOMETRY
from anchorcalcs.basics.ties import NOISE, exceeds, first_of_worst
from anchorcalcs.basics.units import FACTOR
from anchorcalcs.equations import annex_c, breakout, mechanisms
from anchorcalcs.equations.common import sum_up
from anchorcalcs.equations.definition import Equation
from anchorcalcs.methods.concrete import bodies
from anchorcalcs.methods.concrete.bodies import Body
from anchorcalcs.methods.concrete.wedges import Face, OnRun, Strengths, Tried, WedgeShapes
from anchorcalcs.methods.modes import Factoring, Outcome, against
from anchorcalcs.statics.cases import Cases
from anchorcalcs.statics.forces import Forces
from anchorcalcs.statics.geometry import ACROSS, AXIS, Floats
from anchorcalcs.working.working import Value, Working, given

_TERMS_AT_ONCE = 500_000
_UNLOADED = -1


class Acting(NamedTuple):
    body: Body
    has_torsion: bool


class EdgePlace(NamedTuple):
    side: str
    worst: tuple[Acting | None, ...]
    """One body; or of a staggered row, that of each range of thresholds, if it is loaded."""
    leading: int = 0
    """Which of those adds most."""

    def __str__(self) -> str:
        if len(self.worst) > 1 or not (only := self.worst[0]):
            return f"{self.side} edge, with a staggered front row"
        return f"{self.side} edge" + f", {only.body}" * (not only.body.is_source)


@dataclass(frozen=True)
class EdgeCheck:
    wedges: WedgeShapes
    forces: Forces
    gamma_M: Factoring
    sides: Sequence[str]
    under_torsion: Equation | None = None
    """A further factor on the resistance, of the twist."""

    def places(self, cases: Cases) -> Iterator[tuple[EdgePlace, Cases]]:
        for side in self.sides:
            fronts = self.wedges.fronts(side)
            tables = [tried for _, tried in fronts]
            # On a grid only torsion can make a row behind the worse.
            if self.forces.is_twisted(cases) or not self.forces.geometry.is_grid:
                tables += filter(None, [self.wedges.behind(side)])
            used, codes = map(np.array, zip(*(self._worst(t, cases) for t in tables), strict=True))
            ends = [0, *(front.upper.fade if front.upper else 1 for front, _ in fronts)]
            parts = np.diff(ends)[:, None] * used[: len(fronts)]
            is_behind = exceeds(used[-1], parts.sum(axis=0)) if tables[len(fronts) :] else False
            is_front = np.arange(len(tables))[:, None] < len(fronts)
            codes = np.where((is_front != is_behind) & (used > NOISE), codes, _UNLOADED)
            keys = np.vstack([codes, first_of_worst(parts.T)])
            for rows in _alike(keys):
                *chosen, leading = keys[:, rows[0]].tolist()
                worst = tuple(map(_acting, tables, chosen))
                if any(worst[len(fronts) :]):
                    yield EdgePlace(side, worst[-1:]), cases.where(rows)
                elif any(worst):
                    yield EdgePlace(side, worst[: len(fronts)], leading), cases.where(rows)

    def _worst(self, tried: Tried, cases: Cases) -> tuple[Floats, np.ndarray]:
        """For each case, the greatest utilisation, and the code of its body."""
        step = 1 + _TERMS_AT_ONCE // (len(tried.runs) + len(tried.runs.anchors))
        used, codes = [], []
        for start in range(0, len(cases), step):
            found = self._screened(tried, cases.where(slice(start, start + step)))
            found *= self.gamma_M.number
            used.append(found.max(axis=1))
            codes.append(first_of_worst(found))
        return np.concatenate(used), np.concatenate(codes)

    def _screened(self, tried: Tried, cases: Cases) -> Floats:
        """A row for each case. The runs without torsion, then with it, then with side edges too."""
        forces, runs, quiet = self.forces, tried.runs, Working()
        n, takes_all, in_full = forces.geometry.size, self.wedges.front_takes_all, tried.in_full
        towards, along = (V.number[:, None] for V in self._shear(quiet, cases, runs.rows[0].side))
        pushed = np.maximum(towards, 0) * runs.towards
        share = runs.towards if takes_all else runs.count / n
        plain: Floats = np.hypot(pushed, along * (share / in_full.psi_along)) / in_full.V_Rk
        if not forces.is_twisted(cases):
            return plain
        T, sum_r2 = forces.torsion(quiet, cases).number[:, None], forces.polar_sum(quiet).number
        twist = np.reshape(forces.twist(quiet, cases).number, (-1, 1))
        pushes = mechanisms.push(towards, runs.sharing, T, runs.arms[0], sum_r2, None)
        P, S = runs.resultant(pushes)
        sharing = runs.sharing if takes_all else n
        sideways = runs.total(mechanisms.along(along, sharing, T, runs.arms[1], sum_r2, None))
        factor = self.under_torsion(twist) if self.under_torsion else 1

        def against_all(strengths: Strengths) -> Floats:
            V = np.hypot(
                mechanisms.eccentric_push(P, S, strengths.c_1), sideways / strengths.psi_along
            )
            used: Floats = V / (strengths.V_Rk * factor)
            return used

        faded = [twist * against_all(tried.cut)] if tried.cut else []
        return np.hstack([plain, against_all(tried.in_full), *faded])

    def _shear(self, w: Working, cases: Cases, side: str) -> tuple[Value, Value]:
        return self.forces.towards(w, cases, side), cases.load(w, f"V{ACROSS[AXIS[side]]}")

    def verify(self, w: Working, cases: Cases, place: EdgePlace) -> Outcome:
        if len(place.worst) == 1 and (only := place.worst[0]):
            return self._of_body(w, cases, only, "")
        fronts = [front for front, _ in self.wedges.fronts(place.side)]
        ends, found = bodies.thresholds(w, self.forces.geometry, fronts), {}
        for index, acting in enumerate(place.worst):
            bodies.announce(w, fronts[index].row, ends[index])
            if acting:
                found[index] = self._of_body(w, cases, acting, f",{index + 1}")
            else:
                w.say("It has no load.")
        rows = [(index + 1, ends[index], each.utilisation) for index, each in found.items()]
        mean, V = bodies.mean(w, rows, "β_V,c"), found[place.leading].action
        return Outcome(mean, V, w.solve(mechanisms.equivalent_resistance, V, mean))

    def _of_body(self, w: Working, cases: Cases, acting: Acting, mark: str) -> Outcome:
        forces, (body, has_torsion), count = self.forces, acting, None
        if forces.is_twisted(cases):
            w.rely("edge-runs")
        if forces.is_twisted(cases) and not has_torsion:
            w.say("The torsion relieves this edge, so the case is taken without it.")
        bodies.introduce(w, forces.geometry, body)
        face = self.wedges.face(w, body.run, body.is_cut)
        if has_torsion:
            normal, parallel = self._with_torsion(w, cases, body, face)
        else:
            normal, parallel, count = self._without_torsion(w, cases, body)
        title = "Shear on the " + (
            "front row" if count or (body.run.is_whole and body.is_source) else "run"
        )

        def finish(V: Value, V_Rk: Value) -> Outcome:
            if has_torsion and self.under_torsion:
                factor = w.solve(self.under_torsion, forces.twist(w, cases))
                V_Rk = w.solve(mechanisms.reduced_by, V_Rk, factor, name=f"{V_Rk.symbol},T")
            if body.is_faded:
                twist = forces.twist(w, cases)
                V_Rk = w.solve(mechanisms.faded_in, V_Rk, twist, name=f"{V_Rk.symbol},w")
            return against(w, V, V_Rk, self.gamma_M)

        return self.wedges.verify(w, face, OnRun(normal, parallel, count, title), finish, mark)

    def _without_torsion(
        self, w: Working, cases: Cases, body: Body
    ) -> tuple[Value, Value, Value | None]:
        """A run of the front row is set against the whole row's load, so many times over."""
        geometry, run = self.forces.geometry, body.run
        towards, along = self._shear(w, cases, run.row.side)
        if not run.row.is_front:
            n_run = bodies.size_of(w, geometry, run, bodies.shares(w, geometry, run))
            normal = w.solve(mechanisms.shared_push, towards, n_run, geometry.n)
            return normal, w.solve(annex_c.row_parallel, along, n_run, geometry.n), None
        n_row, count = geometry.count(run.row.anchors), None
        normal = w.solve(annex_c.row_normal, towards)
        if self.wedges.front_takes_all:
            parallel = w.solve(mechanisms.whole_along, along)
        else:
            parallel = w.solve(annex_c.row_parallel, along, n_row, geometry.n)
        if not run.is_whole:
            n_run = given("n_run", len(run.anchors), FACTOR, "anchors in this run", GEOMETRY)
            count = w.solve(breakout.parts_like_this, n_row, n_run) if n_run.number > 1 else n_row
        return normal, parallel, count

    def _with_torsion(
        self, w: Working, cases: Cases, body: Body, face: Face
    ) -> tuple[Value, Value]:
        forces, geometry, run = self.forces, self.forces.geometry, body.run
        towards, along = self._shear(w, cases, run.row.side)
        T, sum_r2 = forces.torsion(w, cases), forces.polar_sum(w)
        n_row, parts = bodies.sharing(geometry, run.row), bodies.shares(w, geometry, run)
        levers = dict(zip(run.anchors, bodies.levers(geometry, run), strict=True))

        def on(anchor: int, share: Value | None) -> tuple[Value, Value]:
            r_push, r_along, _ = levers[anchor]
            n_along = n_row if self.wedges.front_takes_all else geometry.n
            pushing, sliding = (towards, n_row, T, r_push), (along, n_along, T, r_along)
            return (
                w.solve(mechanisms.push, *pushing, sum_r2, share, name=f"V_⊥,{anchor + 1}"),
                w.solve(mechanisms.along, *sliding, sum_r2, share, name=f"V_∥,{anchor + 1}"),
            )

        if len(run.anchors) == 1:
            return on(run.anchors[0], None)
        caption = f"The forces on the run's anchors. {bodies.levers_explained(run.row.side)}"
        with w.sheet(caption, "Anchor", "r_⊥", "r_∥", "u", "V_⊥", "V_∥", "S") as rows:
            found = []
            for position, (anchor, arms) in enumerate(levers.items()):
                push, slide = on(anchor, parts[position] if parts else None)
                S = w.solve(mechanisms.about_middle, push, arms[2], name=f"S_{anchor + 1}")
                found.append([push, slide, S])
                rows.append((str(anchor + 1), [*arms, push, slide, S]))
            P, parallel, S = (
                w.solve(sum_up, list(column), name=name)
                for name, *column in zip(("ΣV_⊥", "ΣV_∥", "ΣS"), *found, strict=True)
            )
            rows.append(("Sum", [None, None, None, P, parallel, S]))
        return w.solve(mechanisms.eccentric_push, P, S, face.c_1), parallel


def _acting(tried: Tried, code: int) -> Acting | None:
    if code == _UNLOADED:
        return None
    variant, index = divmod(code, len(tried.runs))
    return Acting(
        Body(tried.runs[index], bool(tried.runs.is_source[index]), variant == 2), variant > 0
    )


def _alike(keys: np.ndarray) -> Iterator[np.ndarray]:
    """The positions of each set of equal columns."""
    left = np.arange(keys.shape[1])
    while len(left):
        is_same = (keys[:, left] == keys[:, left[:1]]).all(axis=0)
        yield left[is_same]
        left = left[~is_same]
