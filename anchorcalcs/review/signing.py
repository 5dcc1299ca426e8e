"""Add a PAdES signature to a report, visible on its sign-off sheet."""

import datetime
import io
import tempfile
from pathlib import Path
from typing import Any

from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko.stamp import StaticStampStyle

from anchorcalcs.checking import Progress
from anchorcalcs.errors import InputError, InternalError, Problem
from anchorcalcs.render.typst import words
from anchorcalcs.report.appendices import ROLES
from anchorcalcs.report.outputs import replace_file
from anchorcalcs.report.typesetter import compile_pdf
from anchorcalcs.resources import shipped
from anchorcalcs.review.carried import read_report, reading
from anchorcalcs.review.keys import holder, load_signer, same_name, same_person
from anchorcalcs.review.signatures import read_signatures, role_box
from anchorcalcs.review.verification import Verification, examine


def sign(
    path: Path,
    role: str,
    key: Path,
    passphrase: str,
    accept_failures: bool = False,
    progress: Progress | None = None,
) -> Verification:
    """Sign in place, once the report has been verified. Gives what that found."""
    if role not in ROLES:
        raise InputError(f"{role!r} is not a role; use one of: {', '.join(ROLES)}")
    signer, content = load_signer(key, passphrase), read_report(path)
    found = examine(content, str(path), (), progress)
    refusals = found.faults or _refusals(found, role, signer)
    if found.failing and not accept_failures:
        refusals.append(
            f"{', '.join(found.failing)} did not pass; to sign all the same, add --accept-failures"
        )
    if refusals:
        raise InputError(Problem(f"not signed: {reason}", str(path)) for reason in refusals)

    signed = _signed(content, role, signer, "Not all fixings pass" * bool(found.failing))
    with reading(str(path)):
        after, faults = read_signatures(signed, ())
    if faults or not all(each.intact and not each.changed_after for each in after):
        raise InternalError("signing would have broken a signature")
    if read_report(path) != content:
        raise InputError(Problem("not signed: it changed meanwhile; sign again", str(path)))
    replace_file(path, signed)
    return found


def _refusals(found: Verification, role: str, signer: signers.SimpleSigner) -> list[str]:
    done, refusals = found.signatures, []
    certificate: Any = signer.signing_cert
    assert found.carried, "a report that cannot be read has faults"
    project = found.carried.project
    if ROLES.index(role) < len(done):
        refusals.append(f"it is already signed as {role}")
    elif ROLES.index(role) > len(done):
        refusals.append(f"it must be signed as {ROLES[len(done)]} first")
    if found.corrected:
        names = ", ".join(each.fresh.id for each in found.corrected)
        refusals.append(f"corrections since it was made change {names}; report again")
    is_preparer = same_name(holder(certificate), project.project.prepared_by)
    if role == "checked" and (
        is_preparer or (done and same_person(done[0].certificate, certificate))
    ):
        refusals.append("the checker must be someone other than the preparer")
    numbers = [
        str(number) for number, comment in enumerate(project.review, start=1) if comment.is_open
    ]
    if role != "prepared" and numbers:
        refusals.append(
            f"comments are open (no. {', '.join(numbers)}); close them and report again"
        )
    if (
        not certificate.not_valid_before
        <= datetime.datetime.now(datetime.UTC)
        <= certificate.not_valid_after
    ):
        refusals.append("the key's certificate is not valid today")
    return refusals


def _signed(content: bytes, role: str, signer: signers.SimpleSigner, remark: str) -> bytes:
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    box = role_box(writer, role)
    now = datetime.datetime.now(datetime.UTC).strftime("%Y-%m-%d %H:%M UTC")
    name, lines = holder(signer.signing_cert), f"Digitally signed as {role}, {now}"
    # Typst makes the stamp, because pyHanko's own uses a font that PDF/A forbids.
    layout = (shipped("templates") / "report" / "stamp.typ").read_text(encoding="utf-8")
    size = f"{box[2] - box[0]}pt, {box[3] - box[1]}pt"
    stamp = compile_pdf(
        f"{layout}\n#stamp({size}, {words(name[:100])}, {words(lines)}, {words(remark)})"
    )
    metadata = signers.PdfSignatureMetadata(
        field_name=role,
        md_algorithm="sha256",
        reason=f"{role.capitalize()}. {remark}".strip(". "),
        subfilter=fields.SigSeedSubFilter.PADES,
    )
    with tempfile.TemporaryDirectory() as folder:
        stamp_file = Path(folder) / "stamp.pdf"
        stamp_file.write_bytes(stamp)
        style = StaticStampStyle.from_pdf_file(stamp_file, border_width=0)
        field = fields.SigFieldSpec(role, on_page=-1, box=box)
        pdf_signer = signers.PdfSigner(metadata, signer, stamp_style=style, new_field_spec=field)
        signed: io.BytesIO = pdf_signer.sign_pdf(writer)
    return signed.getvalue()
