"""The calculation of one fixing, as a template notebook shows it section by section."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.results import FixingResult, Note
from anchorcalcs.basics.text import text
from anchorcalcs.basics.units import printing_in
from anchorcalcs.checking.assessing import assessed
from anchorcalcs.checking.trial import screened
from anchorcalcs.checking.verdict import fixing_result, screened_checks
from anchorcalcs.methods.modes import TITLES
from anchorcalcs.page import blocks, checks, closing, figures, forces, inputs
from anchorcalcs.page.page import Page
from anchorcalcs.page.trial import trial_blocks
from anchorcalcs.project.consistency import own_check_findings
from anchorcalcs.project.fields import suggestion
from anchorcalcs.project.loading import load_fixing
from anchorcalcs.project.models import ProjectInfo
from anchorcalcs.project.own_checks import PREFIX, OwnCheck
from anchorcalcs.project.validation import located, validate
from anchorcalcs.render.section import Section


class Calculation:
    """One fixing, given as in a project file. Each method gives a section to display.

    `load_table` is filled in by a report, so that its notebooks run without the table's file.
    `anchor_files` does the same for an anchor's data file: its text, by its name.
    `template` names the template that the notebook is, so that a fixing of another kind is refused.
    """

    def __init__(
        self,
        fixing: Mapping[str, Any],
        project: Mapping[str, Any] | None = None,
        load_table: Mapping[str, Any] | None = None,
        *,
        template: str | None = None,
        anchor_files: Mapping[str, str] | None = None,
    ) -> None:
        info, findings = validate(ProjectInfo, project or {"name": "Untitled"})
        if not info:
            raise InputError(located(findings, project, ""))
        self._info = info
        with printing_in(info.units):
            self._screening = screened(load_fixing(fixing, load_table, anchor_files, info.units))
            self._notes = list(assessed(self._screening).notes)
        self._design = self._screening.design
        if template not in (None, self._design.template):
            raise InputError(f"this fixing needs the template {self._design.template}.ipynb")
        self._checks = screened_checks(self._screening)
        self._page = Page(self._design, partial(figures.illustration, self._design))
        self._sections: dict[str, Section] = {}
        self._own_names = [PREFIX + check.name for check in self._design.fixing.own_checks]

    def heading(self) -> Section:
        """The fixing's title and verdict."""
        fixing = self._design.fixing
        opening = blocks.Opening(fixing.id, fixing.title, self._info.model_dump())
        return Section([opening, closing.verdict_banner(self._result())])

    def inputs(self) -> Section:
        """The anchor, the base, the dimensions and the loads."""
        return self._section("inputs", lambda page: inputs.write_inputs(page, self._screening))

    def overview(self) -> Section:
        """The table of results, and what the engineer must look at in this fixing."""
        result = self._result()
        return self._section(
            "overview", lambda p: closing.write_overview(p, self._screening, result)
        )

    def load_cases(self) -> Section:
        """How a load table was read, the cases that do not govern, and the most utilised."""
        found = self._section("cases", lambda page: inputs.write_load_cases(page, self._screening))
        return found if found.blocks else Section([blocks.Omitted("All are among the inputs.")])

    def scope(self) -> Section:
        """Each limit of the method, and whether it is met."""
        return self._section("scope", lambda page: inputs.write_scope(page, self._design))

    def catalogue(self) -> Section:
        """The manufacturer's figures that the checks use."""
        return self._in_scope("catalogue", lambda page: inputs.write_catalogue(page, self._design))

    def forces(self) -> Section:
        """The forces on the anchors in each case that governs a check."""
        return self._in_scope("forces", lambda page: forces.write_forces(page, self._screening))

    def cycle(self) -> Section:
        """The fatigue method and why it applies, and the anchor forces in each state."""
        if not self._design.cycle:
            return Section([blocks.Omitted("No fatigue cycle is given.")])
        return self._in_scope("cycle", lambda page: forces.write_cycle(page, self._design))

    def check(self, name: str) -> Section:
        """One check, named as in the results, worked for its governing case."""
        if name not in (known := [*TITLES, *self._own_names]):
            raise InputError(f"{name!r} is not a check; {suggestion(name, known)}")
        if reason := checks.omission(self._screening, name):
            return Section([blocks.Omitted(reason)])

        def write(page: Page) -> None:
            self._checks[name] = checks.write_check(page, self._screening, name)

        return self._section(f"check {name}", write)

    def own_checks(self) -> Section:
        """Those of the fixing's `own_checks`, each under its title."""
        found: list[blocks.Block] = []
        for name in self._own_names:
            if not checks.omission(self._screening, name):
                found += [
                    blocks.Heading(2, text(self._design.checks.title(name))),
                    *self.check(name).blocks,
                ]
        return Section(found or [blocks.Omitted("The fixing has no own check that is loaded.")])

    def try_check(self, steps: str, **keys: Any) -> Section:
        """Work an own check that is not in the project yet, and give the YAML to put there."""
        fixing = self._design.fixing
        check, findings = validate(OwnCheck, {"name": "trial", **keys, "steps": steps.strip()})
        if check:
            fixing = fixing.model_copy(update={"own_checks": [check]})
            findings = list(own_check_findings(fixing))
        if findings or not check:
            raise InputError(located(findings, None, ""))
        with printing_in(fixing.units):
            return Section(trial_blocks(screened(fixing), check))

    def result(self) -> Section:
        """The verdict. A check, the overview or the load cases, if left out, come here first."""
        if "result" not in self._sections:
            late: list[blocks.Block] = []
            for name in self._screening.envelopes:
                if f"check {name}" not in self._sections and not checks.omission(
                    self._screening, name
                ):
                    late += [
                        blocks.Heading(3, text(self._design.checks.title(name))),
                        *self.check(name).blocks,
                    ]
            for name, section in (("cases", self.load_cases), ("overview", self.overview)):
                if name not in self._sections:
                    late += [b for b in section().blocks if not isinstance(b, blocks.Omitted)]
            closing.write_conclusion(self._page, result := self._result())
            self._sections["result"] = Section(late + self._page.take(), result.to_dict())
        return self._sections["result"]

    def rulings(self) -> Section:
        """The errata and the rulings that this fixing relied on."""
        return self._section("rulings", lambda page: closing.write_rulings(page, self._notes))

    def installation(self) -> Section:
        """What the site needs to set the anchor."""
        return self._in_scope("installation", lambda p: closing.write_installation(p, self._design))

    def _result(self) -> FixingResult:
        return fixing_result(self._screening, self._checks, self._notes)

    def _in_scope(self, name: str, write: Callable[[Page], None]) -> Section:
        if not self._design.in_scope:
            return Section([blocks.Omitted(checks.omission(self._screening, name))])
        return self._section(name, write)

    def _section(self, name: str, write: Callable[[Page], None]) -> Section:
        # Kept, so that running a cell again shows the same equations with the same numbers.
        if name not in self._sections:
            with printing_in(self._info.units):
                write(self._page)
                self._sections[name] = Section(self._page.take())
        return self._sections[name]


def mends_of(calculation: Calculation) -> list[Note]:
    return [note for note in calculation._notes if note.kind == "mend"]
