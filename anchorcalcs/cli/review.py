"""The commands for review and sign-off."""

import getpass
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.units import printing_in
from anchorcalcs.cli.console import progress
from anchorcalcs.cli.design import AsJson

if TYPE_CHECKING:
    from anchorcalcs.report.changes.difference import Change, Corrected
    from anchorcalcs.review.signatures import Signature
    from anchorcalcs.review.verification import Verification

PASSPHRASE_VARIABLE = "ANCHORCALCS_PASSPHRASE"
_MOST_CHANGES = 40
_UNCOMPARED = ", but its pages were not compared"

Report = Annotated[Path, typer.Argument(help="The report's PDF.", readable=False)]


def _passphrase(twice: bool = False) -> str:
    if (given := os.environ.get(PASSPHRASE_VARIABLE)) is not None:
        return given
    if not sys.stdin.isatty():
        raise InputError(
            f"there is no terminal to ask for the passphrase; set {PASSPHRASE_VARIABLE}"
        )
    try:
        typed = getpass.getpass("Passphrase: ")
        if twice and getpass.getpass("Again: ") != typed:
            raise InputError("the two passphrases differ")
    except EOFError as error:
        raise InputError("no passphrase was given") from error
    return typed


def keygen(
    name: Annotated[str, typer.Option(help="The signer's name, as signatures will show it.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The key file, such as me.p12.")],
) -> None:
    """Make a signing key, and a certificate to hand out."""
    from anchorcalcs.review.keys import generate_key, load_certificates

    certificate = generate_key(name, output, _passphrase(twice=True))
    print(f"Wrote {output}. Keep it to yourself.")
    print(f"Wrote {certificate}. Hand it to whoever verifies your signatures.")
    print(f"Its SHA-256 is {load_certificates(certificate)[0].sha256.hex()}")


def sign(
    report: Report,
    role: Annotated[str, typer.Option(help="prepared, checked or approved, in that order.")],
    key: Annotated[Path, typer.Option(help="Your .p12 key.")],
    accept_failures: Annotated[
        bool, typer.Option("--accept-failures", help="Sign although a fixing does not pass.")
    ] = False,
    accept_marks: Annotated[
        bool, typer.Option("--accept-marks", help="Sign although a cell could not be typeset.")
    ] = False,
) -> None:
    """Verify a report, then add your signature to it in place."""
    from anchorcalcs.review import signing

    passphrase = _passphrase()
    with progress() as tell:
        found = signing.sign(
            report, role.lower(), key, passphrase, accept_failures, tell, accept_marks=accept_marks
        )
    done = f"Signed {report} as {role.lower()}{_UNCOMPARED * bool(found.not_compared)}."
    try:
        print(*found.not_compared, done, sep="\n", flush=True)
    except OSError:  # It is signed all the same, which must not go unsaid.
        print(done, file=sys.stderr)


def _signature_line(signature: "Signature") -> str:
    when = signature.time.strftime("%Y-%m-%d %H:%M %Z") if signature.time else "an unknown time"
    if not signature.intact:
        state = "BROKEN"
    elif signature.changed_after:
        state = "intact, but the file was CHANGED afterwards"
    else:
        state = "intact, trusted" if signature.trusted else "intact, but its key is UNTRUSTED"
    # The role is the field's. `sign` repeats it in the reason, where another signer types anything.
    first, _, rest = signature.reason.partition(". ")
    is_as_ours = first.lower() in (signature.role, "")
    remark = rest if is_as_ours else f"reason given: {signature.reason:.300}"
    return (
        f"{signature.role!s:.20}: {signature.name}, {when} by the signer's clock: {state}"
        + f" ({remark})" * bool(remark)
        + f"\n  certificate SHA-256 {signature.certificate.sha256.hex()}"
    )


def verify(
    report: Report,
    trust: Annotated[
        list[Path] | None, typer.Option(help="A certificate that you trust; repeat it.")
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail if the pages cannot be compared.")
    ] = False,
) -> None:
    """Say who signed a report, whether it changed, and whether its inputs give its results."""
    from anchorcalcs.report.changes.difference import corrected
    from anchorcalcs.review import verification

    with progress() as tell:
        found = verification.verify(report, trust or (), tell)
    signed, apart = map(_signature_line, found.signatures), ["Leaving its notes aside:"]
    for line in (*signed, *apart * bool(found.notes), *found.confirmed, *found.not_compared):
        print(line)
    if found.carried:
        _print_corrected("it", found.carried.manifest.program, [*map(corrected, found.corrected)])
    for mark in found.marks:
        print(f"Marked on the page: {mark}")
    for fault in found.faults:
        print(fault)
    if found.failing:
        print(f"These fixings do not pass: {', '.join(found.failing)}.")
    is_unproven = strict and bool(found.not_compared)
    print(_of_notes(found, report) if found.notes else _conclusion(found, is_unproven))
    raise typer.Exit(0 if found.succeeded and not (found.failing or is_unproven) else 1)


def _of_notes(found: "Verification", report: Path) -> str:
    from anchorcalcs.review.marked_copy import advice, counted

    notes = counted(found.notes)
    if not found.is_only_marked:
        return f"It has {notes} on it, but that is not all: see above.\nNOT VERIFIED."
    if found.not_compared:
        state = f"it has {notes} on it. No other change was found{_UNCOMPARED}"
    elif found.faults:
        state = f"it is the report that its inputs give, with {notes} on it and broken signatures"
    else:
        state = f"it is the report with {notes} on it, and nothing else changed"
    lines = [f"A note can hide what is under it. So {advice(report)}."]
    lines += [_overturned(found)] * bool(found.overturned)
    return "\n".join([*lines, f"NOT VERIFIED: {state}."])


def _overturned(found: "Verification") -> str:
    is_signed = found.signatures and not found.faults
    signed = "The signatures are intact, but it" if is_signed else "It"
    names = ", ".join(found.overturned)
    return f"DO NOT RELY ON IT. {signed} passes what does not pass now: {names}."


def _conclusion(found: "Verification", is_unproven: bool) -> str:
    if found.faults:
        return "NOT VERIFIED."
    if found.overturned:
        return _overturned(found)
    if not found.signatures:
        return "NOT VERIFIED: it is not signed."
    if not found.succeeded:
        return "NOT VERIFIED: name each signer's certificate with --trust."
    roles = ", ".join(signature.role for signature in found.signatures)
    if is_unproven:
        return f"NOT VERIFIED: it is signed as {roles}{_UNCOMPARED}."
    corrected = ", with the corrections above" * bool(found.corrected)
    return f"VERIFIED, as {roles}{corrected}{_UNCOMPARED * bool(found.not_compared)}."


def _print_corrected(report: str, version: str, fixings: Sequence["Corrected"]) -> None:
    from anchorcalcs.catalogue.corrections import corrections

    if fixings:
        print(f"Version {version} made {report}. Corrections since then change these fixings:")
    for fixing in fixings:
        print(f"{fixing.id}, by {', '.join(fixing.corrections)}:")
        _print_changes(fixing.results)
    for each in corrections():
        if any(each.name in fixing.corrections for fixing in fixings):
            print(f"{each.name} (version {each.version}): {each.fault} Recheck: {each.recheck}")


def _print_changes(changes: Sequence["Change"], units: str = "si") -> None:
    from anchorcalcs.report.changes.inputs import with_its_unit

    def shown(item: str, value: object) -> str:
        if value is None:
            return "(none)"
        if units == "si":
            return f"{value:.15g}" if isinstance(value, float) else str(value)
        with printing_in(units):
            return with_its_unit(item, value)

    for each in changes[:_MOST_CHANGES]:
        print(f"  {each.item}: {shown(each.item, each.old)} -> {shown(each.item, each.new)}")
    if len(changes) > _MOST_CHANGES:
        print(f"  and {len(changes) - _MOST_CHANGES} more, which --json lists")


def diff(
    old: Annotated[Path, typer.Argument(help="A report's PDF, or a project file.", readable=False)],
    new: Annotated[Path, typer.Argument(help="The same, for the later revision.", readable=False)],
    as_json: AsJson = False,
) -> None:
    """List what changed between two revisions, and what needs no second check."""
    from anchorcalcs.review.difference import difference

    found = difference(old, new)
    if as_json:
        print(json.dumps({"format": 1} | asdict(found), indent=2))
        raise typer.Exit(0 if found.passed else 1)
    if found.project:
        print("Project:")
        _print_changes(found.project)
    for fixing in found.changed:
        print(f"{fixing.id}, inputs:" + " unchanged" * (not fixing.inputs))
        _print_changes(fixing.inputs, found.units)
        print(f"{fixing.id}, results:" + " unchanged" * (not fixing.results))
        _print_changes(fixing.results)
    for heading, names in (("Added", found.added), ("Removed", found.removed)):
        if names:
            print(f"{heading}: {', '.join(names)}")
    for path, findings in {old: found.old, new: found.new}.items():
        _print_corrected(str(path), findings.version, findings.corrected)
        for fault in findings.faults:
            print(f"WARNING, {path}: {fault}")
    print(f"Unchanged, so no second check is needed: {', '.join(found.unchanged) or 'none'}")
    raise typer.Exit(0 if found.passed else 1)
