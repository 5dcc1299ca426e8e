"""Real keys and real PDFs, changed in several ways."""

import io
import json
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pikepdf
import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.serialization import pkcs12
from helpers import DATA, fixing, project, write_project
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pypdf import PdfReader

import anchorcalcs
from anchorcalcs.review import keys, signing, verification

ROLES = ("prepared", "checked", "approved")
PASSPHRASE = "a test passphrase"


@pytest.fixture(autouse=True)
def passphrase(monkeypatch):
    monkeypatch.setenv("ANCHORCALCS_PASSPHRASE", PASSPHRASE)


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    """Three keys, and one report at each stage of its signing."""
    folder = tmp_path_factory.mktemp("office")
    (folder / "loads.csv").write_text("Name,N\nA,2\n", encoding="utf-8")
    path = write_project(folder, project(fixing(loads={"file": "loads.csv"})))
    anchorcalcs.write_report(path, folder, formats=["pdf"])
    shutil.copy(folder / "report.pdf", folder / "unsigned.pdf")
    for role in ROLES:
        keys.generate_key(f"Role {role}", folder / f"{role}.p12", PASSPHRASE)
        signing.sign(folder / "report.pdf", role, folder / f"{role}.p12", PASSPHRASE)
        shutil.copy(folder / "report.pdf", folder / f"{role}.pdf")
    (folder / "loads.csv").unlink()
    return folder


@pytest.fixture
def verify(cli, office, tmp_path):
    def run(content, trusted=ROLES):
        (tmp_path / "v.pdf").write_bytes(content)
        trust = [word for role in trusted for word in ("--trust", office / f"{role}.pem")]
        return cli("verify", tmp_path / "v.pdf", *trust)[:2]

    return run


def test_three_signatures_verify_from_the_pdf_alone(office, verify):
    status, out = verify((office / "approved.pdf").read_bytes())
    assert status == 0
    assert out.count("intact, trusted") == 3
    assert "The text of every page is what those inputs give" in out
    assert "drawn otherwise" not in out


@pytest.mark.skipif(not shutil.which("pdfsig"), reason="poppler's pdfsig is not installed")
def test_poppler_agrees(office):
    out = subprocess.run(["pdfsig", office / "approved.pdf"], capture_output=True, text=True).stdout
    assert out.count("Signature is Valid") == out.count("ETSI.CAdES.detached") == 3


def test_the_pdf_is_pdf_a_3_with_its_inputs_and_embedded_fonts_only(office):
    reader = PdfReader(office / "approved.pdf")
    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("3", "B")
    assert reader.attachments["loads.csv"] == [b"Name,N\nA,2\n"]
    assert reader.attachments["project.yaml"] == [(office / "project.yaml").read_bytes()]
    assert reader.attachments["results.json"] == [(office / "results.json").read_bytes()]
    with pikepdf.open(office / "approved.pdf") as pdf:
        fonts = [
            o
            for o in pdf.objects
            if isinstance(o, pikepdf.Dictionary) and o.get("/Type") == "/Font"
        ]
        assert fonts
        assert all(re.match(r"/[A-Z]{6}\+", str(font.BaseFont)) for font in fonts)


def test_an_untrusted_or_missing_signature_is_no_success(office, verify):
    status, out = verify((office / "checked.pdf").read_bytes(), trusted=["prepared"])
    assert status == 1
    assert re.search(r"checked: Role checked.*intact, but its key is UNTRUSTED", out)
    status, out = verify((office / "unsigned.pdf").read_bytes())
    assert (status, "not signed" in out) == (1, True)


def appended(content, change):
    writer, out = IncrementalPdfFileWriter(io.BytesIO(content)), io.BytesIO()
    change(writer)
    writer.write(out)
    return out.getvalue()


def paint(writer):
    writer.add_stream_to_page(
        0, writer.add_object(generic.StreamObject(stream_data=b"0 0 99 99 re f"))
    )


def annotate(writer):
    note = generic.DictionaryObject({generic.pdf_name("/Subtype"): generic.pdf_name("/FreeText")})
    writer.register_annotation(writer.find_page_for_modification(0)[0], writer.add_object(note))


def signed_elsewhere(content, office, role, **field):
    """As another program would sign, without our refusals."""
    return signers.sign_pdf(
        IncrementalPdfFileWriter(io.BytesIO(content)),
        signers.PdfSignatureMetadata(field_name=role),
        keys.load_signer(office / f"{role}.p12", PASSPHRASE),
        new_field_spec=fields.SigFieldSpec(role, **field),
    ).getvalue()


@pytest.mark.parametrize(
    ("change", "finding"),
    [
        (lambda pdf, _: pdf.replace(b"(Test)", b"(Best)"), "BROKEN"),
        (lambda pdf, _: pdf + b"\n% more\n", "changed after it was signed as checked"),
        (lambda pdf, _: appended(pdf, paint), "changed after it was signed as prepared"),
        (lambda pdf, _: appended(pdf, annotate), "laid over page 1"),
        (lambda pdf, _: pdf[:-300], "NOT VERIFIED"),
        (
            lambda pdf, office: signed_elsewhere(appended(pdf, paint), office, "approved"),
            "changed after it was signed as checked",
        ),
        (
            lambda pdf, office: signed_elsewhere(pdf, office, "approved", box=(0, 0, 600, 800)),
            "not a signature in its place",
        ),
    ],
    ids=["byte", "tail", "painted", "annotated", "cut", "painted-then-signed", "covering-field"],
)
def test_any_change_after_signing_is_found(office, verify, change, finding):
    original = (office / "checked.pdf").read_bytes()
    changed = change(original, office)
    assert changed != original
    status, out = verify(changed)
    assert status == 1
    assert finding in out


def with_attachments(office, **edits):
    out = io.BytesIO()
    with pikepdf.open(office / "unsigned.pdf") as pdf:
        for stem, edit in edits.items():
            (name,) = (name for name in pdf.attachments if name.startswith(stem))
            stream = pdf.attachments[name].get_file().obj
            stream.write(edit(stream.read_bytes()))
        pdf.save(out)
    return out.getvalue()


def test_inputs_that_do_not_give_the_results_or_the_pages_are_found_and_not_signed(
    office, verify, cli, tmp_path
):
    out = verify(with_attachments(office, loads=lambda old: old.replace(b"2", b"3")))[1]
    assert "A new calculation gives other results: F1" in out
    out = verify(with_attachments(office, project=lambda old: old.replace(b"Test", b"Rest")))[1]
    assert "The results agree" in out
    assert "The text is not what the inputs give" in out
    assert (
        cli("sign", tmp_path / "v.pdf", "--role", "prepared", "--key", office / "prepared.p12")[0]
        == 2
    )


def test_verify_opens_no_path_that_the_pdf_names(office, cli, tmp_path):
    table = tmp_path / "real.csv"
    table.write_text("Name,N\nA,2\n", encoding="utf-8")
    named = json.dumps(str(table)).encode()
    (tmp_path / "v.pdf").write_bytes(
        with_attachments(office, project=lambda old: old.replace(b'"loads.csv"', named))
    )
    status, _, err = cli("verify", tmp_path / "v.pdf")
    assert status == 2
    assert "not among the files that the report carries" in err


def test_another_version_compares_results_only(office, verify, monkeypatch):
    monkeypatch.setattr(verification, "__version__", "9.0")
    status, out = verify((office / "approved.pdf").read_bytes())
    assert status == 0
    assert "The pages were not compared" in out


def test_a_persons_certificate_does_not_vouch_for_others(office, tmp_path):
    def key_of(role):
        return pkcs12.load_key_and_certificates(
            (office / f"{role}.p12").read_bytes(), PASSPHRASE.encode()
        )

    (issuer_key, issuer, _), (key, own, _) = key_of("prepared"), key_of("checked")
    issued = x509.CertificateBuilder(
        issuer.subject,
        own.subject,
        key.public_key(),
        2,
        own.not_valid_before_utc.replace(tzinfo=None),
        own.not_valid_after_utc.replace(tzinfo=None),
        list(own.extensions),
    ).sign(issuer_key, hashes.SHA256())
    bundle = pkcs12.serialize_key_and_certificates(
        b"k", key, issued, None, serialization.NoEncryption()
    )
    (tmp_path / "k.p12").write_bytes(bundle)
    report = Path(shutil.copy(office / "prepared.pdf", tmp_path))
    signing.sign(report, "checked", tmp_path / "k.p12", "")
    found = verification.verify(report, [office / "prepared.pem"])
    assert [signature.trusted for signature in found.signatures] == [True, False]


@pytest.mark.parametrize(
    ("stage", "role", "key", "reason"),
    [
        ("unsigned", "checked", "checked", "as prepared first"),
        ("prepared", "approved", "approved", "as checked first"),
        ("prepared", "prepared", "checked", "already signed"),
        ("prepared", "checked", "prepared", "other than the preparer"),
        ("prepared", "witnessed", "checked", "not a role"),
    ],
)
def test_refusals_leave_the_file_as_it_was(office, cli, tmp_path, stage, role, key, reason):
    report = Path(shutil.copy(office / f"{stage}.pdf", tmp_path))
    status, _, err = cli("sign", report, "--role", role, "--key", office / f"{key}.p12")
    assert (status, reason in err) == (2, True)
    assert report.read_bytes() == (office / f"{stage}.pdf").read_bytes()


def test_failures_need_a_flag_and_open_comments_stop_the_checker(office, cli, tmp_path):
    data = project(fixing(loads=[{"N": 50}]), paper="letter") | {"review": [{"comment": "Why?"}]}
    anchorcalcs.write_report(data, tmp_path, formats=["pdf"], detail="summary")

    def sign(role, *flags):
        return cli(
            "sign", tmp_path / "report.pdf", "--role", role, "--key", office / f"{role}.p12", *flags
        )

    assert "--accept-failures" in sign("prepared")[2]
    assert sign("prepared", "--accept-failures")[0] == 0
    assert "comments are open (no. 1)" in sign("checked", "--accept-failures")[2]
    status, out, _ = cli("verify", tmp_path / "report.pdf", "--trust", office / "prepared.pem")
    assert (status, "(Not all fixings pass)" in out, "\nVERIFIED" in out) == (1, True, True)


def test_keys_are_never_overwritten_and_need_their_passphrase(office, cli, monkeypatch):
    assert cli("keygen", "--name", "Other", "-o", office / "checked.p12")[0] == 2
    command = (
        "sign",
        office / "unsigned.pdf",
        "--role",
        "prepared",
        "--key",
        office / "prepared.p12",
    )
    monkeypatch.setenv("ANCHORCALCS_PASSPHRASE", "wrong")
    assert "passphrase is wrong" in cli(*command)[2]
    monkeypatch.delenv("ANCHORCALCS_PASSPHRASE")
    assert "set ANCHORCALCS_PASSPHRASE" in cli(*command)[2]
    assert cli("verify", office / "project.yaml")[0] == 2
    assert cli("verify", office / "checked.pdf", "--trust", office / "project.yaml")[0] == 2


def test_report_never_destroys_a_signed_pdf(office, tmp_path):
    anchorcalcs.write_report(project(fixing()), tmp_path, formats=["pdf"])
    signing.sign(tmp_path / "report.pdf", "prepared", office / "prepared.p12", PASSPHRASE)
    signed = (tmp_path / "report.pdf").read_bytes()
    anchorcalcs.write_report(project(fixing()), tmp_path, formats=["pdf"])
    assert [path.read_bytes() for path in tmp_path.glob("*.pdf")] == [signed]
    anchorcalcs.write_report(project(fixing(), revision="B"), tmp_path, formats=["pdf"])
    assert [path.read_bytes() for path in tmp_path.glob("report.signed-*.pdf")] == [signed]
    assert (tmp_path / "report.pdf").read_bytes() != signed


def test_diff(cli, tmp_path):
    old = project(fixing(), fixing(id="F2"), fixing(id="F3"))
    anchorcalcs.write_report(old, tmp_path, formats=["pdf"])
    respelt = fixing(
        id="F2", anchor={"product": "DynaBolt", "material": "zinc", "size": "m10", "h_ef": "4.4 cm"}
    )
    new = project(fixing(id="F0"), fixing(loads=[{"name": "A", "N": 8}]), respelt, revision="B")
    status, out, _ = cli("diff", tmp_path / "report.pdf", write_project(tmp_path, new))
    assert status == 1
    for line in (
        "revision: (none) -> B",
        "loads[A].N: 2 -> 8",
        "verdict: pass -> fail",
        "pullout: 0.299 -> 1.194",
        "Added: F0",
        "Removed: F3",
        "second check is needed: F2\n",
    ):
        assert line in out


def test_a_report_signed_with_format_1_still_verifies(cli):
    stored = DATA / "format-1"
    found = verification.verify(stored / "report.pdf", [stored / "preparer.pem"])
    assert [(s.role, s.intact, s.trusted, s.changed_after) for s in found.signatures] == [
        ("prepared", True, True, False)
    ]
    assert (
        "The results agree with a new calculation from the inputs that it carries."
        in found.confirmed
    )


def test_the_manuals_walk_through_runs_as_written(cli, tmp_path, monkeypatch):
    manual = (Path(__file__).parents[1] / "docs" / "review.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    walk, out = manual.partition("## Walk-through")[2].partition("\n## ")[0], ""
    for language, body in re.findall(r"```(sh|yaml|diff)\n(.*?)```", walk, re.DOTALL):
        path = tmp_path / "job" / "project.yaml"
        if language == "yaml":
            path.write_text(path.read_text(encoding="utf-8") + body, encoding="utf-8")
        for old, new in re.findall(r"(?m)^-(.*)\n\+(.*)$", body) if language == "diff" else ():
            assert old in path.read_text(encoding="utf-8")
            path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
        for line in body.splitlines() if language == "sh" else ():
            status, out, _ = cli(*shlex.split(line, comments=True)[1:])
            assert status == (2 if "# refused" in line else 0), line
    assert "VERIFIED, as prepared, checked, approved." in out
