"""The workbook's three sheets: the inputs with the results, the working, and the frozen figures."""

import math
from collections.abc import Iterator
from datetime import UTC, datetime
from io import BytesIO

from xlsxwriter import Workbook

from anchorcalcs.basics.errors import InternalError
from anchorcalcs.basics.sources import INPUT
from anchorcalcs.basics.text import markup, plain
from anchorcalcs.basics.units import TOLERANCE, at_most, printing_in, utilisation_text
from anchorcalcs.checking.trial import outcome, screened
from anchorcalcs.lab.transcript import Line, Section, transcribed
from anchorcalcs.lab.workbook.cells import OK, WARNING, Cell, Formula, Sheet, Symbol, digits_for
from anchorcalcs.lab.workbook.formulas import LONGEST_FORMULA, Names, formula
from anchorcalcs.lab.workbook.inputs import Input, inputs_of, printed
from anchorcalcs.lab.workbook.ranges import End, Range, Trials
from anchorcalcs.page.blocks import cited
from anchorcalcs.page.checks import omission
from anchorcalcs.project.models import Fixing

_OWN_NAMES = ("verdict", "utilisation", "warnings")
_LONGEST_SHOWN = 240
_BALANCED_WITHIN = 1e-5
"""Of the terms of a sum of equilibrium."""
_NOTES = (
    "Change a yellow cell, and the equations on the sheet Working follow. A grey cell is an input "
    "that they cannot follow: any change to it gives a warning.",
    "These do not follow a change: the governing case, anchor, group and edge of each check; the "
    "branches taken, such as which edges are near; the plate's solution; look-ups in tables; "
    "geometry that was found by search; and the scope. The sheet Figures has the frozen numbers.",
    "Each input was tried at steps from From to To, and the formulas gave every utilisation of a "
    "full check with all the load cases. Outside that range, or if several inputs together move "
    "further than was tried, the verdict gives way to a warning. Then change the project, and "
    "check it again.",
    "A name that ends in _v2 is the same symbol in another place or case. One that ends in _ would "
    "otherwise be taken for a cell or for another name. Typing over a formula gives no warning.",
)
_NOT_TRIED = "a change to this was not tried"


def workbook(fixing: Fixing, paper: str = "a4") -> bytes:
    content = BytesIO()
    with printing_in(fixing.units), Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1, tzinfo=UTC)})
        _Writer(fixing, book, paper).write()
    return content.getvalue()


def _words(template: str) -> str:
    words = plain(markup(template))
    return words[0].upper() + words[1:] if template[:1].isalpha() else words


def _unless_warned(verdict: str, warning: str) -> str:
    return f'IF(warnings>0,"{warning}",{verdict})'


class _Writer:
    def __init__(self, fixing: Fixing, book: Workbook, paper: str) -> None:
        self.screening = screening = screened(fixing)
        self.page = page = transcribed(screening)
        self.result = outcome(screening)
        self.inputs = inputs_of(screening, page)
        trials = Trials(screening, page, self.inputs)
        self.ranges = {each: trials.range_of(each) for each in self.inputs}
        self.together = trials.together(self.ranges)
        self.given_by = {name: each for each in self.inputs for name in each.signs}
        for name, value in page.givens.items():
            if value.source == INPUT and name not in self.given_by:
                self.given_by[name] = held = Input(printed(value), {name: 1}, [])
                self.ranges[held] = (End(held.amount, _NOT_TRIED),) * 2
        names = Names(_OWN_NAMES)
        order = dict.fromkeys([*self.given_by, *page.values])
        self.cells = {name: (names.new(name), page.values[name].kind) for name in order}
        self.used = {check: names.new(f"utilisation_{check}") for check in page.utilisations}
        self.summary = Sheet(book, "Inputs", (44, 9, 11, 11, 6, 10, 9, 9, 30, 30, 8, 26), paper)
        self.working = Sheet(book, "Working", (5, 44, 13, 19, 11, 7, 50, 32, 16), paper)
        self.figures = Sheet(book, "Figures", (48, 13, 18, 12, 7, 12, 38, 22, 18), paper)
        self.issued: dict[Input, str] = {}
        """The address of each input's value as it was issued."""

    def write(self) -> None:
        fixing, result = self.screening.design.fixing, self.result
        title = f"{fixing.id} {fixing.title}: {result.anchor}".replace(" :", ":")
        verdict = result.verdict.upper()
        for sheet in (self.summary, self.working, self.figures):
            sheet.across(Cell(title, "title"))
            sheet.across(Cell(Formula('"Verdict: "&verdict', f"Verdict: {verdict}"), "strong"))
        self.summary.keep_in_view()
        gave = f"a utilisation of {utilisation_text(result.utilisation)} ({result.verdict})"
        caveat = (
            f"This is no longer the checked calculation, which gave {gave}. It cannot be signed."
        )
        self.summary.across(Cell(caveat))
        faults = [self._write_inputs(), self._write_working(), self._write_figures()]
        self._write_results(faults)
        self._begin(self.summary, "What follows a change, and what does not")
        for note in _NOTES:
            self.summary.across(Cell(note))
        if fixing.template:
            note = "The equations' numbers are those of the standard template, not of your own."
            self.summary.across(Cell(note))
        for sheet in (self.summary, self.working, self.figures):
            sheet.colour_warnings()

    def _begin(self, sheet: Sheet, title: str) -> None:
        sheet.row += 1
        sheet.across(Cell(title, "section"))

    def _write_inputs(self) -> str:
        sheet = self.summary
        self._begin(sheet, "Inputs")
        heads = "Input", "Symbol", "Name", "Value", "Unit", "As issued", "From", "To"
        sheet.add(*heads, "Below that", "Above that", "Range used", "Check", style="head")
        first, top = sheet.row, sheet.here(10)
        for each, ends in self.ranges.items():
            self._write_input(each, ends)
        shares = f"{top}:K{sheet.row}"
        is_tried = (
            f'OR(COUNTIF({shares},">0")<2,AND(SUM({shares})<=1,MAX({shares})<={self.together}))'
        )
        check = f'IF({is_tried},"{OK}","{WARNING}: together these changes were not tried")'
        rule = f"Each within {self.together:.0%} of its range", "The shares within 100% in all"
        rule = rule if self.together else ("Change one input at a time", "")
        small = (Cell(each, "small") for each in rule)
        sheet.add("Several changes together", *[""] * 7, *small, "", Formula(check, OK))
        return sheet.faults(first)

    def _write_input(self, each: Input, ends: Range) -> None:
        sheet, value, (low, high) = self.summary, self.page.values[each.name], ends
        name = self.cells[each.name][0]
        issued, least, most, below, above = map(sheet.here, range(5, 10))
        self.issued[each] = f"{sheet.title}!{issued}"
        end = f"IF({name}>{issued},{most},{least})"
        share = f"IF({name}={issued},0,IFERROR(({name}-{issued})/({end}-{issued}),1))"
        too_great = f'IF({name}>{most},"{WARNING}: "&{above},"{OK}")'
        beyond = f'IF({name}<{least},"{WARNING}: "&{below},{too_great})'
        places = ", ".join(dict.fromkeys(entry.place for entry in each.entries))
        sheet.add(
            _words(value.meaning) + f" ({places})" * bool(places),
            Symbol(self.page.dialect.symbol(value.symbol)),
            name,
            Cell(each.amount, "input" if low.amount < high.amount else "held", name=name),
            value.kind.shown.unit,
            *(each.amount, low.amount, high.amount),
            *(Cell(end.beyond, "small") for end in ends),
            Cell(Formula(share, 0), digits="0%"),
            Formula(f'IF(ISNUMBER({name}),{beyond},"{WARNING}: not a number")', OK),
        )

    def _write_results(self, faults: list[str]) -> None:
        sheet, page, screening = self.summary, self.page, self.screening
        self._begin(sheet, "Results")
        sheet.add(
            "Check",
            "Equation",
            "",
            "Utilisation",
            "",
            "As issued",
            "Verdict",
            "",
            "Case",
            style="head",
        )
        top, limit = sheet.here(3), f"<={1 + TOLERANCE}"
        found = {
            c: float(page.values[u] if isinstance(u, str) else u)
            for c, u in page.utilisations.items()
        }
        for check, source in page.utilisations.items():
            name, amount, number = self.used[check], found[check], ""
            live: Formula | float | str = "∞" if math.isinf(amount) else amount
            issued = live
            if isinstance(source, str):
                live, number = Formula(self.cells[source][0], amount), self._number(source)
            passes = '"FAIL"' if math.isinf(amount) else f'IF({name}{limit},"pass","FAIL")'
            stored = "pass" if at_most(amount, 1) else "FAIL"
            sheet.add(
                screening.design.checks.title(check),
                *(number, ""),
                Cell(live, digits="0.000", name=name),
                "",
                Cell(issued, digits="0.000"),
                Formula(_unless_warned(passes, WARNING), stored),
                "",
                Cell(_words(omission(screening, check)) or self.result.checks[check].case, "small"),
            )
        used, worst = f"{top}:D{sheet.row}", max(found.values())
        faults.append(f"{sum(map(math.isfinite, found.values()))}-COUNT({used})")
        most = "∞" if math.isinf(worst) else Formula(f"MAX({used})", worst)
        passes = '"FAIL"' if math.isinf(worst) else f'IF(utilisation{limit},"PASS","FAIL")'
        warning = f"{WARNING}: the numbers may be wrong. See the column Check on each sheet."
        verdict = Formula(_unless_warned(passes, warning), self.result.verdict.upper())
        sheet.add(
            "The greatest", "", "", Cell(most, "strong", "0.000", "utilisation"), style="strong"
        )
        sheet.add("Warnings", "", "", Cell(Formula("+".join(faults), 0), name="warnings"))
        sheet.across(Cell(verdict, "title", name="verdict"))

    def _number(self, name: str) -> str:
        return (
            f"({number})"
            if name not in self.page.givens and (number := self.page.number(name))
            else ""
        )

    def _rows(self, section: Section) -> Iterator[Cell | Line]:
        """In the report's order. A line without a number stays before the next that has one."""
        yield Cell(f"{section.title}. {section.case}" if section.case else section.title, "section")
        places, following, heading = {}, max(section.headings, default=0), ""
        for line in reversed(section.lines):
            places[line.name] = following = self.page.number(line.name) or following
        for line in sorted(section.lines, key=lambda line: places[line.name]):
            if (under := section.headings.get(places[line.name], "")) not in ("", heading):
                yield Cell(heading := under, "heading")
            yield line

    def _write_working(self) -> str:
        sheet = self.working
        heads = "No.", "Step", "Symbol", "Name", "Value", "Unit", "Formula", "Source", "Check"
        sheet.add(*heads, style="head")
        sheet.keep_in_view()
        first, rows = sheet.row, [row for each in self.page.sections for row in self._rows(each)]
        addresses = {r.name: f"E{first + i + 1}" for i, r in enumerate(rows) if isinstance(r, Line)}
        for row in rows:
            if isinstance(row, Line):
                self._write_line(row, self._formula(row, addresses))
            else:
                sheet.across(row)
        return sheet.faults(first)

    def _formula(self, line: Line, addresses: dict[str, str]) -> str:
        """A sum over very many anchors has no room for their names, and gives their addresses."""
        kind = self.page.values[line.name].kind
        if len(code := formula(line.body, self.cells, kind)) >= LONGEST_FORMULA:
            short = {n: (addresses.get(n, cell), kind) for n, (cell, kind) in self.cells.items()}
            if len(code := formula(line.body, short, kind)) >= LONGEST_FORMULA:
                raise InternalError(f"{line.name} is too long for a spreadsheet's formula")
        return code

    def _write_line(self, line: Line, code: str) -> None:
        value, name = self.page.values[line.name], self.cells[line.name][0]
        check: Formula | str = ""
        if load := self.page.balances.get(line.name):
            terms = "+".join(
                f"abs({each})" for each in line.operands if self.cells[each][1] == value.kind
            )
            slack = formula(terms, self.cells, value.kind) if terms else f"ABS({name})"
            holds = f"ABS({name}-{self.cells[load][0]})<={_BALANCED_WITHIN:.0E}*({slack})+1E-09"
            warning = f"{WARNING}: this no longer gives back {self.cells[load][0]}"
            check = Formula(f'IF({holds},"{OK}","{warning}")', OK)
        self.working.add(
            self._number(line.name),
            line.title if line.is_own else _words(line.title),
            Symbol(self.page.dialect.symbol(value.symbol)),
            name,
            Cell(Formula(code, printed(value)), digits=digits_for(printed(value)), name=name),
            value.kind.shown.unit,
            Cell(code[:_LONGEST_SHOWN] + "…" * (len(code) > _LONGEST_SHOWN), "small"),
            Cell(plain(cited(line.source)), "small"),
            check,
        )

    def _write_figures(self) -> str:
        sheet = self.figures
        heads = "Frozen figure", "Symbol", "Name", "Value", "Unit", "As issued", "Source"
        sheet.add(*heads, "Would change with", "Check", style="head")
        sheet.keep_in_view()
        first = sheet.row
        for key, value in self.page.givens.items():
            if (given := self.given_by.get(key)) and given.name == key:
                continue
            name, amount = self.cells[key][0], printed(value)
            causes = {self.cells[e.name][0]: self.issued[e] for e in self.inputs if key in e.moves}
            same = [f"ISNUMBER({name})", f"{name}={sheet.here(5)}"]
            same += [f"{cause}={issued}" for cause, issued in causes.items()]
            check = f'IF(AND({",".join(same)}),"{OK}","{WARNING}: changed, or out of date")'
            digits = digits_for(amount) if len(f"{amount:.10g}") > 8 else "General"
            live = given and Formula(
                "-" * (given.signs[key] < 0) + self.cells[given.name][0], amount
            )
            sheet.add(
                _words(value.meaning) + " (it follows its input)" * bool(live),
                Symbol(self.page.dialect.symbol(value.symbol)),
                name,
                Cell(live or amount, digits=digits, name=name),
                value.kind.shown.unit,
                Cell(amount, digits=digits),
                Cell(plain(cited(value.source)), "small"),
                Cell(", ".join(causes), "small"),
                "" if live else Formula(check, OK),
            )
        return sheet.faults(first)
