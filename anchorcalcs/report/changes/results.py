"""A fixing's changed results, as the reports print them."""

from collections.abc import Iterator, Mapping

from anchorcalcs.basics import units
from anchorcalcs.methods.modes import title_of
from anchorcalcs.page.closing import VERDICTS, kilonewtons
from anchorcalcs.report.changes.rows import ABSENT, Row, differing_rows
from anchorcalcs.report.changes.stored import StoredCheck, StoredFixing

_NOTES = {"limit": "Limit", "departure": "Departure", "confirm": "To confirm"}


def outcome(fixing: StoredFixing) -> str:
    used = f", utilisation {units.utilisation_text(fixing.utilisation)}" * bool(fixing.checks)
    return f"{VERDICTS.get(fixing.verdict, fixing.verdict)}{used}"


def _overall(fixing: StoredFixing, titles: Mapping[str, str]) -> dict[str, str]:
    governing = fixing.governing
    by = f"{title_of(governing.check, titles)}, case {governing.case}" if governing else ""
    return {
        "Verdict": outcome(fixing),
        "Governed by": by,
        "Anchor": fixing.anchor,
        "Part": fixing.part,
    }


def _force(force: float | None) -> str:
    return ABSENT if force is None else kilonewtons(force)


def _rounded(force: float | None) -> float | None:
    """So that 2.500 is 2.5."""
    return force and float(units.significant(force))


def _check_rows(old: StoredCheck, new: StoredCheck) -> Iterator[Row]:
    yield from differing_rows(
        *(
            {"utilisation": units.utilisation_text(c.utilisation), "case": c.case}
            for c in (old, new)
        )
    )
    for word in ("action", "resistance"):
        if _rounded(was := getattr(old, word)) != _rounded(now := getattr(new, word)):
            yield Row(word, _force(was), _force(now))


def _alone(check: StoredCheck | None) -> str:
    return f"utilisation {units.utilisation_text(check.utilisation)}" if check else "not checked"


def note_rows(old: StoredFixing, new: StoredFixing) -> Iterator[Row]:
    """Those that came or went. Another version words the same note otherwise."""
    before, after = ({(n.kind, n.id) for n in each.notes} for each in (old, new))
    for note in (n for n in old.notes if n.kind in _NOTES and (n.kind, n.id) not in after):
        yield Row(_NOTES[note.kind], note.text, ABSENT)
    for note in (n for n in new.notes if n.kind in _NOTES and (n.kind, n.id) not in before):
        yield Row(_NOTES[note.kind], ABSENT, note.text)


def result_rows(old: StoredFixing, new: StoredFixing, titles: Mapping[str, str]) -> Iterator[Row]:
    """Of a check, only the figures that print differently."""
    yield from differing_rows(_overall(old, titles), _overall(new, titles))
    for name in new.checks | old.checks:
        was, now = old.checks.get(name), new.checks.get(name)
        if not (was and now):
            yield Row(title_of(name, titles), _alone(was), _alone(now))
        elif rows := [*_check_rows(was, now)]:
            yield Row(
                title_of(name, titles),
                ", ".join(f"{row.item} {row.old}" for row in rows),
                ", ".join(f"{row.item} {row.new}" for row in rows),
            )
    yield from note_rows(old, new)
