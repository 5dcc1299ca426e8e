"""What each field and button of the designer does."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from anchorcalcs.anchors.families import design_for
from anchorcalcs.basics.errors import InputError, Problem
from anchorcalcs.basics.resources import write_new
from anchorcalcs.basics.text import plain as as_words
from anchorcalcs.basics.units import printing_in, utilisation_text
from anchorcalcs.checking.mends import suggestions
from anchorcalcs.checking.selection import anchor_of, options_for
from anchorcalcs.checking.trial import caveats, with_anchor
from anchorcalcs.lab.designer import typed
from anchorcalcs.lab.designer.addresses import Address, pattern
from anchorcalcs.lab.designer.drafts import Draft, Drafts
from anchorcalcs.lab.designer.form import FIELDS
from anchorcalcs.lab.designer.project_file import ProjectFile
from anchorcalcs.lab.designer.session import Session
from anchorcalcs.lab.designer.tree import plain
from anchorcalcs.project.models import Anchor, Fixing

Tell = Callable[[str], None]
_NEW_ITEMS = {"own_checks": {"name": "plate"}, "review": {"status": "open"}, "loads": {}}
_UNSEEN = "{} has just changed on disk. Look at what that gives, and try again"


@dataclass(frozen=True)
class Offer:
    words: str
    fixing: Fixing


class Desk:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.drafts = Drafts(session.file.path) if session.file else None
        self.message = ""
        self.typing: dict[Address, str] = {}
        self.scratch = {"paste": "", "file": "designed.yaml", "working": ""}
        """The fields that are no part of the project."""
        self.offers: dict[str, Offer] = {}
        self.report: Path | None = None
        """The folder of one that is up to date."""
        self._offered, self._written = 0, dict[Path, bytes]()

    @property
    def is_unsaved(self) -> bool:
        document = self.session.document
        return document.is_changed and document.encoded() not in self._written.values()

    def follow(self) -> list[str]:
        if changed := self.session.follow():
            self._outdate()
            self.message = f"Read again, after a change on disk: {', '.join(changed)}."
        return changed

    def _outdate(self) -> None:
        self.offers, self.report, self.message = {}, None, ""

    def keep_draft(self) -> None:
        document = self.session.document
        try:
            if self.drafts:
                self.drafts.keep(document.before, plain(document.data))
        except OSError as error:
            self.message = f"No draft can be kept ({error.strerror}), so save before you close."

    def edit(self, address: Address, text: str) -> None:
        if address[0] in self.scratch:
            self.scratch[address[0]] = text
            return
        field = FIELDS[pattern(address)]
        self._outdate()
        try:
            self.session.edit(address, field.read(text))
        except InputError as error:
            self.message = f"Not taken: “{text}” for {field.label}, since {error}."
        self.typing.pop(address, None)
        self.typing[address] = text

    def press(self, button: str, address: Address, tell: Tell) -> None:
        session, changed = self.session, self.follow()
        self.message = self.message if changed else ""
        changing: dict[str, Callable[[], object]] = {
            "add-fixing": lambda: session.add_fixing(address),
            "add": lambda: session.insert(address, _NEW_ITEMS[address[-1]]),
            "remove": lambda: session.remove(address),
            "restore": session.restore,
            "paste": lambda: self._take_paste(address),
            "use": lambda: self._use(address[0]),
            "keep-mine": lambda: session.with_file(lambda file: file.follow(overrules=True)),
            "take-theirs": lambda: session.with_file(ProjectFile.take_the_files),
            "take-draft": lambda: self._take_draft(address[0]),
        }
        others: dict[str, Callable[[], object]] = {
            "choose": lambda: self._choose(address),
            "anchors": self._offer_anchors,
            "mends": self._offer_mends,
            "no-offers": self.offers.clear,
            "discard-draft": lambda: self._discard(self._draft(address[0])),
            "save": self._save,
            "replace": lambda: self._save(replaces=True),
            "report": lambda: self._write_report(tell),
        }
        try:
            if changed and button in ("save", "replace", "report", "keep-mine", "take-theirs"):
                raise InputError(_UNSEEN.format(changed[0]))
            with printing_in(session.units):
                (changing | others)[button]()
            if button in changing:
                self.offers, self.report = {}, None
        except InputError as error:
            self.message = f"Not done: {error}"

    def _choose(self, fixing: Address) -> None:
        self.session.choose(fixing)
        self.offers.clear()

    def _take_paste(self, loads: Address) -> None:
        if self.scratch["paste"].strip():
            self.session.set(loads, typed.pasted_cases(self.scratch["paste"], self.session.units))
            self.scratch["paste"] = ""

    def _offer(self, offers: list[Offer], otherwise: str) -> None:
        self.offers = {str(n): offer for n, offer in enumerate(offers, start=self._offered)}
        self._offered += len(offers)
        self.message = "" if offers else otherwise

    def _offer_anchors(self) -> None:
        fixing = self.session.fixing(partial_anchor=True)
        offers = []
        for each in options_for(fixing, Anchor()):
            if each.verdict == "pass":
                changed = with_anchor(fixing, anchor_of(each, fixing))
                words = [f"{each.label}: {utilisation_text(each.utilisation)}."]
                words += map(as_words, caveats(design_for(changed)))
                offers.append(Offer(" ".join(words), changed))
        self._offer(offers, "No anchor passes. Try a mend.")

    def _offer_mends(self) -> None:
        mends = suggestions(self.session.screening())
        offers = [Offer(mend.note.text, mend.fixing) for mend in mends]
        self._offer(offers, "It passes already, or no single change mends it.")

    def _use(self, name: str) -> None:
        if name not in self.offers:
            raise InputError("the fixing has changed since that was found; search again")
        self.session.become(self.offers[name].fixing)

    def _draft(self, name: str) -> Draft:
        for draft in self.drafts.left if self.drafts else ():
            if draft.path.name == name:
                return draft
        raise InputError("that draft has gone")

    def _discard(self, draft: Draft) -> None:
        if self.drafts:
            self.drafts.discard(draft)

    def _take_draft(self, name: str) -> None:
        draft = self._draft(name)
        if clashes := self.session.merge(draft.before, draft.after):
            self.message = f"The draft's values replace newer ones for {', '.join(clashes)}."
        self.keep_draft()
        self._discard(draft)

    def _target(self) -> Path:
        return self.session.file.path if self.session.file else Path(self.scratch["file"])

    def _save(self, replaces: bool = False) -> None:
        self.save(self._target(), replaces)
        self.message = f"Saved {self._target().name}."

    def save(self, path: Path, replaces: bool = False) -> None:
        session, target = self.session, path.resolve()
        if session.file and target == session.file.path.resolve():
            session.with_file(lambda file: file.save(replaces))
            self.keep_draft()
            return
        session.fixing()  # A new file is written only for a form without problems.
        content = session.document.encoded()
        if target.is_file() and target.read_bytes() == self._written.get(target):
            target.write_bytes(content)
        elif not write_new(target, content):
            raise InputError(Problem("exists already; choose another name", str(path)))
        self._written[target] = content

    def _write_report(self, tell: Tell) -> None:
        from anchorcalcs.review.issuing import write_report

        self._save()
        target = self._target()
        folder = target.parent / ("report" if target.stem == "project" else f"{target.stem}-report")
        results = write_report(
            target, folder, progress=lambda stage, done, total: tell(f"{stage}: {done} of {total}")
        )
        self.message += f" The report is in the folder {folder.name}."
        self.message += " NOT all fixings pass." * (not results.passed)
        self.report = folder
